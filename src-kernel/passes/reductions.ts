import { constant } from '../ir/builder';
import {
  isResult,
  type Atomic,
  type AtomicOperation,
  type For,
  type Instruction,
  type Load,
  type Store,
  type Value,
} from '../ir/instructions';
import { walk } from '../ir/traverse';
import { bitsOf, isFloat, isSigned } from '../ir/types';

export type Reduction = Atomic & { readonly operation: AtomicOperation };
type Access = Load | Store | Atomic;

/** What changes nothing when it is combined in. */
export function identityOf({ operation, type }: Reduction): Value {
  const half = 2 ** (bitsOf(type.scalar) - 1);
  const [least, most] = isFloat(type.scalar)
    ? [-Infinity, Infinity]
    : isSigned(type.scalar)
      ? [-half, half - 1]
      : [0, -1];
  return constant(type, { add: 0, or: 0, xor: 0, and: -1, min: most, max: least }[operation]);
}

function areApart(a: Access, b: Access): boolean {
  const [x, y] = [a.args[0], b.args[0]];
  return a.buffer !== b.buffer || (x.op === 'constant' && y.op === 'constant' && x.lanes[0] !== y.lanes[0]);
}

/** The atomics of a loop that go to one place, where nothing in the loop can tell if they are gathered first. */
export function findReductions(loop: For): Reduction[] {
  const inside = new Set<Instruction>();
  const used = new Set<Value>();
  const accesses: Access[] = [];
  walk(loop.blocks[0], (instruction) => {
    inside.add(instruction);
    for (const arg of instruction.args) used.add(arg);
    if ('buffer' in instruction) accesses.push(instruction);
  });
  const isBlind = (access: Access): access is Reduction =>
    access.op === 'atomic' && access.operation !== 'replace' && !used.has(access);
  const isFixed = (index: Value): boolean => (isResult(index) ? !inside.has(index) : index.op !== 'index');
  return accesses.filter(isBlind).filter(
    (atomic) =>
      atomic.buffer.space === 'field' &&
      isFixed(atomic.args[0]) &&
      // The largest i64 is not a JavaScript number.
      !(atomic.operation === 'min' && atomic.type.scalar === 'i64') &&
      accesses.every(
        (other) => areApart(atomic, other) || (isBlind(other) && other.operation === atomic.operation),
      ),
  );
}
