import { reshape, tidy, type Tensor } from '@tensorflow/tfjs-core';
import { initializers, layers, type LayerVariable, type Shape } from '@tensorflow/tfjs-layers';
import type { KernelOp } from './operation';
import type { Port } from './port';

export interface KernelLayerOptions {
  readonly name?: string;
  readonly trainable?: boolean;
}

/** A layer's sample has at least one axis. */
const sampleShape = ({ shape }: Port): number[] => (shape.length > 0 ? shape : [1]);

const onlyOrAll = <T>(items: T[]): T | T[] => (items.length === 1 ? items[0] : items);

/** An operation as a layer. It has weights of its own, which start as the operation's are when it is built. */
export class KernelLayer extends layers.Layer {
  static readonly className = 'KernelLayer';
  private variables: LayerVariable[] = [];

  constructor(
    private readonly op: KernelOp,
    options: KernelLayerOptions = {},
  ) {
    super({ ...options, inputShape: op.inputs.length === 1 ? sampleShape(op.inputs[0]) : undefined });
  }

  override build(given: Shape | Shape[]): void {
    this.check(given);
    this.variables = this.op.internals.flatMap(({ name, port, weight }, at) => {
      if (!weight) return [];
      const own = this.addWeight(name ?? `weight_${at}`, port.shape, 'float32', initializers.zeros());
      return own.write(weight);
    });
    this.built = true;
  }

  override computeOutputShape(given: Shape | Shape[]): Shape | Shape[] {
    const [[batch]] = this.check(given);
    return onlyOrAll(this.op.outputs.map((port) => [batch, ...sampleShape(port)]));
  }

  override call(given: Tensor | Tensor[]): Tensor | Tensor[] {
    const { op } = this;
    const tensors = [given].flat();
    const [[batch]] = this.check(tensors.map(({ shape }) => shape));
    return tidy(() => {
      const inputs = tensors.map((input, at) => reshape(input, [batch!, ...op.inputs[at].shape]));
      const outputs = op.applyWith(
        this.variables.map((own) => own.read()),
        inputs,
      );
      return onlyOrAll(
        outputs.map((output, at) => reshape(output, [batch!, ...sampleShape(op.outputs[at])])),
      );
    });
  }

  /** Gives a shape for each input. */
  private check(given: Shape | Shape[]): Shape[] {
    const shapes = (Array.isArray(given[0]) ? given : [given]) as Shape[];
    const spell = (all: readonly Shape[]): string =>
      all.map((shape) => `[${['batch', ...shape].join(', ')}]`).join(' and ');
    const [wanted, found] = [
      spell(this.op.inputs.map(sampleShape)),
      spell(shapes.map((shape) => shape.slice(1))),
    ];
    if (wanted !== found)
      throw new RangeError(`The layer '${this.name}' takes ${wanted}, and is given ${found}.`);
    return shapes;
  }
}
