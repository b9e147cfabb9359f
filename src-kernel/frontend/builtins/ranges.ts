import { constant } from '../../ir/builder';
import type { Block, Value } from '../../ir/instructions';
import { i32, MAX_LANES } from '../../ir/types';
import { itemsOf } from '../access';
import { call } from '../calls';
import type { Context } from '../context';
import { toCount, toData, toIndex } from '../conversions';
import { declare, read, write, zeroOf } from '../places';
import { data, describe, nothing, type Builtin, type Range, type Term } from '../terms';
import { sequence } from './constructors';
import { builtin } from './define';

/** The most that WebGPU allows by default. */
const MAX_GROUP_SIZE = 256;

export function countingRange(schedule: Range['schedule'], start: Value, end: Value): Range {
  return { kind: 'range', schedule, vectorize: false, start, end, element: data };
}

function between(context: Context, schedule: Range['schedule'], args: readonly Term[]): Range {
  const bounds = args.map((arg) => toIndex(context, arg));
  return countingRange(schedule, bounds.length === 1 ? constant(i32, 0) : bounds[0], bounds.at(-1)!);
}

function toRange(context: Context, term: Term): Range {
  return term.kind === 'range' ? term : context.fail(`Expected a range, but this is ${describe(term)}.`);
}

/** Every index of a grid, the last axis changing fastest. */
function ndrange(context: Context, args: readonly Term[]): Range {
  const b = context.builder;
  const sizes = args.map((arg) => b.compute('max', toIndex(context, arg), 0));
  const count = sizes.reduce((product, size) => b.compute('mul', product, size));
  const element = (counter: Value): Term => {
    const axes = [counter];
    for (const size of sizes.slice(1).reverse()) {
      const rest = b.compute('div', axes[0], size);
      axes.splice(0, 1, rest, b.compute('sub', axes[0], b.compute('mul', rest, size)));
    }
    return data(b.concatenate(axes));
  };
  return { ...countingRange('auto', constant(i32, 0), count), element };
}

function perLane(context: Context, [body]: readonly Term[]): Term {
  const b = context.builder;
  const block: Block = [];
  const term = b.within(block, () => call(context, body, []));
  const value = term === nothing ? undefined : b.within(block, () => toData(context, term));
  const result = value && declare(context, 'result', zeroOf(value.type));
  if (result) b.within(block, () => write(context, result, value));
  b.emit({ op: 'perLane', args: [], blocks: [block] });
  return result ? read(context, result) : nothing;
}

export const ranges: readonly Builtin[] = [
  builtin('range', [1, 2], (context, args) => between(context, 'auto', args)),
  builtin('threads', [1, 2], (context, args) => between(context, 'threads', args)),
  builtin('ndrange', [1, MAX_LANES], ndrange),
  builtin('blocks', [1, 2], (context, [count, threads]) => {
    const groupSize = threads && toCount(context, threads);
    if (groupSize < 1 || groupSize > MAX_GROUP_SIZE)
      context.fail(`A block has 1 to ${MAX_GROUP_SIZE} threads.`);
    return { ...between(context, 'blocks', [count]), groupSize };
  }),
  builtin('serial', 1, (context, [range]) => ({ ...toRange(context, range), schedule: 'serial' })),
  builtin('vectorized', 1, (context, [range]) => ({ ...toRange(context, range), vectorize: true })),
  builtin('unroll', [1, 2], (context, args) => ({
    kind: 'list',
    items: (args.length === 1 && itemsOf(context, args[0])) || sequence(context, args),
  })),
  builtin('perLane', 1, perLane),
];
