import { primitive, type Primitive, type Scalar } from './ir/types';

/** Stored, and taken apart, row by row. */
export interface MatrixType {
  readonly kind: 'matrix';
  readonly name: string;
  readonly scalar: Scalar;
  readonly rows: number;
  readonly columns: number;
}

export interface StructType {
  readonly kind: 'struct';
  readonly name: string;
  readonly members: Readonly<Record<string, DataType>>;
}

/** What a field, a variable or a kernel argument can hold. In memory it is 4-byte words with no gaps. */
export type DataType = Primitive | MatrixType | StructType;

export function matrix(rows: number, columns: number = rows, scalar: Scalar = 'f32'): MatrixType {
  const size = rows === columns ? `${rows}` : `${rows}x${columns}`;
  return {
    kind: 'matrix',
    name: primitive(scalar, 2).name.replace('vec2', `mat${size}`),
    scalar,
    rows,
    columns,
  };
}

export const [mat2, mat3, mat4] = [matrix(2), matrix(3), matrix(4)];

/** From an array, the members are named 0, 1 and so on. */
export function struct(
  members: Readonly<Record<string, DataType>> | readonly DataType[],
  name?: string,
): StructType {
  const named = Object.fromEntries(Object.entries(members));
  return { kind: 'struct', name: name ?? `{ ${Object.keys(named).join(', ')} }`, members: named };
}

export function isDataType(value: object): value is DataType {
  if (!('kind' in value)) return false;
  if (value.kind === 'struct') return 'members' in value;
  return (value.kind === 'primitive' || value.kind === 'matrix') && 'scalar' in value;
}

/** The scalars and vectors that a type consists of, in the order of memory. */
export function partsOf(type: DataType): Primitive[] {
  if (type.kind === 'primitive') return [type];
  if (type.kind === 'struct') return Object.values(type.members).flatMap(partsOf);
  return new Array<Primitive>(type.rows).fill(primitive(type.scalar, type.columns));
}

export function wordsOf(type: DataType): number {
  return partsOf(type).reduce((sum, part) => sum + part.lanes, 0);
}

/** The first word of each member of a struct. */
export function offsetsOf(type: StructType): Record<string, number> {
  let words = 0;
  return Object.fromEntries(
    Object.entries(type.members).map(([name, member]) => [
      name,
      (words += wordsOf(member)) - wordsOf(member),
    ]),
  );
}

/** Equal for types that can stand for each other, whatever they are called. */
export function signature(type: DataType): string {
  if (type.kind !== 'struct') return type.name;
  return `{${Object.entries(type.members).map(([name, member]) => `${JSON.stringify(name)}:${signature(member)}`)}}`;
}
