import { fromBits, isSigned, primitive, represent, toBits, type Primitive, type Scalar } from './types';

type Meaning = (scalar: Scalar, a: number, b: number, c: number) => number;

function roundToEven(value: number): number {
  const rounded = Math.round(value);
  return rounded - value === 0.5 && rounded % 2 !== 0 ? rounded - 1 : rounded;
}

/** What each operation means on one lane, given the scalar type of its first operand. */
const laneWise = {
  add: (_, a, b) => a + b,
  sub: (_, a, b) => a - b,
  mul: (scalar, a, b) => (scalar === 'f32' ? a * b : Math.imul(a, b)),
  // Integer division by zero follows WGSL, so that no kernel can trap.
  div: (scalar, a, b) => (scalar === 'f32' ? a / b : b === 0 ? a : Math.trunc(a / b)),
  rem: (_, a, b) => (b === 0 ? 0 : a % b),
  neg: (_, a) => -a,
  abs: (_, a) => Math.abs(a),
  // A NaN in the first operand passes through, and one in the second does not: one machine instruction.
  min: (_, a, b) => (b < a ? b : a),
  max: (_, a, b) => (a < b ? b : a),
  floor: (_, a) => Math.floor(a),
  ceil: (_, a) => Math.ceil(a),
  trunc: (_, a) => Math.trunc(a),
  round: (_, a) => roundToEven(a),
  sqrt: (_, a) => Math.sqrt(a),
  exp: (_, a) => Math.exp(a),
  log: (_, a) => Math.log(a),
  sin: (_, a) => Math.sin(a),
  cos: (_, a) => Math.cos(a),
  atan2: (_, a, b) => Math.atan2(a, b),
  and: (_, a, b) => a & b,
  or: (_, a, b) => a | b,
  xor: (_, a, b) => a ^ b,
  not: (scalar, a) => (scalar === 'bool' ? 1 - a : ~a),
  shl: (_, a, b) => a << b,
  shr: (scalar, a, b) => (isSigned(scalar) ? a >> b : a >>> b),
  eq: (_, a, b) => Number(a === b),
  ne: (_, a, b) => Number(a !== b),
  lt: (_, a, b) => Number(a < b),
  le: (_, a, b) => Number(a <= b),
  select: (_, condition, a, b) => (condition ? a : b),
  // These two exist only until a kernel is differentiated. This has the derivative of its second operand.
  deriveAs: (_, a) => a,
  // And all that is computed from this is differentiated as if it had been the second.
  deriveAt: (_, a) => a,
} satisfies Record<string, Meaning>;

export type Operation = keyof typeof laneWise | 'convert' | 'bitcast' | 'any' | 'all';

const comparisons: ReadonlySet<Operation> = new Set(['eq', 'ne', 'lt', 'le']);

/** The type that an operation yields. `convert` and `bitcast` are told theirs instead. */
export function resultType(operation: Operation, operands: readonly Primitive[]): Primitive {
  if (operation === 'any' || operation === 'all') return primitive('bool');
  if (comparisons.has(operation)) return primitive('bool', operands[0].lanes);
  return operands[operation === 'select' ? 1 : 0];
}

function convert(from: Scalar, to: Scalar, value: number): number {
  if (from !== 'f32' || to === 'f32') return value;
  const [least, most] = isSigned(to) ? [-(2 ** 31), 2 ** 31 - 1] : [0, 2 ** 32 - 1];
  return Math.min(Math.max(Math.trunc(value), least), most);
}

/** The result of an operation on known operands, lane by lane. `from` is the first operand's scalar. */
export function evaluate(
  operation: Operation,
  type: Primitive,
  from: Scalar,
  [a, b = a, c = a]: readonly (readonly number[])[],
): number[] {
  if (operation === 'any') return [Number(a.some(Boolean))];
  if (operation === 'all') return [Number(a.every(Boolean))];
  return a.map((value, lane) => {
    if (operation === 'bitcast') return fromBits(type.scalar, toBits(from, value));
    if (operation === 'convert') return represent(type.scalar, convert(from, type.scalar, value));
    return represent(type.scalar, laneWise[operation](from, value, b[lane], c[lane]));
  });
}
