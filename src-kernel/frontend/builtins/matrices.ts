import { matrix, type MatrixType } from '../../data-types';
import { constant } from '../../ir/builder';
import type { Value } from '../../ir/instructions';
import { indices, MAX_COMPONENTS, primitive, scalars } from '../../ir/types';
import { apply } from '../arithmetic';
import type { Context } from '../context';
import { cast, toCount, toNumeric, type Numeric } from '../conversions';
import { data, type Builtin, type Data, type Term } from '../terms';
import { builtin } from './define';
import { acrossComponents } from './maths';

function fromRows(rows: readonly Value[]): Data {
  return { kind: 'data', type: matrix(rows.length, rows[0].type.lanes, rows[0].type.scalar), parts: rows };
}

function toMatrix(context: Context, term: Term): Numeric & { type: MatrixType } {
  const value = toNumeric(context, term);
  return value.type.kind === 'matrix'
    ? { ...value, type: value.type }
    : context.fail(`Expected a matrix, not ${value.type.name}.`);
}

function toVector(context: Context, term: Term): Value {
  const { type, parts } = toNumeric(context, term);
  return type.kind === 'primitive' && type.lanes > 1
    ? parts[0]
    : context.fail(`Expected a vector, not ${type.name}.`);
}

function columnsOf(context: Context, rows: readonly Value[]): Value[] {
  return indices(rows[0].type.lanes).map((column) =>
    context.builder.shuffle(rows.map((row) => [row, column])),
  );
}

/** The vectors, weighted by the lanes of `weights` and added: whole-vector work, with no sum across lanes. */
function combination(context: Context, weights: Value, vectors: readonly Value[]): Value {
  const b = context.builder;
  return vectors
    .map((vector, at) => b.compute('mul', b.splat(weights, vector.type.lanes, at), vector))
    .reduce((sum, term) => b.compute('add', sum, term));
}

/** Both terms with the scalar type that their product has. */
function promoted(context: Context, terms: readonly Term[]): Numeric[] {
  const values = terms.map((term) => toNumeric(context, term));
  const scalar =
    scalars[Math.max(scalars.indexOf('i32'), ...values.map(({ type }) => scalars.indexOf(type.scalar)))];
  return values.map((value) => cast(context, value, scalar));
}

function matmul(context: Context, left: Term, right: Term): Term {
  const [a, b] = promoted(context, [left, right]);
  const inner = b.type.kind === 'matrix' ? b.type.rows : b.type.lanes;
  if (a.parts[0].type.lanes !== inner || (a.type.kind !== 'matrix' && b.type.kind !== 'matrix')) {
    context.fail(`Cannot multiply ${a.type.name} by ${b.type.name}.`);
  }
  if (b.type.kind !== 'matrix') return data(combination(context, b.parts[0], columnsOf(context, a.parts)));
  const rows = a.parts.map((row) => combination(context, row, b.parts));
  return a.type.kind === 'matrix' ? fromRows(rows) : data(rows[0]);
}

export const matrices: readonly Builtin[] = [
  builtin('matmul', [2, Infinity], (context, args) => args.reduce((a, b) => matmul(context, a, b))),
  builtin('transpose', 1, (context, [term]) => fromRows(columnsOf(context, toMatrix(context, term).parts))),
  builtin('dot', 2, (context, args) => acrossComponents(context, 'add', apply(context, 'mul', args))),
  builtin('outer', 2, (context, args) => {
    const b = context.builder;
    const [u, v] = promoted(context, args).map((term) => toVector(context, term));
    return fromRows(indices(u.type.lanes).map((row) => b.compute('mul', b.splat(u, v.type.lanes, row), v)));
  }),
  builtin('identity', 1, (context, [term]) => {
    const size = toCount(context, term);
    if (size < 2 || size > MAX_COMPONENTS)
      context.fail(`A matrix has 2 to ${MAX_COMPONENTS} rows, not ${size}.`);
    const all = indices(size);
    return fromRows(
      all.map((row) =>
        constant(
          primitive('f32', size),
          all.map((column) => Number(row === column)),
        ),
      ),
    );
  }),
  builtin('diagonal', 1, (context, [term]) => {
    const b = context.builder;
    const { type, parts } = toNumeric(context, term);
    if (type.kind === 'matrix')
      return data(b.shuffle(parts.slice(0, type.columns).map((row, at) => [row, at])));
    const [vector, zero] = [toVector(context, term), constant(primitive(type.scalar), 0)];
    const all = indices(type.lanes);
    return fromRows(
      all.map((row) => b.shuffle(all.map((column) => (row === column ? [vector, row] : [zero, 0])))),
    );
  }),
];
