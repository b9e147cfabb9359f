import type { Atomic } from '../../ir/instructions';
import type { Operation } from '../../ir/operations';
import { bitsOf, isFloat, isSigned, type Scalar } from '../../ir/types';
import { unsigned } from './encoding';

const simd = (code: number): number[] => [0xfd, ...unsigned(code)];

export const op = {
  block: [0x02, 0x40],
  loop: [0x03, 0x40],
  if: [0x04, 0x40],
  else: [0x05],
  end: [0x0b],
  brIf: [0x0d],
  select: [0x1b],
  localGet: [0x20],
  localSet: [0x21],
  localTee: [0x22],
  i32Const: [0x41],
  i64Const: [0x42],
  f32Const: [0x43],
  f64Const: [0x44],
  i32Eqz: [0x45],
  i32Eq: [0x46],
  i32Ne: [0x47],
  i32Less: [0x48],
  i32Add: [0x6a],
  i32Sub: [0x6b],
  i32Mul: [0x6c],
  i32And: [0x71],
  atomicLoad: [0xfe, 0x10],
  compareExchange: [0xfe, 0x48],
  v128Load: simd(0x00),
  load32Splat: simd(0x09),
  v128Store: simd(0x0b),
  v128Const: simd(0x0c),
  shuffle: simd(0x0d),
  i32Splat: simd(0x11),
  f32Splat: simd(0x13),
  i32Extract: simd(0x1b),
  i32Replace: simd(0x1c),
  f32Extract: simd(0x1f),
  f32Replace: simd(0x20),
  bitSelect: simd(0x52),
  load32Lane: simd(0x56),
  store32Lane: simd(0x5a),
  store64Lane: simd(0x5b),
  load64Zero: simd(0x5d),
  bitmask: simd(0xa4),
} as const;

export const atomicOpcodes: Partial<Record<Atomic['operation'], readonly number[]>> = {
  replace: op.compareExchange,
  add: [0xfe, 0x1e],
  and: [0xfe, 0x2c],
  or: [0xfe, 0x33],
  xor: [0xfe, 0x3a],
};

type Table = Partial<Record<Operation, number>>;

const scalarBits: Table = { and: 0x71, or: 0x72, xor: 0x73, eq: 0x46, ne: 0x47 };
const scalarWhole: Table = { ...scalarBits, add: 0x6a, sub: 0x6b, mul: 0x6c, shl: 0x74 };
// prettier-ignore
const long: Table = { eq: 0x51, ne: 0x52, add: 0x7c, sub: 0x7d, mul: 0x7e, and: 0x83, or: 0x84, xor: 0x85, shl: 0x86 };
// prettier-ignore
const scalars: Partial<Record<Scalar, Table>> = {
  f64: { eq: 0x61, ne: 0x62, lt: 0x63, le: 0x65, abs: 0x99, neg: 0x9a, ceil: 0x9b, floor: 0x9c, trunc: 0x9d,
    round: 0x9e, sqrt: 0x9f, add: 0xa0, sub: 0xa1, mul: 0xa2, div: 0xa3 },
  i64: { ...long, lt: 0x53, le: 0x57, div: 0x7f, rem: 0x81, shr: 0x87 },
  u64: { ...long, lt: 0x54, le: 0x58, div: 0x80, rem: 0x82, shr: 0x88 },
  f32: { eq: 0x5b, ne: 0x5c, lt: 0x5d, le: 0x5f, abs: 0x8b, neg: 0x8c, ceil: 0x8d, floor: 0x8e, trunc: 0x8f,
    round: 0x90, sqrt: 0x91, add: 0x92, sub: 0x93, mul: 0x94, div: 0x95 },
  i32: { ...scalarWhole, lt: 0x48, le: 0x4c, div: 0x6d, rem: 0x6f, shr: 0x75 },
  u32: { ...scalarWhole, lt: 0x49, le: 0x4d, div: 0x6e, rem: 0x70, shr: 0x76 },
  bool: { ...scalarBits, not: 0x45 },
};

const vectorBits: Table = { not: 0x4d, and: 0x4e, or: 0x50, xor: 0x51, eq: 0x37, ne: 0x38 };
const vectorWhole: Table = { ...vectorBits, neg: 0xa1, shl: 0xab, add: 0xae, sub: 0xb1, mul: 0xb5 };
// prettier-ignore
const vectors: Partial<Record<Scalar, Table>> = {
  f32: { eq: 0x41, ne: 0x42, lt: 0x43, le: 0x45, ceil: 0x67, floor: 0x68, trunc: 0x69, round: 0x6a, abs: 0xe0,
    neg: 0xe1, sqrt: 0xe3, add: 0xe4, sub: 0xe5, mul: 0xe6, div: 0xe7, min: 0xea, max: 0xeb },
  i32: { ...vectorWhole, lt: 0x39, le: 0x3d, abs: 0xa0, shr: 0xac, min: 0xb6, max: 0xb8 },
  u32: { ...vectorWhole, lt: 0x3a, le: 0x3e, shr: 0xad, min: 0xb7, max: 0xb9 },
  bool: vectorBits,
};

/** The one instruction that does an operation, if there is one. */
export function opcode(operation: Operation, scalar: Scalar, isVector: boolean): number[] | undefined {
  const code = (isVector ? vectors : scalars)[scalar]?.[operation];
  return code === undefined ? undefined : isVector ? simd(code) : [code];
}

/** WebAssembly lists many instructions in the order i32, i64, f32, f64. */
const place = (scalar: Scalar): number => 2 * Number(isFloat(scalar)) + Number(bitsOf(scalar) === 64);

export const scalarLoad = (scalar: Scalar): number[] => [0x28 + place(scalar)];
export const scalarStore = (scalar: Scalar): number[] => [0x36 + place(scalar)];

export function reinterpretation(from: Scalar, to: Scalar): number[] {
  return isFloat(from) === isFloat(to) ? [] : [0xbc + place(to)];
}

export function conversion(from: Scalar, to: Scalar, isVector: boolean): number[] {
  if (place(from) === place(to)) return [];
  const [fromLong, toLong] = [from, to].map((scalar) => Number(bitsOf(scalar) === 64));
  if (isFloat(from) && isFloat(to)) return [toLong ? 0xbb : 0xb6];
  const unsignedly = Number(!isSigned(isFloat(from) ? to : from));
  if (isFloat(from))
    return isVector ? simd(0xf8 + unsignedly) : [0xfc, 4 * toLong + 2 * fromLong + unsignedly];
  if (isFloat(to))
    return isVector ? simd(0xfa + unsignedly) : [0xb2 + 5 * toLong + 2 * fromLong + unsignedly];
  return [toLong ? 0xac + unsignedly : 0xa7];
}
