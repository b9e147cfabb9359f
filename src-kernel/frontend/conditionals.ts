import { constant } from '../ir/builder';
import type { Block, Value } from '../ir/instructions';
import { apply, select } from './arithmetic';
import type { Context } from './context';
import { cast, coerce, commonType, current, knownTruth, toCondition } from './conversions';
import { declare, read, write, zeroOf } from './places';
import { data, type Term } from './terms';

/** Whether running the block when it was not asked for does no harm. */
function isHarmless(block: Block): boolean {
  return block.every(({ op }) => op === 'compute' || op === 'shuffle' || op === 'get');
}

function chooseAtRunTime(context: Context, condition: Value, sides: readonly (() => Term)[]): Term {
  const b = context.builder;
  const blocks: [Block, Block] = [[], []];
  const terms = sides.map((side, at) => b.within(blocks[at], () => current(context, side())));
  if (blocks.every(isHarmless)) {
    for (const instruction of blocks.flat()) b.emit(instruction);
    return select(context, data(condition), terms[0], terms[1]);
  }
  const type = b.within([], () => commonType(context, terms));
  const result = declare(context, 'chosen', zeroOf(type));
  terms.forEach((term, at) =>
    b.within(blocks[at], () => write(context, result, coerce(context, term, type))),
  );
  b.emit({ op: 'if', args: [condition], blocks });
  return read(context, result);
}

/** `test ? then : otherwise`. A side that is known not to be taken is not compiled at all. */
export function conditional(context: Context, test: Term, then: () => Term, otherwise: () => Term): Term {
  const known = knownTruth(test);
  if (known !== undefined) return known ? then() : otherwise();
  return chooseAtRunTime(context, toCondition(context, test), [then, otherwise]);
}

/** `&&`, `||` and `??`, which look at the right side only if they must. */
export function logical(context: Context, operator: string, left: Term, right: () => Term): Term {
  if (operator === '??') return left.kind === 'literal' && left.value === undefined ? right() : left;
  const decidesOn = operator === '||';
  const known = knownTruth(left);
  if (known !== undefined) return known === decidesOn ? left : right();

  if (context.dialect && left.kind === 'data' && left.type.name !== left.parts[0].type.scalar) {
    const sides = [left, right()].map((side) => cast(context, side, 'bool'));
    return apply(context, decidesOn ? 'or' : 'and', sides, 'bool');
  }
  const b = context.builder;
  const first = toCondition(context, left);
  const block: Block = [];
  const second = b.within(block, () => toCondition(context, right()));
  if (isHarmless(block)) {
    for (const instruction of block) b.emit(instruction);
    return data(b.compute(decidesOn ? 'or' : 'and', first, second));
  }
  const result = b.declare('holds', constant(first.type, Number(decidesOn)));
  b.within(block, () => b.assign(result, second));
  b.emit({ op: 'if', args: [first], blocks: decidesOn ? [[], block] : [block, []] });
  return data(b.get(result));
}
