import type { Derivative } from '../../layout/components';
import type { Field } from '../field';
import type { Session } from '../session';
import { countOf, requireDerivative, seeding, wholeRegions, type Seed } from './arguments';
import type { Interceptor } from './interceptor';

export interface ForwardOptions {
  /** The outputs. */
  readonly loss: Field | readonly Field[];
  /** The inputs. */
  readonly param: Field | readonly Field[];
  /** One for each, if `param` is an array. A param of one number has the seed 1 unless it is given another. */
  readonly seed?: Seed;
}

export interface CheckpointOptions {
  /** Fields that carry nothing into it. They are set to zero as it begins, and are not saved. */
  readonly scratch?: readonly Field[];
}

/** `ti.ad`. The functions that it is given make kernel calls, and may be async. */
export class Autodiff {
  constructor(private readonly session: Session) {}

  private get interceptor(): Interceptor {
    return this.session.interceptor;
  }

  /** Runs the calls, and leaves in each field's `dual` its derivative along the seed. All duals are cleared first. */
  async forward({ loss, param, seed }: ForwardOptions, calls: () => unknown): Promise<void> {
    const params = [param].flat();
    for (const field of [loss].flat()) requireDerivative(this.session, field, 'dual', 'The loss');
    for (const field of params) requireDerivative(this.session, field, 'dual', 'The param');
    const seeds = (Array.isArray(param) ? (seed ?? params.map(() => undefined)) : [seed]) as (
      Seed | undefined
    )[];
    if (seeds.length !== params.length)
      throw new RangeError(`There are ${params.length} params, so the seed is an array of as many.`);
    const writes = params.map((field, at) => seeding(field, seeds[at]));
    await this.interceptor.record(
      'dual',
      () => [this.clear('dual'), ...writes.map((write) => write())],
      calls,
    );
  }

  /** Runs the calls, and leaves in each field's `grad` the gradient of the loss. It and all grads are cleared first. */
  async tape(loss: Field, calls: () => unknown): Promise<void> {
    requireDerivative(this.session, loss, 'grad', 'The loss');
    if (countOf(loss) !== 1)
      throw new TypeError(`The loss must be one number, and this field holds ${countOf(loss)}.`);
    await this.interceptor.record(
      'grad',
      () => [this.clear('grad'), loss.fromTypedArray([0]), loss.grad.fromTypedArray([1])],
      calls,
    );
  }

  /** Runs the calls. A tape keeps only the state from before them, and runs them again for their gradient. */
  checkpoint<T>(calls: () => T, { scratch = [] }: CheckpointOptions = {}): T {
    const { session, interceptor } = this;
    const regions = wholeRegions(session, scratch);
    const { recording } = interceptor;
    recording?.tape?.beginSegment();
    for (const region of regions) {
      if (recording) recording.clear(region);
      else void session.transfers.restore(region);
    }
    return interceptor.within(calls, () => recording?.tape?.endSegment());
  }

  /** A function that runs `calls`. A tape does not differentiate them, and runs `gradient` with the same arguments instead. */
  customGradient<A extends unknown[], T>(
    calls: (...args: A) => T,
    gradient: (...args: A) => unknown,
  ): (...args: A) => T {
    const { interceptor } = this;
    return (...args) => {
      const { recording } = interceptor;
      if (!recording?.tape) return calls(...args);
      const reverse = (): Promise<void> => interceptor.allowing(() => gradient(...args));
      if (recording.opaque++ === 0)
        void recording.tape.add({ reads: [], writes: [], needs: [], run: async () => {}, reverse });
      return interceptor.within(
        () => calls(...args),
        () => recording.opaque--,
      );
    };
  }

  /** Sets every `grad` to zero, as is needed between rounds of `kernel.grad`. */
  clearGradients(): Promise<void> {
    return this.clear('grad');
  }

  private clear(plane: Derivative): Promise<void> {
    return this.session.transfers.clearPlane(plane);
  }
}
