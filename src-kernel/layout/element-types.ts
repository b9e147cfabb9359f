import { matrix, struct, type DataType } from '../data-types';
import { isFloat, MAX_COMPONENTS, primitive, scalars, type Scalar } from '../ir/types';

export type NumberType = Exclude<Scalar, 'bool'>;

/** A number that is stored in few bits, and computed with as `compute`. */
export interface QuantType {
  readonly kind: 'quant';
  readonly form: 'int' | 'fixed' | 'float';
  /** With the sign, and without the exponent. */
  readonly digits: number;
  readonly exponentBits: number;
  readonly signed: boolean;
  readonly scale: number;
  readonly compute: NumberType;
}

export type ScalarType = NumberType | QuantType;

/** A vector or a matrix. */
export interface TensorType {
  readonly kind: 'tensor';
  readonly of: ScalarType;
  readonly shape: readonly number[];
}

export interface RecordType {
  readonly kind: 'record';
  readonly members: Readonly<Record<string, ElementType>>;
}

/** What a field of `moraine/kernel` holds. */
export type ElementType = ScalarType | TensorType | RecordType;

export const product = (sizes: readonly number[]): number => sizes.reduce((a, b) => a * b, 1);

function isNumberType(value: unknown): value is NumberType {
  return value !== 'bool' && scalars.includes(value as Scalar);
}

export function isElementType(value: unknown): value is ElementType {
  if (typeof value !== 'object' || value === null) return isNumberType(value);
  const { kind } = value as { kind?: unknown };
  return (
    (kind === 'quant' && 'digits' in value) ||
    (kind === 'tensor' && 'of' in value) ||
    (kind === 'record' && 'members' in value)
  );
}

export function checkedType(value: unknown): ElementType {
  if (isElementType(value)) return value;
  throw new TypeError(`Expected a type, such as ti.f32 or ti.types.vector(ti.f32, 3), not ${String(value)}.`);
}

export const isRecord = (type: ElementType): type is RecordType =>
  typeof type === 'object' && type.kind === 'record';
export const isTensor = (type: ElementType): type is TensorType =>
  typeof type === 'object' && type.kind === 'tensor';

export function requireWithin(what: string, value: number, least: number, most: number): void {
  if (!Number.isInteger(value) || value < least || value > most)
    throw new RangeError(`${what} must be a whole number from ${least} to ${most}, not ${value}.`);
}

export function tensor(of: ScalarType, ...shape: number[]): TensorType {
  if (isRecord(checkedType(of)) || isTensor(of)) throw new TypeError('A vector or a matrix holds numbers.');
  for (const size of shape) requireWithin('A side of a vector or a matrix', size, 1, MAX_COMPONENTS);
  return { kind: 'tensor', of, shape };
}

export function record(members: RecordType['members']): RecordType {
  if (Object.values(members).map(checkedType).length === 0) throw new TypeError('A struct needs a member.');
  return { kind: 'record', members: { ...members } };
}

function quantized(type: Omit<QuantType, 'kind'>): QuantType {
  if (!isNumberType(type.compute) || isFloat(type.compute) === (type.form === 'int'))
    throw new TypeError(`A quantized ${type.form} cannot be computed with as ${type.compute}.`);
  return { kind: 'quant', ...type };
}

interface QuantOptions {
  readonly signed?: boolean;
  readonly compute?: NumberType;
}

export const quant = {
  int({ bits, signed = true, compute = signed ? 'i32' : 'u32' }: QuantOptions & { bits: number }): QuantType {
    requireWithin(
      `The bits of an integer that is computed with as ${compute}`,
      bits,
      1,
      Number(compute.slice(1)),
    );
    return quantized({ form: 'int', digits: bits, exponentBits: 0, signed, scale: 1, compute });
  },

  fixed({
    bits,
    signed = true,
    maxValue = 1,
    scale,
    compute = 'f32',
  }: QuantOptions & { bits: number; maxValue?: number; scale?: number }): QuantType {
    requireWithin('The bits of a fixed-point number', bits, 1, compute === 'f64' ? 64 : 32);
    scale ??= maxValue / 2 ** (bits - Number(signed));
    if (!(scale > 0 && scale < Infinity))
      throw new RangeError(`The scale of a fixed-point number must be positive, not ${scale}.`);
    return quantized({ form: 'fixed', digits: bits, exponentBits: 0, signed, scale, compute });
  },

  /** `frac` counts the sign. */
  float({
    exp,
    frac,
    signed = true,
    compute = 'f32',
  }: QuantOptions & { exp: number; frac: number }): QuantType {
    requireWithin('The bits of an exponent', exp, 2, compute === 'f64' ? 11 : 8);
    requireWithin(
      'The bits of a fraction',
      frac,
      1 + Number(signed),
      (compute === 'f64' ? 52 : 23) + Number(signed),
    );
    return quantized({ form: 'float', digits: frac, exponentBits: exp, signed, scale: 1, compute });
  },
};

export const computeType = (type: ScalarType): NumberType => (typeof type === 'string' ? type : type.compute);

/** The type of each number of an element, in order. */
export function scalarsOf(type: ElementType): ScalarType[] {
  if (isRecord(type)) return Object.values(type.members).flatMap(scalarsOf);
  return isTensor(type) ? new Array<ScalarType>(product(type.shape)).fill(type.of) : [type];
}

/** An element as kernels see it. */
export function dataTypeOf(type: ElementType): DataType {
  if (isRecord(type))
    return struct(
      Object.fromEntries(Object.entries(type.members).map(([name, member]) => [name, dataTypeOf(member)])),
    );
  if (!isTensor(type)) return primitive(computeType(type));
  const [rows, columns] = type.shape;
  return columns ? matrix(rows, columns, computeType(type.of)) : primitive(computeType(type.of), rows);
}
