/** Rules for derivatives, which serve both modes. A kernel that is not being differentiated holds no trace of them. */
import { isFloat } from '../../ir/types';
import { call } from '../calls';
import type { Context } from '../context';
import { coerce, current, toData } from '../conversions';
import { zeroOf } from '../places';
import { literal, number, type Builtin, type Data, type Term } from '../terms';
import { builtin } from './define';

type Pairing = 'deriveAs' | 'deriveAt';

function paired(context: Context, operation: Pairing, value: Data, other: Data): Term {
  const parts = value.parts.map((part, at) =>
    isFloat(part.type.scalar) ? context.builder.compute(operation, part, other.parts[at]) : part,
  );
  return { ...value, parts };
}

function rule(name: string, operation: Pairing): Builtin {
  return builtin(name, 2, (context, [term, other]) => {
    const given = term.kind === 'number' ? number(term.value, false) : current(context, term);
    if (!context.isDifferentiating) return given;
    const value = toData(context, given);
    return paired(context, operation, value, coerce(context, call(context, other, []), value.type));
  });
}

export const derivatives: readonly Builtin[] = [
  builtin('isDifferentiating', 0, (context) => literal(context.isDifferentiating)),
  builtin('stopGradient', 1, (context, [term]) => {
    if (!context.isDifferentiating || term.kind === 'number') return current(context, term);
    const value = toData(context, term);
    return paired(context, 'deriveAs', value, zeroOf(value.type));
  }),
  rule('differentiateAs', 'deriveAs'),
  rule('differentiateAt', 'deriveAt'),
];
