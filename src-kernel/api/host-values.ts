/** Elements as JavaScript has them: numbers, arrays, arrays of rows and objects. A 64-bit integer is a bigint. */
import type { DataType } from '../data-types';
import { indices } from '../ir/types';
import {
  isRecord,
  isTensor,
  record,
  tensor,
  type ElementType,
  type NumberType,
} from '../layout/element-types';

export type HostNumber = number | bigint;

// prettier-ignore
export const arrayTypes = {
  i8: Int8Array, u8: Uint8Array, i16: Int16Array, u16: Uint16Array, i32: Int32Array, u32: Uint32Array,
  i64: BigInt64Array, u64: BigUint64Array, f32: Float32Array, f64: Float64Array,
} as const;

export type TypedArray = InstanceType<(typeof arrayTypes)[NumberType]>;

export function numberTypeOf(array: unknown): NumberType | undefined {
  if (array instanceof Uint8ClampedArray) return 'u8';
  return (Object.keys(arrayTypes) as NumberType[]).find((type) => array instanceof arrayTypes[type]);
}

/** A copy, so that the caller may go on to change its own. */
export function typedArray(type: NumberType, values: ArrayLike<HostNumber>): TypedArray {
  const isLong = type === 'i64' || type === 'u64';
  const isReady = ArrayBuffer.isView(values) && isLong === (typeof values[0] === 'bigint');
  const convert = (value: HostNumber): HostNumber =>
    !isLong ? Number(value) : typeof value === 'bigint' ? value : BigInt(Math.trunc(value));
  return new arrayTypes[type]((isReady ? values : Array.from(values, convert)) as never);
}

export function elementTypeOf(type: DataType): ElementType {
  if (type.kind === 'struct')
    return record(
      Object.fromEntries(Object.entries(type.members).map(([name, member]) => [name, elementTypeOf(member)])),
    );
  const of = type.scalar === 'bool' ? 'i32' : type.scalar;
  return type.kind === 'matrix'
    ? tensor(of, type.rows, type.columns)
    : type.lanes > 1
      ? tensor(of, type.lanes)
      : of;
}

const shown = (value: unknown): string =>
  Array.isArray(value) ? `an array of ${value.length}` : String(value);

/** Calls `visit` with each item of nested arrays of a shape. `path` names them in errors. */
export function forEachItem(
  value: unknown,
  shape: readonly number[],
  path: string,
  visit: (item: unknown) => void,
): void {
  if (shape.length === 0) return visit(value);
  const items = value as ArrayLike<unknown>;
  if (typeof value !== 'object' || items?.length !== shape[0])
    throw new TypeError(`${path} needs an array of ${shape[0]}, not ${shown(value)}.`);
  const inner = shape.slice(1);
  for (let at = 0; at < items.length; at++) forEachItem(items[at], inner, path, visit);
}

/** Appends an element's numbers. */
export function flatten(
  type: ElementType,
  value: unknown,
  path: string,
  into: HostNumber[] = [],
): HostNumber[] {
  if (isRecord(type)) {
    for (const name in type.members)
      flatten(type.members[name], (value as Record<string, unknown>)?.[name], `${path}.${name}`, into);
  } else if (isTensor(type)) {
    forEachItem(value, type.shape, path, (item) => flatten(type.of, item, path, into));
  } else if (typeof value === 'number' || typeof value === 'bigint' || typeof value === 'boolean') {
    into.push(typeof value === 'boolean' ? Number(value) : value);
  } else {
    throw new TypeError(`${path} needs a number, not ${shown(value)}.`);
  }
  return into;
}

export function nested(shape: readonly number[], next: () => unknown): unknown {
  if (shape.length === 0) return next();
  const inner = shape.slice(1);
  return indices(shape[0]).map(() => nested(inner, next));
}

export function assemble(type: ElementType, next: () => HostNumber): unknown {
  if (isRecord(type))
    return Object.fromEntries(
      Object.entries(type.members).map(([name, member]) => [name, assemble(member, next)]),
    );
  return nested(isTensor(type) ? type.shape : [], next);
}
