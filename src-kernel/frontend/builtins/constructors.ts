import { partsOf, wordsOf, type DataType } from '../../data-types';
import { lanesOf } from '../../ir/builder';
import { bitsOf, indices } from '../../ir/types';
import type { Context } from '../context';
import { cast, coerce, toCount, toData, toNumeric, toType, withScalar } from '../conversions';
import { call } from '../calls';
import { zeroOf } from '../places';
import { describe, number, type Builtin, type Term } from '../terms';
import { builtin } from './define';

/** A type, called: `vec3(1)`, `vec4(v, 1)`, `mat2(rowA, rowB)`, `i32(x)`, `Ray({ origin, direction })`. */
export function construct(context: Context, type: DataType, args: readonly Term[]): Term {
  if (args.length === 0) return zeroOf(type);
  if (type.kind === 'struct') {
    return args.length === 1
      ? coerce(context, args[0], type)
      : context.fail(`${type.name}() takes one object.`);
  }
  const values = args.map((arg) => cast(context, arg, type.scalar));
  const lanes = values.flatMap((value) => value.parts.flatMap(lanesOf));
  const wanted = wordsOf(type);
  // A scalar's name converts a whole vector or matrix, and one scalar fills one.
  if (args.length === 1 && wanted === 1) return values[0];
  if (lanes.length === 1) return coerce(context, values[0], type);
  if (lanes.length !== wanted)
    context.fail(`${type.name} has ${wanted} components, and is given ${lanes.length}.`);
  return {
    kind: 'data',
    type,
    parts: partsOf(type).map((part) => context.builder.shuffle(lanes.splice(0, part.lanes))),
  };
}

export const MAX_UNROLL = 65_536;

export function sequence(context: Context, args: readonly Term[]): Term[] {
  const [start, end] = args.length === 1 ? [number(0), args[0]] : args;
  if (start.kind !== 'number' || end.kind !== 'number' || !start.integer || !end.integer) {
    const unknown = start.kind === 'number' && start.integer ? end : start;
    context.fail(`Expected a whole number known at compile time, but this is ${describe(unknown)}.`);
  }
  const count = Math.max(0, end.value - start.value);
  if (count > MAX_UNROLL)
    context.fail(`Cannot unroll ${count} iterations; the limit is ${MAX_UNROLL}. Use range().`);
  return indices(count).map((at) => number(start.value + at));
}

export const constructors: readonly Builtin[] = [
  builtin('generate', 2, (context, [count, make]) => ({
    kind: 'list',
    items: sequence(context, [number(toCount(context, count))]).map((index) => call(context, make, [index])),
  })),
  builtin('typeOf', 1, (context, [value]) => ({ kind: 'type', type: toData(context, value).type })),
  builtin('bitcast', 2, (context, [to, term]) => {
    const [target, { type, parts }] = [toType(context, to), toNumeric(context, term)];
    if (
      target.kind !== 'primitive' ||
      target.scalar === 'bool' ||
      type.scalar === 'bool' ||
      bitsOf(target.scalar) !== bitsOf(type.scalar)
    ) {
      return context.fail('bitcast() converts between numbers of one size, such as f32, i32 and u32.');
    }
    const converted = parts.map((part) => context.builder.bitcast(part, target.scalar));
    return { kind: 'data', type: withScalar(type, target.scalar), parts: converted };
  }),
];
