import type { Operation } from '../../ir/operations';
import { apply, binary, requireWhole, select } from '../arithmetic';
import type { Context } from '../context';
import { cast, current, toNumeric } from '../conversions';
import { data, number, type Builtin, type Term } from '../terms';
import { builtin } from './define';

const allKnown = (terms: readonly Term[]): number[] | undefined =>
  terms.every((term) => term.kind === 'number') ? terms.map((term) => term.value) : undefined;

function floating(operation: Operation, arity: number, known: (...args: number[]) => number): Builtin {
  return builtin(operation, arity, (context, args) => {
    const values = allKnown(args);
    return values ? number(known(...values), false) : apply(context, operation, args, 'f32');
  });
}

/** For operations whose result is an integer when the operands are. */
function closed(
  operation: Operation,
  arity: Builtin['arity'],
  known: (...args: number[]) => number,
): Builtin {
  return builtin(operation, arity, (context, args) => {
    const values = allKnown(args);
    if (values)
      return number(
        known(...values),
        args.every((arg) => arg.kind === 'number' && arg.integer),
      );
    if (args.length === 1) return apply(context, operation, args);
    return args.reduce((a, b) => apply(context, operation, [a, b]));
  });
}

function reduction(operation: 'any' | 'all'): Builtin {
  return builtin(operation, 1, (context, [term]) => {
    const b = context.builder;
    const rows = cast(context, term, 'bool').parts.map((part) =>
      part.type.lanes > 1 ? b.compute(operation, part) : part,
    );
    return data(rows.reduce((x, y) => b.compute(operation === 'any' ? 'or' : 'and', x, y)));
  });
}

/** Folds an operation over all the components, first to last. */
export function acrossComponents(context: Context, operation: Operation, term: Term): Term {
  const b = context.builder;
  const { parts, type } = toNumeric(context, term);
  const rows = type.scalar === 'bool' ? cast(context, term, 'i32').parts : parts;
  const components = rows.flatMap((row) =>
    Array.from({ length: row.type.lanes }, (_, lane) => b.lane(row, lane)),
  );
  return data(components.reduce((x, y) => b.compute(operation, x, y)));
}

export const maths: readonly Builtin[] = [
  floating('sqrt', 1, Math.sqrt),
  floating('exp', 1, Math.exp),
  floating('log', 1, Math.log),
  floating('sin', 1, Math.sin),
  floating('cos', 1, Math.cos),
  floating('atan2', 2, Math.atan2),
  floating('floor', 1, Math.floor),
  floating('ceil', 1, Math.ceil),
  floating('trunc', 1, Math.trunc),
  builtin('round', 1, (context, args) => apply(context, 'round', args, 'f32')),
  closed('abs', [1, 1], Math.abs),
  closed('min', [2, Infinity], Math.min),
  closed('max', [2, Infinity], Math.max),
  reduction('any'),
  reduction('all'),
  builtin('sum', 1, (context, [term]) => acrossComponents(context, 'add', term)),
  builtin('product', 1, (context, [term]) => acrossComponents(context, 'mul', term)),
  builtin('minOf', 1, (context, [term]) => acrossComponents(context, 'min', term)),
  builtin('maxOf', 1, (context, [term]) => acrossComponents(context, 'max', term)),
  builtin('pow', 2, (context, [base, exponent]) => binary(context, '**', base, exponent)),
  builtin('select', 3, (context, args) => {
    const [condition, a, b] = args.map((arg) => current(context, arg));
    return select(context, condition, a, b);
  }),
  builtin('idiv', 2, (context, args) => {
    requireWhole(context, 'idiv()', args);
    const [a, b] = allKnown(args) ?? [];
    return b ? number(Math.trunc(a / b)) : apply(context, 'div', args);
  }),
];
