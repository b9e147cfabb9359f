import { constant } from '../../ir/builder';
import { primitive } from '../../ir/types';
import type { Context } from '../context';
import { knownTruth, toCondition } from '../conversions';
import { separated, spell } from '../reports';
import { describe, nothing, type Builtin, type Term } from '../terms';
import { builtin } from './define';

type Spelling = ReturnType<typeof spell>;

const spellAll = (context: Context, terms: readonly Term[]): Spelling =>
  separated(
    terms.map((term) => spell(context, term)),
    ' ',
  );

/** What is known only at run time shows as its type. */
function spellNow(context: Context, terms: readonly Term[]): string {
  const items = context.builder.within([], () => spellAll(context, terms));
  return items.map((item) => (typeof item === 'string' ? item : `<${item.type.name}>`)).join('');
}

export const debugging: readonly Builtin[] = [
  builtin('print', [0, Infinity], (context, args) => {
    context.reports.print(spellAll(context, args));
    return nothing;
  }),
  builtin('assert', [1, Infinity], (context, [test, ...message]) => {
    if (!context.options.debug) return nothing;
    const b = context.builder;
    const known = knownTruth(test);
    const holds =
      known === undefined ? toCondition(context, test) : constant(primitive('bool'), Number(known));
    b.if(b.compute('not', holds), () =>
      context.reports.fail(
        message.length > 0 ? ['Assertion failed: ', ...spellAll(context, message)] : ['Assertion failed.'],
      ),
    );
    return nothing;
  }),
  builtin('staticPrint', [0, Infinity], (context, args) => {
    context.print(spellNow(context, args));
    return nothing;
  }),
  builtin('staticAssert', [1, Infinity], (context, [test, ...message]) => {
    const holds =
      knownTruth(test) ??
      context.fail(`staticAssert() needs something known at compile time, not ${describe(test)}.`);
    if (!holds)
      context.fail(`Static assertion failed${message.length > 0 ? `: ${spellNow(context, message)}` : '.'}`);
    return nothing;
  }),
];
