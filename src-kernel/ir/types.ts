export type Scalar = 'f32' | 'i32' | 'u32' | 'bool';

/** A scalar or a short vector: all that the IR knows. Each exists once, so `===` compares them. */
export interface Primitive {
  readonly kind: 'primitive';
  readonly name: string;
  readonly scalar: Scalar;
  readonly lanes: number;
}

export const MAX_LANES = 4;

function family(scalar: Scalar, prefix: string): Primitive[] {
  return [1, 2, 3, 4].map((lanes) => ({
    kind: 'primitive',
    name: lanes === 1 ? scalar : `${prefix}vec${lanes}`,
    scalar,
    lanes,
  }));
}

const families: Record<Scalar, Primitive[]> = {
  f32: family('f32', ''),
  i32: family('i32', 'i'),
  u32: family('u32', 'u'),
  bool: family('bool', 'b'),
};

export const primitives: readonly Primitive[] = Object.values(families).flat();

export function primitive(scalar: Scalar, lanes: number = 1): Primitive {
  const type = families[scalar][lanes - 1];
  if (!type) throw new RangeError(`A vector has 1 to ${MAX_LANES} lanes, not ${lanes}.`);
  return type;
}

export const [f32, vec2, vec3, vec4] = families.f32;
export const [i32, ivec2, ivec3, ivec4] = families.i32;
export const [u32, uvec2, uvec3, uvec4] = families.u32;
export const [bool] = families.bool;

/** The nearest number that `scalar` holds. Integers wrap, and booleans are 0 and 1. */
export function represent(scalar: Scalar, value: number): number {
  if (scalar === 'f32') return Math.fround(value);
  if (scalar === 'i32') return value | 0;
  return scalar === 'u32' ? value >>> 0 : Number(value !== 0);
}

const cell = new DataView(new ArrayBuffer(4));

export function toBits(scalar: Scalar, value: number): number {
  if (scalar !== 'f32') return value >>> 0;
  cell.setFloat32(0, value);
  return cell.getUint32(0);
}

export function fromBits(scalar: Scalar, bits: number): number {
  if (scalar !== 'f32') return represent(scalar, bits);
  cell.setUint32(0, bits);
  return cell.getFloat32(0);
}

/** 0, 1, ..., count - 1. */
export function indices(count: number): number[] {
  return Array.from({ length: count }, (_, index) => index);
}
