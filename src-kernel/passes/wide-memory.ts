/** The loads and stores of a vectorized loop: whole vectors where four iterations reach elements in a row, else gathers. */
import { constant, type Builder } from '../ir/builder';
import { GROUP, type Buffer, type Load, type Store, type Value } from '../ir/instructions';
import { i32, indices, ivec4, primitive } from '../ir/types';
import { laneIndex } from './per-lane';
import type { Strides } from './strides';
import { transpose } from './transpose';

export const LANES = indices(GROUP);

export class WideMemory {
  private readonly privateCopies = new Map<Buffer, Buffer>();

  constructor(
    private readonly b: Builder,
    /** A value's components, each across the iterations. */
    private readonly wide: (value: Value) => Value[],
    private readonly index: Value,
    /** The first of the four iterations. It is a multiple of four, except in a tile. */
    private readonly first: Value,
    /** In a tile. */
    readonly strides?: Strides,
  ) {}

  widened(buffer: Buffer): Buffer {
    if (buffer.space !== 'private') return buffer;
    if (!this.privateCopies.has(buffer))
      this.privateCopies.set(buffer, { ...buffer, length: GROUP * buffer.length });
    return this.privateCopies.get(buffer)!;
  }

  private isContiguous({ buffer, args }: Load | Store): boolean {
    return (
      !this.strides &&
      args[0] === this.index &&
      buffer.space === 'field' &&
      (buffer.layout === 'grouped' || buffer.words === 1)
    );
  }

  /** The first of four elements in a row, if that is what a tile's iterations reach. */
  private runOf({ buffer, args }: Load | Store): Value | undefined {
    const stride = buffer.space === 'field' ? this.strides?.of(args[0]) : undefined;
    return stride?.step === 1 ? stride.first : undefined;
  }

  /** Idle iterations read up to three elements past a field, where the heap always has that many words to spare. */
  private loadRun({ buffer, offset, type }: Load, first: Value): Value[] {
    const { b } = this;
    if (buffer.words === 1)
      return [b.load({ buffer, offset, across: true }, first, primitive(type.scalar, GROUP))];
    return transpose(
      b,
      LANES.map((lane) => b.load({ buffer, offset }, b.compute('add', first, lane), type)),
    );
  }

  load(load: Load, mask: Value): Value[] {
    const { b } = this;
    const { buffer, offset, type } = load;
    if (this.isContiguous(load)) {
      const wide = primitive(type.scalar, GROUP);
      return indices(type.lanes).map((at) =>
        b.load({ buffer, offset: offset + at, across: true }, this.first, wide),
      );
    }
    const run = this.runOf(load);
    if (run && (buffer.words <= GROUP || mask.op === 'constant')) return this.loadRun(load, run);
    if (buffer.space !== 'field' || buffer.words > 1 || !this.strides?.isSmooth(load.args[0]))
      return this.gather(load, mask);

    const [index] = this.wide(load.args[0]);
    const inRow = b.compute('eq', index, b.compute('add', b.splat(index, GROUP), constant(ivec4, LANES)));
    const loaded = b.declare('loaded', constant(primitive(type.scalar, GROUP), 0));
    b.if(
      b.compute('all', inRow),
      () => b.assign(loaded, this.loadRun(load, b.lane(index, 0))[0]),
      () => b.assign(loaded, this.gather(load, mask)[0]),
    );
    return [b.get(loaded)];
  }

  private gather(load: Load, mask: Value): Value[] {
    const { b } = this;
    const { buffer, offset, type } = load;
    // An idle iteration's index may be anything, so it reads the first element.
    const index = b.compute('select', mask, this.wide(load.args[0])[0], 0);
    const elements = LANES.map((lane) => {
      const own = b.lane(index, lane);
      const element = buffer.space === 'private' ? laneIndex(b, own, constant(i32, lane)) : own;
      return b.load({ buffer: this.widened(buffer), offset }, element, type);
    });
    return transpose(b, elements);
  }

  /** Where a store begins, if the four iterations write elements in a row. */
  firstOf(store: Store): Value | undefined {
    return this.isContiguous(store) ? this.first : this.runOf(store);
  }

  /** `oneByOne` stores them where some iterations are idle. */
  storeRuns(stores: Store[], mask: Value, oneByOne: () => void): void {
    const { b } = this;
    const whole = (store: Store): void => {
      const { buffer, offset } = store;
      const [first, values] = [this.firstOf(store)!, this.wide(store.args[1])];
      if (buffer.layout === 'grouped' || buffer.words === 1)
        values.forEach((value, at) => b.store({ buffer, offset: offset + at, across: true }, first, value));
      else
        transpose(b, values).forEach((value, lane) =>
          b.store({ buffer, offset }, b.compute('add', first, lane), value),
        );
    };
    // The idle lanes' elements may be another thread's, so they must not be written back.
    b.if(b.compute('all', mask), () => stores.forEach(whole), oneByOne);
  }
}
