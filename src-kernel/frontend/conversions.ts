import { matrix, partsOf, signature, struct, type DataType, type MatrixType } from '../data-types';
import { constant } from '../ir/builder';
import type { Value } from '../ir/instructions';
import {
  bitsOf,
  bool,
  i32,
  isFloat,
  MAX_COMPONENTS,
  primitive,
  scalars,
  type Primitive,
  type Scalar,
} from '../ir/types';
import type { Context } from './context';
import { read } from './places';
import { data, describe, type Data, type Term } from './terms';

/** A scalar, a vector or a matrix. */
export interface Numeric extends Data {
  readonly type: Primitive | MatrixType;
}

/** The term's present value: a place is read, and all else stands. */
export function current(context: Context, term: Term): Term {
  return term.kind === 'place' ? read(context, term) : term;
}

export function withScalar(type: Primitive | MatrixType, scalar: Scalar): Primitive | MatrixType {
  return type.kind === 'matrix' ? matrix(type.rows, type.columns, scalar) : primitive(scalar, type.lanes);
}

/** A struct's members, or an object's. */
export function membersOf(term: Term): ReadonlyMap<string, Term> | undefined {
  if (term.kind === 'record') return term.members;
  if (term.kind === 'host') return term.members?.();
  if ((term.kind !== 'data' && term.kind !== 'place') || term.type.kind !== 'struct') return undefined;
  let end = 0;
  return new Map(
    Object.entries(term.type.members).map(([name, type]): [string, Term] => {
      const start = end;
      end += partsOf(type).length;
      if (term.kind === 'data') return [name, { kind: 'data', type, parts: term.parts.slice(start, end) }];
      return [name, { kind: 'place', type, cells: term.cells.slice(start, end) }];
    }),
  );
}

function listToData(context: Context, items: readonly Term[]): Data {
  if (items.length < 1 || items.length > MAX_COMPONENTS) {
    context.fail(`A vector has up to ${MAX_COMPONENTS} components, and this array has ${items.length}.`);
  }
  const rows = unify(context, items);
  const { type } = rows[0];
  if (type.kind === 'matrix') return context.fail('An array of matrices cannot be a value. Use array().');
  const parts = rows.map((row) => row.parts[0]);
  if (type.lanes === 1) return data(context.builder.concatenate(parts));
  return { kind: 'data', type: matrix(rows.length, type.lanes, type.scalar), parts };
}

export function toData(context: Context, term: Term): Data {
  switch (term.kind) {
    case 'data':
      return term;
    case 'place':
      return read(context, term);
    case 'number': {
      const long = context.dialect?.has64Bits && (term.value >= 2 ** 32 || term.value < -(2 ** 31));
      const scalar = !term.integer ? 'f32' : long ? 'i64' : term.value >= 2 ** 31 ? 'u32' : 'i32';
      return data(constant(primitive(scalar), term.value));
    }
    case 'list':
      return listToData(context, term.items);
    case 'record': {
      const members = [...term.members].map(([name, member]) => [name, toData(context, member)] as const);
      const type = struct(Object.fromEntries(members.map(([name, member]) => [name, member.type])));
      return coerce(context, { kind: 'record', members: new Map(members) }, type);
    }
    default:
      if (term.kind === 'host' && term.members)
        return toData(context, { kind: 'record', members: term.members() });
      if (term.kind === 'literal' && typeof term.value === 'boolean')
        return data(constant(bool, Number(term.value)));
      return context.fail(`Expected a value, but this is ${describe(term)}.`);
  }
}

export function toNumeric(context: Context, term: Term): Numeric {
  const value = toData(context, term);
  if (value.type.kind === 'struct')
    context.fail(`Expected a number, a vector or a matrix, not ${describe(term)}.`);
  return value as Numeric;
}

/** Converts every component, whatever is lost. */
export function cast(context: Context, term: Term, scalar: Scalar): Numeric {
  if (term.kind === 'number' && (term.integer || isFloat(scalar))) {
    return data(constant(primitive(scalar), term.value)) as Numeric;
  }
  // Each number of an array keeps all its digits.
  if (term.kind === 'list' && bitsOf(scalar) === 64)
    return listToData(
      context,
      term.items.map((item) => cast(context, item, scalar)),
    ) as Numeric;
  const { type, parts } = toNumeric(context, term);
  const converted = parts.map((part) => context.builder.convert(part, scalar));
  return { kind: 'data', type: withScalar(type, scalar), parts: converted };
}

function losesPrecision(term: Term, from: Scalar, to: Scalar): boolean {
  if (term.kind === 'list') return term.items.some((item) => losesPrecision(item, from, to));
  if (term.kind === 'number') return !isFloat(to) && !Number.isInteger(term.value);
  if (isFloat(from) !== isFloat(to)) return isFloat(from);
  return from !== 'bool' && bitsOf(to) < bitsOf(from);
}

