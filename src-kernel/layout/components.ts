import { bitsOf, isFloat } from '../ir/types';
import type { QuantType, ScalarType } from './element-types';
import type { LayoutNode } from './node';
import type { Region } from './regions';

export type Derivative = 'grad' | 'dual';

/** The option of a field that gives it each. */
export const OPTIONS = { grad: 'needsGrad', dual: 'needsDual' } as const;

/** One number of a field's element. Placing it says where in a cell it is kept. */
export class Component {
  node: LayoutNode | undefined;
  /** The index of the field's first element. */
  offset: readonly number[] = [];
  /** Where its digits, and its exponent, begin in a cell. */
  bit = 0;
  exponentBit = 0;
  /** The size of the words that hold it. */
  wordBits = 32;
  /** All that share its exponent, itself among them. */
  sharing: readonly Component[] | undefined;
  packed = false;
  /** What a kernel last called its field, for messages. */
  name: string | undefined;
  /** Set if it is the derivative of another. */
  readonly plane: Derivative | undefined;
  private readonly tracked = new Set<Derivative>();

  constructor(readonly type: ScalarType) {}

  get digits(): number {
    return typeof this.type === 'string' ? bitsOf(this.type) : this.type.digits;
  }

  get isDifferentiable(): boolean {
    return typeof this.type === 'string' && isFloat(this.type);
  }

  /** It lies where this one does, or will, in a shadow of this one's region. */
  derivative(plane: Derivative): Component {
    return Object.create(this, { plane: { value: plane } }) as Component;
  }

  /** From now on, differentiated kernels keep this derivative of it. */
  track(plane: Derivative = this.plane!): void {
    if (this.isDifferentiable) this.tracked.add(plane);
  }

  isTracked(plane: Derivative): boolean {
    return this.tracked.has(plane);
  }

  /** `name` is for the region, if it has yet to be made. */
  region(name?: string): Region {
    const { node, plane } = this;
    if (!node) throw new Error('This field has no shape. Give it one, or place() it in a layout.');
    if (plane && this.isDifferentiable && !this.isTracked(plane))
      throw new Error(`This field has no ${plane}. Make it with { ${OPTIONS[plane]}: true }.`);
    const region = node.region('data', name);
    return plane ? region.shadow(plane) : region;
  }
}

export interface Placeable {
  readonly components: readonly Component[];
}

/** The trailing options of `place(a, b, { ... })`. */
export function splitOptions<T extends object>(args: readonly (Placeable | T)[]): [Placeable[], Partial<T>] {
  const isPlaceable = (arg: unknown): arg is Placeable =>
    typeof arg === 'object' && arg !== null && 'components' in arg;
  const last = args.at(-1);
  const hasOptions = !isPlaceable(last) && last?.constructor === Object && !('kind' in last);
  const items = hasOptions ? args.slice(0, -1) : args;
  if (!items.every(isPlaceable))
    throw new TypeError('place() takes fields, and then perhaps an object of options.');
  return [[...items], hasOptions ? (last as T) : {}];
}

export function requireUnplaced(components: readonly Component[]): void {
  if (components.some(({ node }) => node) || new Set(components).size < components.length)
    throw new Error('A field is placed once. One that is given a shape is placed already.');
}

/** Quantized fields that share one word. */
export class BitpackedFields implements Placeable {
  readonly components: Component[] = [];
  readonly maxNumBits: number;
  private used = 0;

  constructor({ maxNumBits }: { maxNumBits: number }) {
    if (![8, 16, 32, 64].includes(maxNumBits))
      throw new RangeError(`maxNumBits is 8, 16, 32 or 64, not ${maxNumBits}.`);
    this.maxNumBits = maxNumBits;
  }

  /** The bits that are still free. */
  get room(): number {
    return this.maxNumBits - this.used;
  }

  place(...args: (Placeable | { sharedExponent?: boolean })[]): this {
    const [fields, { sharedExponent }] = splitOptions(args);
    const added = fields.flatMap(({ components }) => components);
    requireUnplaced([...this.components, ...added]);
    if (added.some(({ type, packed }) => typeof type === 'string' || packed))
      throw new TypeError('Only fields of quantized types can be packed, and each only once.');
    const types = added.map(({ type }) => type as QuantType);
    const [first] = types;
    const differs = ({ form, exponentBits, compute }: QuantType): boolean =>
      form !== 'float' || exponentBits !== first.exponentBits || compute !== first.compute;
    if (sharedExponent && types.some(differs))
      throw new TypeError(
        'Fields that share an exponent are floats with the same exponent bits and compute type.',
      );
    const hasExponent = (at: number): boolean => !sharedExponent || at === 0;
    const needed = types.reduce(
      (sum, type, at) => sum + type.digits + (hasExponent(at) ? type.exponentBits : 0),
      this.used,
    );
    if (needed > this.maxNumBits)
      throw new RangeError(`These fields take ${needed} bits, and maxNumBits is ${this.maxNumBits}.`);
    added.forEach((component, at) => {
      component.exponentBit = hasExponent(at) ? this.take(types[at].exponentBits) : added[0].exponentBit;
      component.bit = this.take(types[at].digits);
      component.sharing = sharedExponent ? added : undefined;
      component.packed = true;
    });
    this.components.push(...added);
    return this;
  }

  private take(bits: number): number {
    return (this.used += bits) - bits;
  }
}
