/**
 * A layout is a tree. Each node has a container of cells for every cell of its parent, and numbers them
 * `parent's cell * size + place in the container`. A pointer then maps that number to one of a pool of blocks.
 * Each node keeps what is placed in it in one array, by the cell's number.
 */
import { MAX_DIMENSIONS } from '../frontend/builtins/ranges';
import { CapacityError } from '../runtime/device';
import {
  BitpackedFields,
  requireUnplaced,
  splitOptions,
  type Component,
  type Derivative,
  type Placeable,
} from './components';
import { computeType, product, requireWithin } from './element-types';
import { POOL_SLACK } from './pool';
import type { Arena, Region } from './regions';

export type NodeKind = 'root' | 'dense' | 'pointer' | 'bitmasked' | 'dynamic' | 'quantArray';
/** What one of a node's arrays is for. */
export type Role = 'data' | 'slots' | 'owners' | 'mask' | 'lengths' | 'list';
export type Axes = readonly number[];
type Sizes = number | readonly number[];

/** What a tree needs of its session. */
export interface LayoutOwner {
  readonly arena: Arena;
  deactivateAll(node: LayoutNode): Promise<void>;
}

/** What a pointer's pool may take unless it is given a capacity. */
const DEFAULT_POOL_WORDS = 1 << 24;
const MAX_CELLS = 2 ** 31 - 1;

export class LayoutNode {
  readonly children: LayoutNode[] = [];
  readonly items: Placeable[] = [];
  readonly placed: Component[] = [];
  /** From the top of the tree down to this node, without the root. */
  readonly path: readonly LayoutNode[];
  /** How many cells make a container. */
  readonly size: number;
  /** The axes that index it, in order, and how many cells it has along each. */
  readonly indexAxes: Axes;
  readonly shape: readonly number[];
  private bits = 0;
  private wordBits = 32;
  private sealed = false;
  private readonly regions = new Map<string, Region>();

  constructor(
    readonly owner: LayoutOwner,
    readonly kind: NodeKind = 'root',
    readonly above?: LayoutNode,
    readonly axes: Axes = [],
    readonly sizes: readonly number[] = [],
    private readonly settings: { capacity?: number; maxNumBits?: number; alone?: boolean } = {},
  ) {
    this.path = above ? [...above.path, this] : [];
    this.size = product(sizes);
    this.indexAxes = [...new Set(this.path.flatMap((node) => node.axes))].sort();
    this.shape = this.indexAxes.map((axis) => product(this.path.map((node) => node.along(axis))));
  }

  along(axis: number): number {
    return this.sizes[this.axes.indexOf(axis)] ?? 1;
  }

  dense(axes: Axes, sizes: Sizes): LayoutNode {
    return this.add('dense', axes, sizes);
  }

  /** `capacity` is how many of its cells can be active at once. */
  pointer(axes: Axes, sizes: Sizes, { capacity }: { capacity?: number } = {}): LayoutNode {
    if (capacity !== undefined) requireWithin('A capacity', capacity, 1, MAX_CELLS);
    return this.add('pointer', axes, sizes, { capacity });
  }

  bitmasked(axes: Axes, sizes: Sizes): LayoutNode {
    return this.add('bitmasked', axes, sizes);
  }

  dynamic(axis: Axes, maxLength: number): LayoutNode {
    if (axis.length !== 1 || this.indexAxes.some((used) => used >= axis[0]))
      throw new RangeError('A dynamic node takes one axis, after all those of its ancestors.');
    return this.add('dynamic', axis, maxLength);
  }

  quantArray(axes: Axes, sizes: Sizes, { maxNumBits }: { maxNumBits: number }): LayoutNode {
    return this.add('quantArray', axes, sizes, {
      maxNumBits: new BitpackedFields({ maxNumBits }).maxNumBits,
    });
  }