/** Converts as an assignment does: integers become floats and scalars fill vectors, but nothing is cut off. */
export function coerce(context: Context, term: Term, type: DataType): Data {
  const mismatch = (advice: string = ''): never =>
    context.fail(`Expected ${type.name}, but this is ${describe(term)}.${advice}`);
  if (type.kind === 'struct') {
    const members = membersOf(term) ?? mismatch();
    const names = Object.keys(type.members);
    for (const name of members.keys()) {
      if (!names.includes(name)) context.failUnknown(`${type.name} has no member '${name}'.`, name, names);
    }
    const parts = names.flatMap((name) => {
      const member = members.get(name) ?? mismatch(` It lacks '${name}'.`);
      return coerce(context, member, type.members[name]).parts;
    });
    return { kind: 'data', type, parts };
  }
  if (membersOf(term)) mismatch();
  const value = toNumeric(context, term);
  const from = value.type.scalar;
  if (context.dialect) {
    if (losesPrecision(term, from, type.scalar))
      context.warn(
        `Storing ${from} in ${type.scalar} may lose precision. Convert it with ${type.scalar}()${isFloat(from) && !isFloat(type.scalar) ? ', or write 0.0 for 0 where a float is meant' : ''}.`,
      );
  } else if (from !== type.scalar && (from === 'f32' || from === 'bool' || type.scalar === 'bool')) {
    mismatch(
      from === 'f32' ? ` Convert it with ${type.scalar}(), or write 0.0 for 0 where a float is meant.` : '',
    );
  }
  const converted = cast(
    context,
    term.kind === 'number' || (term.kind === 'list' && bitsOf(type.scalar) === 64) ? term : value,
    type.scalar,
  );
  if (converted.type.name === type.name) return converted;
  if (converted.type !== primitive(type.scalar)) mismatch();
  const [scalar] = converted.parts;
  return {
    kind: 'data',
    type,
    parts: partsOf(type).map((part) => context.builder.splat(scalar, part.lanes)),
  };
}

/** The type that all the terms convert to, of at least the rank of `least`. 'i32' asks only for a number. */
export function commonType(context: Context, terms: readonly Term[], least: Scalar = 'bool'): DataType {
  const types = terms.map((term) => (term.kind === 'place' ? term.type : toData(context, term).type));
  const shape = types.find((type) => type.kind !== 'primitive' || type.lanes > 1) ?? types[0];
  if (shape.kind === 'struct') {
    if (types.every((type) => signature(type) === signature(shape))) return shape;
    const members = terms.map((term) => membersOf(term) ?? new Map<string, Term>());
    const common = Object.keys(shape.members).map((name) => {
      const options = members.flatMap((member) => member.get(name) ?? []);
      return [name, commonType(context, options)] as const;
    });
    return struct(Object.fromEntries(common));
  }
  const ranks = types.map((type) => (type.kind === 'struct' ? 0 : scalars.indexOf(type.scalar)));
  const floor = least === 'i32' && ranks.some(Boolean) ? 0 : scalars.indexOf(least);
  const common = withScalar(shape, scalars[Math.max(floor, ...ranks)]);
  for (const type of types) {
    const isScalar = type.kind === 'primitive' && type.lanes === 1;
    if (!isScalar && (type.kind === 'struct' || withScalar(type, common.scalar).name !== common.name)) {
      context.fail(`${shape.name} and ${type.name} do not have the same shape.`);
    }
  }
  return common;
}

/** The terms as numbers, vectors or matrices of one type. */
export function unify(context: Context, terms: readonly Term[], least?: Scalar): Numeric[] {
  const values = terms.map((term) => (term.kind === 'number' ? term : toNumeric(context, term)));
  const type = commonType(context, values, least) as Primitive | MatrixType;
  const exact = (at: number): Term =>
    terms[at].kind === 'list' && bitsOf(type.scalar) === 64 ? terms[at] : values[at];
  return values.map((_, at) => coerce(context, cast(context, exact(at), type.scalar), type) as Numeric);
}

export function toIndex(context: Context, term: Term): Value {
  if (context.dialect) {
    const { type } = term.kind === 'place' ? term : toNumeric(context, term);
    if (type.kind !== 'struct' && isFloat(type.scalar))
      context.fail(`Expected an integer, but this is ${describe(term)}. Convert it with i32().`);
    return coerce(context, cast(context, term, 'i32'), i32).parts[0];
  }
  return coerce(context, term, i32).parts[0];
}

export function toCondition(context: Context, term: Term): Value {
  const { type, parts } = toData(context, term);
  if (type.kind !== 'primitive' || type.lanes > 1) {
    context.fail(`A condition is one boolean, not ${type.name}. Use any() or all().`);
  }
  return context.builder.convert(parts[0], 'bool');
}

/** Whether the term holds, if that is known at compile time. */
export function knownTruth(term: Term): boolean | undefined {
  if (term.kind === 'data' || term.kind === 'place') return undefined;
  return term.kind === 'number' || term.kind === 'literal' ? Boolean(term.value) : true;
}

export function toCount(context: Context, term: Term): number {
  if (term.kind === 'number' && Number.isInteger(term.value) && term.value >= 0) return term.value;
  return context.fail(`Expected a whole number known at compile time, but this is ${describe(term)}.`);
}

export function toType(context: Context, term: Term): DataType {
  return term.kind === 'type' ? term.type : context.fail(`Expected a type, but this is ${describe(term)}.`);
}
