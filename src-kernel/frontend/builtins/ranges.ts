import { constant } from '../../ir/builder';
import type { Block, Value } from '../../ir/instructions';
import { i32 } from '../../ir/types';
import { itemsOf } from '../access';
import { call } from '../calls';
import type { Context } from '../context';
import { knownTruth, membersOf, toCount, toData, toIndex } from '../conversions';
import { declare, read, write, zeroOf } from '../places';
import { data, describe, nothing, number, type Builtin, type Range, type Term } from '../terms';
import { sequence } from './constructors';
import { builtin } from './define';

/** The most that WebGPU allows by default. */
const MAX_GROUP_SIZE = 256;
export const MAX_DIMENSIONS = 8;

export function countingRange(schedule: Range['schedule'], start: Value, end: Value): Range {
  return { kind: 'range', schedule, vectorize: false, start, end, element: data };
}

/** The bounds of each axis, if they are all known at compile time. */
function knownBounds(axes: readonly (readonly Value[])[]): Range['known'] {
  const known = axes.map((axis) => axis.flatMap((bound) => (bound.op === 'constant' ? bound.lanes : [])));
  return known.every((axis) => axis.length === 2) ? known.map(([start, end]) => [start, end]) : undefined;
}

function between(context: Context, schedule: Range['schedule'], args: readonly Term[]): Range {
  const bounds = args.map((arg) => toIndex(context, arg));
  const [start, end] = bounds.length === 1 ? [constant(i32, 0), bounds[0]] : bounds;
  return { ...countingRange(schedule, start, end), known: knownBounds([[start, end]]) };
}

function toRange(context: Context, term: Term): Range {
  return term.kind === 'range' ? term : context.fail(`Expected a range, but this is ${describe(term)}.`);
}

/** Every index of a grid, the last axis changing fastest. An axis is a size, or `[start, end]`. */
export function ndrange(context: Context, args: readonly Term[]): Range {
  const b = context.builder;
  const bounds = args.map((arg) => {
    const ends = itemsOf(context, arg) ?? [number(0), arg];
    if (ends.length !== 2) context.fail(`An axis is a size or [start, end], not ${describe(arg)}.`);
    return ends.map((end) => toIndex(context, end));
  });
  const known = knownBounds(bounds);
  if (known && known.reduce((product, [start, end]) => product * Math.max(0, end - start), 1) >= 2 ** 31)
    context.fail('A loop has fewer than 2^31 iterations.');
  const sizes = bounds.map(([start, end]) => b.compute('max', b.compute('sub', end, start), 0));
  const count = sizes.reduce((product, size) => b.compute('mul', product, size));
  const element = (counter: Value): Term => {
    const axes = [counter];
    for (const size of sizes.slice(1).reverse()) {
      const rest = b.compute('div', axes[0], size);
      axes.splice(0, 1, rest, b.compute('sub', axes[0], b.compute('mul', rest, size)));
    }
    return data(b.concatenate(axes.map((axis, at) => b.compute('add', axis, bounds[at][0]))));
  };
  return { ...countingRange('auto', constant(i32, 0), count), element, known };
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

export function toGroupSize(context: Context, term: Term): number {
  const size = toCount(context, term);
  return size >= 1 && size <= MAX_GROUP_SIZE
    ? size
    : context.fail(`A block has 1 to ${MAX_GROUP_SIZE} threads.`);
}

function loopConfig(context: Context, [settings]: readonly Term[]): Term {
  const names = ['blockDim', 'serialize', 'bitVectorize'];
  for (const [name, term] of membersOf(settings) ??
    context.fail(`Expected an object of ${names.join(', ')}.`)) {
    if (!names.includes(name)) context.failUnknown(`A loop has no setting '${name}'.`, name, names);
    const value = name === 'blockDim' ? toGroupSize(context, term) : knownTruth(term);
    context.hints = {
      ...context.hints,
      [name]: value ?? context.fail(`'${name}' must be known at compile time.`),
    };
  }
  return nothing;
}

export const ranges: readonly Builtin[] = [
  builtin('range', [1, 2], (context, args) => between(context, 'auto', args)),
  builtin('threads', [1, 2], (context, args) => between(context, 'threads', args)),
  builtin('ndrange', [1, MAX_DIMENSIONS], ndrange),
  builtin('blocks', [1, 2], (context, [count, threads]) => {
    const groupSize = threads && toGroupSize(context, threads);
    return { ...between(context, 'blocks', [count]), groupSize };
  }),
  builtin('serial', 1, (context, [range]) => ({ ...toRange(context, range), schedule: 'serial' })),
  builtin('vectorized', 1, (context, [range]) => ({ ...toRange(context, range), vectorize: true })),
  builtin('unroll', [1, 2], (context, args) => ({
    kind: 'list',
    items: (args.length === 1 && itemsOf(context, args[0])) || sequence(context, args),
  })),
  builtin('loopConfig', 1, loopConfig),
  builtin('perLane', 1, perLane),
];
