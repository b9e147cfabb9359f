import { customGrad, reshape, slice, tensor, tidy, type Tensor } from '@tensorflow/tfjs-core';
import type { Session } from '../api/session';
import type { Call } from '../api/variant';
import type { Port } from './port';

/** An operation as it is at one moment. */
export interface Wiring {
  readonly session: Session;
  readonly calls: readonly Call[];
  readonly inputs: readonly Port[];
  readonly weights: readonly Port[];
  readonly outputs: readonly Port[];
  /** The other internal fields, each with what it starts as, if that is not zero. */
  readonly internals: ReadonlyMap<Port, readonly number[] | undefined>;
}

type Numbers = Float32Array | Int32Array | Uint8Array;

const sampleOf = (numbers: Numbers, { size }: Port, sample: number): Numbers =>
  numbers.subarray(sample * size, (sample + 1) * size);

/**
 * One application of an operation. It may be applied again before its gradient is asked for, so nothing is left in
 * the fields: the gradient runs each sample once more, with the same arguments and random numbers.
 */
class Evaluation {
  private readonly calls: Call[][];

  constructor(
    private readonly wiring: Wiring,
    private readonly count: number,
    /** Of the inputs, and then of the weights. */
    private readonly given: readonly Numbers[],
  ) {
    this.calls = Array.from({ length: count }, () => wiring.calls.map((call) => call.again()));
  }

  /** Each output's whole batch, one after another. */
  forward(): Float32Array {
    const { outputs, session } = this.wiring;
    const joined = new Float32Array(outputs.reduce((sum, { size }) => sum + this.count * size, 0));
    const parts = this.partsOf(joined);
    this.calls.forEach((calls, sample) => {
      this.load(sample);
      for (const call of calls) call.runNow();
      outputs.forEach((port, at) => sampleOf(parts[at], port, sample).set(port.read()));
    });
    session.device.reportNow();
    return joined;
  }

  /** Of the inputs, and then of the weights, over which the batch is summed. */
  backward(joined: Numbers): Float32Array[] {
    const { inputs, weights, outputs, internals, session } = this.wiring;
    const seeds = this.partsOf(joined);
    const gradients = this.given.map(({ length }) => new Float32Array(length));
    this.calls.forEach((calls, sample) => {
      this.load(sample);
      const mark = session.interceptor.nextMark();
      for (const call of calls) call.runNow('guarded', mark);
      session.device.reportNow();
      for (const port of [...inputs, ...weights, ...internals.keys()]) port.writeGradient();
      outputs.forEach((port, at) => port.writeGradient(sampleOf(seeds[at], port, sample)));
      for (const call of calls.toReversed()) call.runNow('adjoint');
      [...inputs, ...weights].forEach((port, at) => {
        const [found, total] = [
          port.readGradient(),
          sampleOf(gradients[at], port, at < inputs.length ? sample : 0),
        ];
        for (let i = 0; i < port.size; i++) total[i] += found[i];
      });
    });
    return gradients;
  }

  private partsOf(joined: Numbers): Numbers[] {
    let end = 0;
    return this.wiring.outputs.map(({ size }) => joined.subarray(end, (end += this.count * size)));
  }

  private load(sample: number): void {
    const { inputs, weights, outputs, internals, session } = this.wiring;
    if (!session.queue.isIdle || session.interceptor.isBusy)
      throw new Error(
        'A KernelOp cannot wait for kernels that are still being compiled, or for a tape. Await ti.sync() first.',
      );
    inputs.forEach((port, at) => port.write(sampleOf(this.given[at], port, sample)));
    weights.forEach((port, at) => port.write(this.given[inputs.length + at]));
    for (const [port, values] of internals) port.write(values);
    for (const port of outputs) port.write();
  }
}

function batchOf(ports: readonly Port[], tensors: readonly Tensor[]): number | undefined {
  if (tensors.length !== ports.length)
    throw new RangeError(
      `The operation takes ${ports.length} ${ports.length === 1 ? 'input' : 'inputs'}, and is given ${tensors.length}.`,
    );
  const batches = ports.map((port, at) => {
    const { shape, dtype } = tensors[at] ?? {};
    if (!['float32', 'int32', 'bool'].includes(dtype) || (dtype === 'float32' && !port.isFloat))
      throw new TypeError(
        `The ${port.label} needs a tensor of ${port.isFloat ? 'float32' : 'int32'}, and is given ${dtype ?? 'no tensor'}.`,
      );
    return port.batchOf(shape);
  });
  if (new Set(batches).size > 1)
    throw new RangeError(
      `The inputs must have one batch length, and have ${batches.map((batch) => batch ?? 'none').join(', ')}.`,
    );
  return batches[0];
}

export function evaluate(wiring: Wiring, inputs: readonly Tensor[], weights: readonly Tensor[]): Tensor[] {
  const batch = batchOf(wiring.inputs, inputs);
  const count = batch ?? 1;
  const given = [...inputs, ...weights];
  // A custom gradient has one output, so they are joined in it and split afterwards.
  const joined = customGrad(() => {
    const evaluation = new Evaluation(
      wiring,
      count,
      given.map((item) => item.dataSync()),
    );
    return {
      value: tensor(evaluation.forward()),
      gradFunc: (seed: Tensor) =>
        evaluation.backward(seed.dataSync()).map((numbers, at) => tensor(numbers, given[at].shape)),
    };
  });
  return tidy(() => {
    const all = joined(...given);
    let end = 0;
    return wiring.outputs.map(({ size, shape }) =>
      reshape(
        slice(all, (end += count * size) - count * size, count * size),
        batch === undefined ? shape : [batch, ...shape],
      ),
    );
  });
}
