import type { Argument, Compute, Constant, Shuffle, Value } from '../../ir/instructions';
import type { Operation } from '../../ir/operations';
import { indices, primitive, shortestF32, toBits, type Primitive, type Scalar } from '../../ir/types';

export const LETTERS = 'xyzw';

export function typeName({ scalar, lanes }: Primitive): string {
  return lanes === 1 ? scalar : `vec${lanes}<${scalar}>`;
}

export function reinterpret(text: string, from: Scalar, to: Primitive): string {
  return from === to.scalar ? text : `bitcast<${typeName(to)}>(${text})`;
}

export function assemble(type: Primitive, lanes: readonly string[]): string {
  if (type.lanes === 1) return lanes[0];
  return `${typeName(type)}(${new Set(lanes).size === 1 ? lanes[0] : lanes.join(', ')})`;
}

function scalarLiteral(scalar: Scalar, value: number): string {
  if (scalar === 'bool') return String(value !== 0);
  if (scalar === 'u32') return `${value}u`;
  if (scalar === 'i32') return value < 0 ? `i32(${value})` : `${value}i`;
  // An infinity or a NaN may not be a constant expression.
  if (!Number.isFinite(value)) return `bitcast<f32>(${toBits('f32', value)}u | zero)`;
  // WGSL refuses a literal above the largest f32, even one that would round to it.
  const short = Math.abs(value) > 1e38 ? value : shortestF32(value);
  return value < 0 ? `(${short}f)` : `${short}f`;
}

export function constantText({ type, lanes }: Constant): string {
  return assemble(
    type,
    lanes.map((lane) => scalarLiteral(type.scalar, lane)),
  );
}

export function argumentText({ type, slot }: Argument): string {
  const words = indices(type.lanes).map(
    (lane) => `args[${(slot + lane) >> 2}].${LETTERS[(slot + lane) & 3]}`,
  );
  return reinterpret(assemble(primitive('u32', type.lanes), words), 'u32', type);
}

export function shuffleText({ type, args, picks }: Shuffle, operands: readonly string[]): string {
  if (args.length === 1 && args[0].type.lanes > 1)
    return `${operands[0]}.${picks.map(([, lane]) => LETTERS[lane]).join('')}`;
  return assemble(
    type,
    picks.map(([arg, lane]) => operands[arg] + (args[arg].type.lanes > 1 ? `.${LETTERS[lane]}` : '')),
  );
}

// prettier-ignore
const infix: Partial<Record<Operation, string>> = {
  add: '+', sub: '-', mul: '*', div: '/', rem: '%', and: '&', or: '|', xor: '^', eq: '==', ne: '!=', lt: '<', le: '<=',
};

export function operationText(
  operation: Operation,
  type: Primitive,
  from: Scalar,
  [a, b, c]: readonly string[],
): string {
  const amounts = typeName(primitive('u32', type.lanes));
  switch (operation) {
    case 'select':
      return `select(${c}, ${b}, ${a})`;
    case 'convert':
      return `${typeName(type)}(${a})`;
    case 'bitcast':
      return reinterpret(a, from, type);
    case 'neg':
      return from === 'u32' ? `0u - ${a}` : `-${a}`;
    case 'not':
      return from === 'bool' ? `!${a}` : `~${a}`;
    case 'shl':
    case 'shr':
      return `${a} ${operation === 'shl' ? '<<' : '>>'} (bitcast<${amounts}>(${b}) & ${amounts}(31u))`;
    default:
      if (operation === 'xor' && from === 'bool') return `${a} != ${b}`;
      return infix[operation] ? `${a} ${infix[operation]} ${b}` : `${operation}(${b ? `${a}, ${b}` : a})`;
  }
}

/** Whether WGSL might work an operation out as it compiles, and refuse an overflow or a division by zero. */
export function needsRunTimeOperands({ operation, args }: Compute): boolean {
  const isZero = (arg: Value): boolean => arg.op === 'constant' && arg.lanes.includes(0);
  return (
    args.every((arg) => arg.op === 'constant') ||
    ((operation === 'div' || operation === 'rem') && isZero(args[1]))
  );
}
