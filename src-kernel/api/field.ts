import { indices } from '../ir/types';
import { Component, type Derivative, type Placeable } from '../layout/components';
import {
  computeType,
  isRecord,
  isTensor,
  product,
  scalarsOf,
  type ElementType,
  type NumberType,
} from '../layout/element-types';
import type { LayoutNode } from '../layout/node';
import {
  assemble,
  flatten,
  forEachItem,
  nested,
  typedArray,
  type HostNumber,
  type TypedArray,
} from './host-values';
import type { Session } from './session';

/* eslint-disable @typescript-eslint/no-explicit-any -- an element's shape is only known at run time */

/** An array of 0 to 8 dimensions on a device, zero at first. Transfers take their turn among the kernels. */
export class Field implements Placeable {
  private readonly parts = new Map<string | number, Field>();
  private readonly derivatives = new Map<Derivative, Field>();

  constructor(
    readonly session: Session,
    readonly elementType: ElementType,
    /** For messages. Without one, the name that a kernel knows it by is used. */
    readonly name?: string,
    readonly components: readonly Component[] = scalarsOf(elementType).map((type) => new Component(type)),
  ) {}

  /** The node that it is placed in. */
  get node(): LayoutNode {
    const [{ node, offset }] = this.components;
    const place = (component: Component): string => `${component.node?.shape} ${component.offset}`;
    if (!node || this.components.some((other) => !other.node))
      throw new Error('This field has no shape. Give it one, or place() it in a layout.');
    if (this.components.some((other) => other.node !== node && place(other) !== `${node.shape} ${offset}`))
      throw new Error('The components of this field are placed with different shapes.');
    return node;
  }

  get shape(): readonly number[] {
    return this.node.shape;
  }

  get dimensions(): readonly number[] {
    return this.shape;
  }

  /** Of a vector or a matrix. Other elements have none. */
  get elementShape(): readonly number[] {
    return isTensor(this.elementType) ? this.elementType.shape : [];
  }

  get offset(): readonly number[] {
    return this.components[0].offset;
  }

  parent(levels: number = 1): LayoutNode | undefined {
    return this.node.parent(levels - 1);
  }

  private part(key: string | number, type: ElementType, first: number): Field {
    const components = this.components.slice(first, first + scalarsOf(type).length);
    if (!this.parts.has(key))
      this.parts.set(key, new Field(this.session, type, this.name && `${this.name}.${key}`, components));
    return this.parts.get(key)!;
  }

  /** One member of a field of structs, as a field over the same memory. */
  member(name: string): Field {
    const members = isRecord(this.elementType) ? Object.entries(this.elementType.members) : [];
    const at = members.findIndex(([own]) => own === name);
    if (at < 0) throw new RangeError(`This field has no member '${name}'.`);
    return this.part(
      name,
      members[at][1],
      members.slice(0, at).flatMap(([, type]) => scalarsOf(type)).length,
    );
  }

  /** One component of a field of vectors or matrices, as a field over the same memory. */
  getScalarField(...index: number[]): Field {
    const type = this.elementType;
    if (!isTensor(type)) throw new TypeError('Only a field of vectors or matrices has scalar fields.');
    const at = position(index, type.shape);
    return this.part(at, type.of, at);
  }

  /** The gradient of a loss, for a field that `needsGrad`. It has this field's shape and layout. */
  get grad(): this {
    return this.derivative('grad');
  }

  /** The derivative along a seed, for a field that `needsDual`. It has this field's shape and layout. */
  get dual(): this {
    return this.derivative('dual');
  }

  private derivative(plane: Derivative): this {
    if (this.components[0].plane)
      throw new TypeError(`A ${this.components[0].plane} has no ${plane} of its own.`);
    if (!this.components.some(({ isDifferentiable }) => isDifferentiable))
      throw new TypeError(`Only a field that holds f32 or f64 can have a ${plane}.`);
    if (!this.derivatives.has(plane))
      this.derivatives.set(
        plane,
        this.over(
          this.components.map((component) => component.derivative(plane)),
          plane,
        ),
      );
    return this.derivatives.get(plane) as this;
  }

  protected over(components: readonly Component[], plane: Derivative): Field {
    return new Field(this.session, this.elementType, this.name && `${this.name}.${plane}`, components);
  }

  /** The fields of numbers, vectors and matrices that it consists of. */
  private get leaves(): Field[] {
    return isRecord(this.elementType)
      ? Object.keys(this.elementType.members).flatMap((name) => this.member(name).leaves)
      : [this];
  }

