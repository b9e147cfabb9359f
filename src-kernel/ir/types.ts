export const scalars = ['bool', 'i8', 'u8', 'i16', 'u16', 'i32', 'u32', 'i64', 'u64', 'f32', 'f64'] as const;

/** In the order of promotion. */
export type Scalar = (typeof scalars)[number];

export const isFloat = (scalar: Scalar): boolean => scalar[0] === 'f';
export const isSigned = (scalar: Scalar): boolean => scalar[0] === 'i';
export const bitsOf = (scalar: Scalar): number => (scalar === 'bool' ? 32 : Number(scalar.slice(1)));

/** A scalar or a vector: all that the IR knows. Each exists once, so `===` compares them. */
export interface Primitive {
  readonly kind: 'primitive';
  readonly name: string;
  readonly scalar: Scalar;
  readonly lanes: number;
}

/** The longest vector that machines have. */
export const MAX_LANES = 4;
/** The longest vector that kernels have. */
export const MAX_COMPONENTS = 64;

function family(scalar: Scalar): Primitive[] {
  const prefix = scalar === 'f32' ? '' : bitsOf(scalar) === 32 ? scalar[0] : scalar;
  return indices(MAX_COMPONENTS).map((at) => ({
    kind: 'primitive',
    name: at === 0 ? scalar : `${prefix}vec${at + 1}`,
    scalar,
    lanes: at + 1,
  }));
}

const families = Object.fromEntries(scalars.map((scalar) => [scalar, family(scalar)]));

/** Whether back ends are given the type as it is. The others are taken apart first. */
export function isNative({ scalar, lanes }: Primitive): boolean {
  return bitsOf(scalar) === 32 ? lanes <= MAX_LANES : bitsOf(scalar) === 64 && lanes === 1;
}

/** The types that every kernel knows by name. */
export const primitives: readonly Primitive[] = Object.values(families)
  .flat()
  .filter((type) => bitsOf(type.scalar) === 32 && isNative(type));

export function primitive(scalar: Scalar, lanes: number = 1): Primitive {
  const type = families[scalar][lanes - 1];
  if (!type) throw new RangeError(`A vector has 1 to ${MAX_COMPONENTS} components, not ${lanes}.`);
  return type;
}

export const [f32, vec2, vec3, vec4] = families.f32;
export const [i32, ivec2, ivec3, ivec4] = families.i32;
export const [u32] = families.u32;
export const [bool] = families.bool;

/** The number with the fewest digits that reads back as the same f32. */
export function shortestF32(value: number): number {
  for (let digits = 1; digits <= 9; digits++) {
    const short = Number(value.toPrecision(digits));
    if (Math.fround(short) === value) return short;
  }
  return value;
}

/** The nearest number that `scalar` holds. Integers wrap, those of 64 bits only once they are emitted. */
export function represent(scalar: Scalar, value: number): number {
  if (scalar === 'f32') return Math.fround(value);
  if (scalar === 'f64') return value;
  if (scalar === 'bool') return Number(value !== 0);
  const spare = 32 - bitsOf(scalar);
  if (spare < 0) return Number.isFinite(value) ? Math.trunc(value) : 0;
  return isSigned(scalar) ? (value << spare) >> spare : (value << spare) >>> spare;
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
