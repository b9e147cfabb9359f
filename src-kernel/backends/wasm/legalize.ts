import { constant, type Builder } from '../../ir/builder';
import type { Atomic, Block, Compute, Value } from '../../ir/instructions';
import { rewrite } from '../../ir/traverse';
import { bitsOf, indices, isFloat, isSigned } from '../../ir/types';

/** WebAssembly traps where the language gives an answer: dividing by 1 instead gives that answer. */
function safeDivisor(b: Builder, dividend: Value, divisor: Value): Value {
  if (divisor.op === 'constant' && divisor.lanes.every((lane) => lane > 0)) return divisor;
  let unsafe = b.compute('eq', divisor, 0);
  if (isSigned(divisor.type.scalar)) {
    const least = -(2 ** (bitsOf(divisor.type.scalar) - 1));
    const overflows = b.compute('and', b.compute('eq', dividend, least), b.compute('eq', divisor, -1));
    unsafe = b.compute('or', unsafe, overflows);
  }
  return b.compute('select', unsafe, constant(divisor.type, 1), divisor);
}

function laneByLane(b: Builder, { operation, type }: Compute, [x, y]: readonly Value[]): Value {
  return b.concatenate(
    indices(type.lanes).map((lane) => b.compute(operation, b.lane(x, lane), b.lane(y, lane))),
  );
}

function legalCompute(b: Builder, instruction: Compute): Value | undefined {
  const { operation, type, args } = instruction;
  const [x, y] = args;
  if ((operation === 'div' || operation === 'rem') && !isFloat(type.scalar)) {
    return laneByLane(b, instruction, [x, safeDivisor(b, x, y)]);
  }
  if (operation === 'abs' && type.scalar[0] === 'u') return x;
  if (bitsOf(type.scalar) === 64) {
    if (operation === 'min') return b.compute('select', b.compute('lt', y, x), y, x);
    if (operation === 'max') return b.compute('select', b.compute('lt', x, y), y, x);
    if (operation === 'abs' && type.scalar === 'i64')
      return b.compute('select', b.compute('lt', x, 0), b.compute('sub', constant(type, 0), x), x);
  }
  if (type.lanes > 1) {
    // V8 builds the mask anew for each `abs`, whereas a constant is kept.
    if (operation === 'abs' && type.scalar === 'f32')
      return b.bitcast(b.compute('and', b.bitcast(x, 'i32'), 0x7fffffff), 'f32');
    // A vector shifts all its lanes by one amount.
    const uneven =
      (operation === 'shl' || operation === 'shr') && (y.op !== 'constant' || new Set(y.lanes).size > 1);
    return uneven ? laneByLane(b, instruction, args) : undefined;
  }
  if (operation === 'min' || operation === 'max' || (operation === 'abs' && type.scalar === 'i32')) {
    // The SIMD forms have no branch, and the scalar forms do.
    const [first, ...rest] = args.map((arg) => b.splat(arg, 4));
    return b.lane(b.compute(operation, first, ...rest), 0);
  }
  if (operation === 'neg' && !isFloat(type.scalar)) return b.compute('sub', constant(type, 0), x);
  return operation === 'not' && type.scalar !== 'bool' ? b.compute('xor', x, -1) : undefined;
}

function legalAtomic(b: Builder, atomic: Atomic): Value | undefined {
  const { operation, buffer, offset, type } = atomic;
  const [index, value] = atomic.args;
  if (operation === 'replace') return undefined;
  if (buffer.space === 'field') {
    if (type.lanes === 1) return undefined;
    const each = (lane: number): Value =>
      b.atomic(operation, { buffer, offset: offset + lane }, index, b.lane(value, lane));
    return b.concatenate(indices(type.lanes).map(each));
  }
  // A block runs on one thread, so its storage needs no atomics.
  const old = b.load(atomic, index, type);
  const combined: Compute = { op: 'compute', type, operation, args: [old, value] };
  b.store(atomic, index, legalCompute(b, combined) ?? b.emit(combined));
  return old;
}

/** Rewrites what WebAssembly has no instruction for. */
export function legalize(root: Block): void {
  rewrite(root, (instruction, builder) => {
    if (instruction.op === 'compute') return legalCompute(builder, instruction) ?? 'keep';
    return (instruction.op === 'atomic' && legalAtomic(builder, instruction)) || 'keep';
  });
}
