import { struct, type DataType } from '../data-types';
import type { Context } from '../frontend/context';
import { WORDS_PER_FIELD, type Parameter } from '../frontend/lower';
import { joined } from '../frontend/places';
import type { Cell, MemoryCell } from '../frontend/terms';
import type { FieldBuffer, Value } from '../ir/instructions';
import { bitsOf, indices, isNative, primitive, u32, type Primitive } from '../ir/types';
import type { Device } from '../runtime/device';
import type { Field } from '../runtime/field';

/** The device's fields that a kernel reaches through its scope. Each becomes a parameter that its caller never sees. */
export class Captures {
  private static readonly all = new WeakMap<Context, Captures>();
  readonly regions = new Set<Region>();
  readonly fields = new Map<Field, { parameter: Parameter; buffer: FieldBuffer }>();

  static of(context: Context): Captures {
    if (!Captures.all.has(context)) Captures.all.set(context, new Captures());
    return Captures.all.get(context)!;
  }

  buffer(context: Context, region: Region): FieldBuffer {
    const { field, pooled, words } = region;
    this.regions.add(region);
    if (!this.fields.has(field)) {
      const slot = context.reserve(WORDS_PER_FIELD);
      this.fields.set(field, {
        parameter: { name: `#${slot}`, slot, type: { kind: 'field', element: field.type, layout: 'packed' } },
        buffer: {
          space: 'field',
          name: pooled ? 'pool' : region.name,
          words: pooled ? 1 : words,
          layout: 'packed',
          slot,
        },
      });
    }
    return this.fields.get(field)!.buffer;
  }
}

/** An array of items of `words` words each, zero at first. */
export class Region {
  disposed = false;

  constructor(
    readonly name: string,
    readonly words: number,
    readonly field: Field,
    /** Whether the field is one of single words that other regions have parts of too. */
    readonly pooled: boolean,
    /** Its first word in the field. */
    readonly base: number,
    private readonly release: () => void,
  ) {}

  scalar(context: Context, index: Value, offset: number, type: Primitive): MemoryCell {
    const b = context.builder;
    const buffer = Captures.of(context).buffer(context, this);
    if (!this.pooled) return { kind: 'memory', address: { buffer, offset }, index, type };
    const word = b.compute('add', b.compute('mul', index, this.words), this.base + offset);
    return { kind: 'memory', address: { buffer, offset: 0 }, index: word, type };
  }

  vector(context: Context, index: Value, offset: number, type: Primitive): Cell {
    if (!this.pooled && isNative(type)) return this.scalar(context, index, offset, type);
    const step = bitsOf(type.scalar) / 32;
    return joined(
      indices(type.lanes).map((lane) =>
        this.scalar(context, index, offset + step * lane, primitive(type.scalar)),
      ),
    );
  }

  dispose(): void {
    if (!this.disposed) this.release();
    this.disposed = true;
  }
}

interface Pool {
  readonly field: Field;
  used: number;
  tenants: number;
}

const FIRST_POOL_WORDS = 1 << 18;

/** Hands out regions. A shader may bind only eight buffers, so on a GPU they share a few that double in size. */
export class Arena {
  private pool: Pool | undefined;
  private readonly fields = new Set<Field>();

  constructor(readonly device: Device) {}

  /** With `alone`, the region is a field of its own on any device. */
  allocate(name: string, length: number, words: number, alone: boolean = false): Region {
    const { device } = this;
    if (alone || device.backend === 'cpu') {
      const field = this.field(struct(new Array<Primitive>(words).fill(u32)), length);
      return new Region(name, words, field, false, 0, () => this.free(field));
    }
    const size = length * words;
    if (!this.pool || this.pool.used + size > this.pool.field.length) {
      const doubled = 2 * Math.max(size, this.pool?.field.length ?? FIRST_POOL_WORDS / 2);
      const most = 4 * Math.floor(device.maxFieldBytes / 16);
      this.pool = { field: this.field(u32, Math.max(size, Math.min(doubled, most))), used: 0, tenants: 0 };
    }
    const { pool } = this;
    pool.tenants++;
    pool.used += size;
    return new Region(name, words, pool.field, true, pool.used - size, () => {
      if (--pool.tenants > 0) return;
      this.free(pool.field);
      if (this.pool === pool) this.pool = undefined;
    });
  }

  /** A field of the device that lasts no longer than the arena. */
  field(type: DataType, length: number): Field {
    const field = this.device.field(type, length);
    this.fields.add(field);
    return field;
  }

  private free(field: Field): void {
    field.dispose();
    this.fields.delete(field);
  }

  dispose(): void {
    for (const field of this.fields) this.free(field);
  }
}