  add(kind: NodeKind, axes: Axes, given: Sizes, settings: LayoutNode['settings'] = {}): LayoutNode {
    this.requireOpen();
    if (this.kind === 'dynamic' || this.kind === 'quantArray')
      throw new Error(`A ${this.kind} node holds fields, and no nodes.`);
    if (!Array.isArray(axes) || new Set(axes).size < axes.length)
      throw new TypeError('Expected axes, such as ti.i or ti.ij.');
    const sizes = typeof given === 'number' ? axes.map(() => given) : [...given];
    if (sizes.length !== axes.length)
      throw new RangeError(`There are ${axes.length} axes and ${sizes.length} sizes.`);
    if (axes.some((axis) => !(axis >= 0 && axis < MAX_DIMENSIONS)))
      throw new RangeError(`A field has at most ${MAX_DIMENSIONS} dimensions.`);
    for (const size of sizes) requireWithin('A size', size, 1, MAX_CELLS);
    const node = new LayoutNode(this.owner, kind, this, axes, sizes, settings);
    for (const size of node.shape) requireWithin('The length of an axis', size, 1, MAX_CELLS);
    this.children.push(node);
    return node;
  }

  /** Fields that are placed together lie side by side in each cell. */
  place(...args: (Placeable | { offset?: Sizes })[]): this {
    if (this.kind === 'root') {
      this.dense([], []).place(...args);
      return this;
    }
    this.requireOpen();
    const [listed, { offset: given = this.shape.map(() => 0) }] = splitOptions(args);
    // A derivative always lies as its field does, so placing one only asks for it.
    const items = listed.filter(({ components }) => !components[0]?.plane);
    for (const component of listed.flatMap((item) => item.components)) if (component.plane) component.track();
    const offset = typeof given === 'number' ? this.shape.map(() => given) : [...given];
    if (offset.length !== this.shape.length || !offset.every(Number.isInteger))
      throw new RangeError(`The offset must be ${this.shape.length} whole numbers, not [${offset}].`);
    const components = items.flatMap((item) => item.components);
    requireUnplaced(components);
    const units = items.flatMap((item) => this.unitsOf(item, components.length));
    if (
      units.some(({ bits }) => bits === 64) ||
      components.some(({ type }) => computeType(type).endsWith('64'))
    )
      this.owner.arena.device.require('data64');
    for (const { bits, members } of units) {
      const start = bits * Math.ceil(this.bits / bits);
      this.bits = start + bits;
      this.wordBits = Math.max(this.wordBits, bits);
      for (const member of members) {
        Object.assign(member, { node: this, offset, wordBits: Math.max(32, bits) });
        member.bit += start;
        member.exponentBit += start;
      }
    }
    this.items.push(...items);
    this.placed.push(...components);
    return this;
  }

  /** The pieces of an item that are each aligned to their own size. */
  private unitsOf(item: Placeable, count: number): { bits: number; members: readonly Component[] }[] {
    const { components } = item;
    if (this.kind === 'quantArray') {
      const [{ type, digits, packed }] = components;
      const bits = this.settings.maxNumBits!;
      if (count + this.placed.length > 1 || packed || typeof type === 'string' || type.form === 'float')
        throw new TypeError(
          'A quant array holds one scalar field, of a quantized integer or fixed-point type.',
        );
      if (digits * this.size > bits)
        throw new RangeError(`${this.size} numbers of ${digits} bits do not fit in ${bits}.`);
      return [{ bits, members: components }];
    }
    if (item instanceof BitpackedFields) return [{ bits: item.maxNumBits, members: components }];
    if (components.some(({ type }) => typeof type !== 'string'))
      throw new TypeError('Place a field of a quantized type in BitpackedFields, or under a quantArray.');
    return components.map((component) => ({ bits: component.digits, members: [component] }));
  }

  private requireOpen(): void {
    if (this.path[0]?.sealed)
      throw new Error('This layout is in use, and cannot be changed. Begin another at ti.root.');
  }

  parent(levels: number = 1): LayoutNode | undefined {
    return levels <= 0 ? this : this.above?.parent(levels - 1);
  }

