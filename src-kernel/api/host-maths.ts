/** The library's maths for use outside kernels, on numbers, arrays and arrays of rows. */
import { fromBits, indices, toBits } from '../ir/types';

type Tensor = number | readonly Tensor[];
type Vector = readonly number[];
type Matrix = readonly Vector[];

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- the result has the shape of an operand
function broadcast(operation: (a: number, b: number) => number): (a: Tensor, b: Tensor) => any {
  const apply = (a: Tensor, b: Tensor): Tensor => {
    if (typeof a === 'number')
      return typeof b === 'number' ? operation(a, b) : b.map((item) => apply(a, item));
    if (typeof b !== 'number' && a.length !== b.length)
      throw new RangeError(`Cannot combine arrays of ${a.length} and ${b.length}.`);
    return a.map((item, at) => apply(item, typeof b === 'number' ? b : b[at]));
  };
  return apply;
}

function each(operation: (a: number) => number): <T extends Tensor>(a: T) => T {
  return (a) => broadcast(operation)(a, 0);
}

export const add = broadcast((a, b) => a + b);
export const sub = broadcast((a, b) => a - b);
export const mul = broadcast((a, b) => a * b);
export const div = broadcast((a, b) => a / b);
export const neg = each((a) => -a);
export const not = each((a) => ~a);
export const rsqrt = each((a) => 1 / Math.sqrt(a));
export const bitcast_i32 = each((a) => toBits('f32', a) | 0);
export const bitcast_f32 = each((a) => fromBits('f32', a));

export const range = (count: number): number[] => indices(count);

export function ndrange(...sizes: number[]): number[][] {
  return sizes.reduce<number[][]>(
    (heads, size) => heads.flatMap((head) => indices(size).map((last) => [...head, last])),
    [[]],
  );
}

export const dot = (a: Vector, b: Vector): number => a.reduce((sum, item, at) => sum + item * b[at], 0);
export const normSqr = (v: Vector): number => dot(v, v);
export const norm = (v: Vector): number => Math.sqrt(normSqr(v));
export const normalized = (v: Vector): number[] => div(v, norm(v));

export function cross(a: Vector, b: Vector): number[] {
  return [1, 2, 0].map((i) => a[i] * b[(i + 1) % 3] - a[(i + 1) % 3] * b[i]);
}

export const transpose = (m: Matrix): number[][] => m[0].map((_, column) => m.map((row) => row[column]));

export function matmul(a: Matrix, b: Vector): number[];
export function matmul(a: Matrix, b: Matrix): number[][];
export function matmul(a: Matrix, b: Vector | Matrix): number[] | number[][] {
  if (typeof b[0] === 'number') return a.map((row) => dot(row, b as Vector));
  const columns = transpose(b as Matrix);
  return a.map((row) => matmul(columns, row));
}

function cofactor(m: Matrix, row: number, column: number): number {
  const minor = m.toSpliced(row, 1).map((items) => items.toSpliced(column, 1));
  return (-1) ** (row + column) * determinant(minor);
}

export function determinant(m: Matrix): number {
  return m.length === 0 ? 1 : m[0].reduce((sum, item, column) => sum + item * cofactor(m, 0, column), 0);
}

export function inverse(m: Matrix): number[][] {
  return div(
    m.map((items, row) => items.map((_, column) => cofactor(m, column, row))),
    determinant(m),
  );
}

export const mergeStructs = <A, B>(a: A, b: B): A & B => ({ ...a, ...b });
export const stopGradient = <T>(value: T): T => value;
export const differentiateAs = <T>(value: T, _other: () => T): T => value;
export const Static = <T>(value: T): T => value;
