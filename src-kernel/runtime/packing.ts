import { wordsOf, type DataType } from '../data-types';
import { fromBits, toBits } from '../ir/types';

/** A value on the host. A matrix is its rows, or their numbers end to end; a struct is an object or an array. */
export type HostValue = number | boolean | ArrayLike<HostValue> | object;

/** Writes `value` into `words` from `start`, and gives the word after it. `path` names it in errors. */
export function packInto(
  words: Uint32Array,
  start: number,
  type: DataType,
  value: unknown,
  path: string,
): number {
  if (type.kind === 'struct') {
    if (typeof value !== 'object' || value === null)
      throw new TypeError(`'${path}' must be an object, ${type.name}.`);
    let next = start;
    for (const name in type.members) {
      next = packInto(
        words,
        next,
        type.members[name],
        (value as Record<string, unknown>)[name],
        `${path}.${name}`,
      );
    }
    return next;
  }
  const numbers =
    typeof value === 'object' && value ? Array.from(value as ArrayLike<unknown>).flat() : [value];
  const count = type.kind === 'matrix' ? type.rows * type.columns : type.lanes;
  if (
    numbers.length !== count ||
    !numbers.every((item) => typeof item === 'number' || typeof item === 'boolean')
  ) {
    throw new TypeError(`'${path}' must be ${type.name}, and is ${JSON.stringify(value)}.`);
  }
  numbers.forEach((item, at) => (words[start + at] = toBits(type.scalar, Number(item))));
  return start + count;
}

/** The words of a list of values, as `Field.write` takes them. */
export function pack(type: DataType, values: readonly HostValue[]): Uint32Array {
  const words = new Uint32Array(values.length * wordsOf(type));
  values.reduce<number>((start, value, at) => packInto(words, start, type, value, `[${at}]`), 0);
  return words;
}

/** The values in what `Field.read` gave. Vectors are arrays, matrices arrays of rows, and structs objects. */
export function unpack<T = unknown>(type: DataType, bytes: ArrayBuffer): T[] {
  const words = new Uint32Array(bytes);
  let next = 0;
  const take = (part: DataType): unknown => {
    if (part.kind === 'struct') {
      return Object.fromEntries(Object.entries(part.members).map(([name, member]) => [name, take(member)]));
    }
    const row = (length: number): number[] =>
      Array.from({ length }, () => fromBits(part.scalar, words[next++]));
    if (part.kind === 'matrix') return Array.from({ length: part.rows }, () => row(part.columns));
    return part.lanes === 1 ? row(1)[0] : row(part.lanes);
  };
  return Array.from({ length: words.length / wordsOf(type) }, () => take(type) as T);
}