  /** What its numbers are to the host. */
  get numberType(): NumberType {
    if (isRecord(this.elementType))
      throw new TypeError('A field of structs is not one array of numbers. Take a member() of it.');
    return computeType(this.components[0].type);
  }

  private async readElements(first: number, count: number): Promise<() => unknown> {
    const { leaves, session } = this;
    const arrays = await Promise.all(leaves.map((leaf) => session.transfers.read(leaf, first, count)));
    const sources = leaves.flatMap(({ components }, leaf) =>
      components.map((_, at) => ({ array: arrays[leaf], at, step: components.length })),
    );
    let next = 0;
    const take = (): HostNumber => {
      const { array, at, step } = sources[next % sources.length];
      return array[Math.floor(next++ / sources.length) * step + at];
    };
    return () => assemble(this.elementType, take);
  }

  private async writeElements(first: number, numbers: readonly HostNumber[]): Promise<void> {
    const writes = this.leaves.map((leaf) => {
      const start = this.components.indexOf(leaf.components[0]);
      const own = numbers.filter(
        (_, at) => ((at % this.components.length) - start) >>> 0 < leaf.components.length,
      );
      return this.session.transfers.write(leaf, first, typedArray(leaf.numberType, own));
    });
    await Promise.all(writes);
  }

  async get(index: number | readonly number[] = []): Promise<any> {
    return (await this.readElements(position([index].flat(), this.shape, this.offset), 1))();
  }

  async set(index: number | readonly number[], value: unknown): Promise<void> {
    await this.writeElements(
      position([index].flat(), this.shape, this.offset),
      flatten(this.elementType, value, 'set()'),
    );
  }

  async toArray(): Promise<any> {
    return nested(this.shape, await this.readElements(0, product(this.shape)));
  }

  async fromArray(values: unknown): Promise<void> {
    const numbers: HostNumber[] = [];
    forEachItem(values, this.shape, 'fromArray()', (item) =>
      flatten(this.elementType, item, 'fromArray()', numbers),
    );
    await this.writeElements(0, numbers);
  }

  /** All its numbers, the last index changing fastest, whatever the layout. */
  async toTypedArray(): Promise<TypedArray> {
    return this.session.transfers.read(this, 0, product(this.shape));
  }

  async fromTypedArray(values: ArrayLike<HostNumber>): Promise<void> {
    const wanted = product(this.shape) * this.components.length;
    if (values.length !== wanted)
      throw new RangeError(`The field holds ${wanted} numbers, and is given ${values.length}.`);
    await this.session.transfers.write(this, 0, typedArray(this.numberType, values));
  }

  async toArray1D(): Promise<any[]> {
    return [...(await this.toTypedArray())];
  }

  fromArray1D(values: ArrayLike<HostNumber>): Promise<void> {
    return this.fromTypedArray(values);
  }

  /** The bits of its numbers. */
  async toInt32Array(): Promise<number[]> {
    return [...new Int32Array((await this.toTypedArray()).buffer)];
  }

  /** Sets every active element. One number fills every component. */
  async fill(value: unknown): Promise<void> {
    const element = typeof value === 'object' ? value : assemble(this.elementType, () => value as HostNumber);
    await this.session.transfers.fill(this, element);
  }

  /** Copies the active elements of a field of the same shape, converting their numbers. */
  async copyFrom(other: Field): Promise<void> {
    if (String(other.shape) !== String(this.shape) || other.components.length !== this.components.length)
      throw new RangeError(
        `Cannot copy a field of shape [${other.shape}] to one of shape [${this.shape}], or elements of one size to another.`,
      );
    await this.session.transfers.copy(this, other);
  }

  /** Frees its memory, with all else in the layout that it is placed in. */
  dispose(): Promise<void> {
    return this.session.queue.issue(() => this.components.forEach(({ node }) => node?.path[0].release()));
  }
}

function position(
  index: readonly number[],
  shape: readonly number[],
  offset: readonly number[] = [],
): number {
  const from = index.map((at, axis) => at - (offset[axis] ?? 0));
  if (
    index.length !== shape.length ||
    from.some((at, axis) => !Number.isInteger(at) || at < 0 || at >= shape[axis])
  )
    throw new RangeError(
      `The index [${index.join(', ')}] is outside the shape [${shape.join(', ')}]${offset.some(Boolean) ? ` at offset [${offset.join(', ')}]` : ''}.`,
    );
  return indices(shape.length).reduce((sum, axis) => sum * shape[axis] + from[axis], 0);
}
