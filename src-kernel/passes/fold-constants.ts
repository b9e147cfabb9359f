import { constant, type Builder } from '../ir/builder';
import type { Block, Compute, Constant, Value } from '../ir/instructions';
import { evaluate } from '../ir/operations';
import { rewrite } from '../ir/traverse';
import { bitsOf } from '../ir/types';
import { foldShuffle } from './fold-shuffle';

const isConstant = (value: Value): value is Constant => value.op === 'constant';

function is(value: Value, number: number): boolean {
  return isConstant(value) && value.lanes.every((lane) => lane === number);
}

export function evaluated({ operation, type, args }: Compute): Value | undefined {
  if (!args.every(isConstant) || [type, args[0].type].some(({ scalar }) => bitsOf(scalar) !== 32)) return;
  const operands = args.map((arg) => arg.lanes);
  const lanes = evaluate(operation, type, args[0].type.scalar, operands);
  // A JavaScript number does not keep the bits of a NaN.
  return operation === 'bitcast' && lanes.some(Number.isNaN) ? undefined : constant(type, lanes);
}

const commutative = new Set(['add', 'mul', 'and', 'or', 'xor', 'eq', 'ne']);

/** Identities of arithmetic. As on a GPU, `x * 0` is 0 whatever x is, and the sign of a zero is not kept. */
function simplified(instruction: Compute, builder: Builder): Value | undefined {
  const { operation, type, args } = instruction;
  if (commutative.has(operation) && isConstant(args[0])) args.reverse();
  const [a, b, c] = args;
  switch (operation) {
    case 'add': {
      if (is(b, 0)) return a;
      // Gathers the constant part of an index, which then costs nothing in an address.
      if (
        !['i32', 'u32'].includes(type.scalar) ||
        !isConstant(b) ||
        a.op !== 'compute' ||
        a.operation !== 'add'
      )
        return;
      const [base, offset] = a.args;
      if (!isConstant(offset)) return;
      return builder.compute(
        'add',
        base,
        constant(type, evaluate('add', type, type.scalar, [offset.lanes, b.lanes])),
      );
    }
    case 'sub':
    case 'xor':
    case 'shl':
    case 'shr':
      return is(b, 0) ? a : undefined;
    case 'mul':
      return is(b, 1) ? a : is(b, 0) ? b : undefined;
    case 'div':
      return is(b, 1) ? a : undefined;
    case 'and':
      return is(b, 0) ? b : a === b || (type.scalar === 'bool' && is(b, 1)) ? a : undefined;
    case 'or':
      return a === b || is(b, 0) ? a : type.scalar === 'bool' && is(b, 1) ? b : undefined;
    case 'neg':
    case 'not':
      return a.op === 'compute' && a.operation === operation ? a.args[0] : undefined;
    case 'select':
      return b === c || is(a, 1) ? b : is(a, 0) ? c : undefined;
    default:
      return undefined;
  }
}

/** Computes what is known at compile time, and keeps only the taken side of a known branch. */
export function foldConstants(root: Block): void {
  rewrite(root, (instruction, builder, descend) => {
    if (instruction.op === 'compute')
      return evaluated(instruction) ?? simplified(instruction, builder) ?? 'keep';
    if (instruction.op === 'shuffle') return foldShuffle(instruction, builder) ?? 'keep';
    if (instruction.op !== 'if' || !isConstant(instruction.args[0])) return 'keep';
    const taken = instruction.blocks[is(instruction.args[0], 1) ? 0 : 1];
    descend(taken);
    for (const nested of taken) builder.emit(nested);
    return 'drop';
  });
}
