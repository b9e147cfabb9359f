import type { Constant, Value, Variable } from '../../ir/instructions';
import { bitsOf, indices, toBits, type Primitive } from '../../ir/types';
import { F32, F64, I32, I64, littleEndian, signed, signedLong, unsigned, V128 } from './encoding';
import { op } from './opcodes';

function valueType({ scalar, lanes }: Primitive): number {
  return lanes > 1
    ? V128
    : scalar === 'f32'
      ? F32
      : scalar === 'f64'
        ? F64
        : bitsOf(scalar) === 64
          ? I64
          : I32;
}

function wordsOf({ type, lanes }: Constant): number[] {
  const padded = indices(4).map((at) => lanes[Math.min(at, lanes.length - 1)]);
  return padded.map((lane) => (type.scalar === 'bool' ? -lane >>> 0 : toBits(type.scalar, lane)));
}

/** The code and the locals of one function. A scalar boolean is 0 or 1; in a vector, true is all ones. */
export class FunctionWriter {
  readonly code: number[] = [];
  readonly locals: number[] = [];
  private readonly slots = new Map<Value | Variable | string, number>();
  private readonly spare = new Map<number, number[]>([I32, I64, F32, F64, V128].map((type) => [type, []]));

  constructor(private readonly parameters: number) {}

  write(...pieces: (number | readonly number[])[]): void {
    for (const piece of pieces) {
      if (typeof piece === 'number') this.code.push(piece);
      else this.code.push(...piece);
    }
  }

  integer(value: number): void {
    this.write(op.i32Const, signed(value | 0));
  }

  /** An atomic instruction, which insists on the alignment of what it moves. */
  atomic(opcode: readonly number[], offset: number, { scalar }: Primitive): void {
    const [prefix, code] = opcode;
    const long = bitsOf(scalar) === 64;
    // Each 64-bit form follows its 32-bit one.
    this.write(prefix, code + Number(long), long ? 3 : 2, unsigned(offset));
  }

  access(opcode: readonly number[], offset: number, ...lane: number[]): void {
    this.write(opcode, 2, unsigned(offset), lane);
  }

  allocate(type: Primitive): number {
    const kind = valueType(type);
    return this.spare.get(kind)!.pop() ?? this.parameters + this.locals.push(kind) - 1;
  }

  getLocal(local: number): void {
    this.write(op.localGet, unsigned(local));
  }

  setLocal(local: number): void {
    this.write(op.localSet, unsigned(local));
  }

  private keyOf(item: Value | Variable): Value | Variable | string {
    if (!('op' in item)) return item;
    if (item.op === 'constant' && item.type.lanes > 1) return wordsOf(item).join();
    return item.op === 'argument' ? `${item.type.name}@${item.slot}` : item;
  }

  has(item: Value | Variable): boolean {
    return this.slots.has(this.keyOf(item));
  }

  /** Pops the stack into the item's local. */
  set(item: Value | Variable): void {
    if (!this.has(item)) this.slots.set(this.keyOf(item), this.allocate(item.type));
    this.setLocal(this.slots.get(this.keyOf(item))!);
  }

  push(item: Value | Variable): void {
    if ('op' in item && item.op === 'constant' && !this.has(item)) this.constant(item);
    else this.getLocal(this.slots.get(this.keyOf(item))!);
  }

  /** The item is not used again, so its local may be. */
  release(item: Value | Variable): void {
    this.spare.get(valueType(item.type))!.push(this.slots.get(item)!);
    this.slots.delete(item);
  }

  private constant(value: Constant): void {
    const { type, lanes } = value;
    if (type.lanes > 1) {
      this.write(op.v128Const, wordsOf(value).flatMap(littleEndian));
    } else if (type.scalar === 'f32') {
      this.write(op.f32Const, littleEndian(toBits('f32', lanes[0])));
    } else if (type.scalar === 'f64') {
      this.write(op.f64Const, [...new Uint8Array(Float64Array.of(lanes[0]).buffer)]);
    } else if (bitsOf(type.scalar) === 64) {
      this.write(op.i64Const, signedLong(BigInt.asIntN(64, BigInt(lanes[0]))));
    } else {
      this.integer(lanes[0]);
    }
  }
}