  /** Gives a `grad` to every field of floats that has been placed from this node down. */
  lazyGrad(): void {
    this.track('grad');
  }

  /** The same for `dual`. */
  lazyDual(): void {
    this.track('dual');
  }

  private track(plane: Derivative): void {
    for (const component of this.placed) component.track(plane);
    for (const child of this.children) child.track(plane);
  }

  /** Deactivates, and so clears, every sparse cell from this node down. */
  deactivateAll(): Promise<void> {
    return this.owner.deactivateAll(this);
  }

  get isSparse(): boolean {
    return this.kind === 'pointer' || this.kind === 'bitmasked' || this.kind === 'dynamic';
  }

  /** Small cells lie `perWord` to a word, `bits` apart. Others take `words` each. */
  get packing(): { perWord: number; bits: number; words: number } {
    const { bits, wordBits, size } = this;
    if (this.kind === 'quantArray' && bits > 0) {
      return { perWord: size * (wordBits / bits), bits: this.placed[0].digits, words: wordBits / 32 };
    }
    if (bits > 0 && bits <= 16) return { perWord: 32 / bits, bits, words: 1 };
    const words = (Math.ceil(bits / wordBits) * wordBits) / 32;
    return { perWord: 1, bits: 32 * words, words };
  }

  /** A pointer at the top with too many cells to number has no slots, and searches its pool by their indices. */
  get isKeyed(): boolean {
    return this.kind === 'pointer' && this.path.length === 1 && this.size > MAX_CELLS;
  }

  /** How many numbers its containers give out. A keyed pointer's are those of its blocks. */
  get slotCount(): number {
    if (this.isKeyed) return this.blocks + 1;
    return this.above ? this.above.cellCount * this.size : 1;
  }

  /** Of a pointer. Blocks are numbered from 1: block 0 stays zero and is what inactive cells read. */
  get blocks(): number {
    const capacity =
      this.settings.capacity ?? Math.max(1, Math.floor(DEFAULT_POOL_WORDS / Math.max(1, this.wordsPerCell)));
    return Math.min(this.above!.cellCount * this.size, Math.ceil(POOL_SLACK * capacity));
  }

  /** A pointer has one more block still, which takes the writes that find no room. */
  get cellCount(): number {
    return this.kind === 'pointer' ? this.blocks + 2 : this.slotCount;
  }

  private get wordsPerCell(): number {
    const { words, perWord } = this.packing;
    const below = (child: LayoutNode): number =>
      child.size * (child.kind === 'pointer' ? 1 : child.wordsPerCell + Number(child.isSparse));
    return this.children.reduce((sum, child) => sum + below(child), words / perWord);
  }

  /** The node's arrays, each made when it is first needed. */
  region(role: Role, name: string = role): Region {
    if (!this.regions.has(role)) {
      const { slotCount, cellCount, packing } = this;
      if (slotCount > MAX_CELLS)
        throw new CapacityError('A node has 2^31 cells or more. Put a pointer above it.');
      const length = {
        data: Math.ceil(cellCount / packing.perWord),
        slots: slotCount,
        owners: cellCount,
        mask: Math.ceil(slotCount / 32),
        lengths: this.above!.cellCount,
        list: cellCount + 1,
      }[role];
      const words =
        role === 'data' ? packing.words : role === 'owners' && this.isKeyed ? this.axes.length : 1;
      this.regions.set(role, this.owner.arena.allocate(name, length, words, this.settings.alone));
      Object.assign(this.regions.get(role)!, { node: this, role });
      this.path[0].sealed = true;
    }
    return this.regions.get(role)!;
  }

  /** Frees the memory of this node and of all below it. */
  release(): void {
    for (const region of this.regions.values()) region.dispose();
    for (const child of [...this.children]) child.release();
    if (this.path.length === 1) this.above!.children.splice(this.above!.children.indexOf(this) >>> 0, 1);
  }
}
