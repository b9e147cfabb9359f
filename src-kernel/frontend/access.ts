import { constant } from '../ir/builder';
import { i32, indices, MAX_COMPONENTS, primitive } from '../ir/types';
import { checkBounds, guarded } from './checks';
import type { Context } from './context';
import { membersOf, toData, toIndex } from './conversions';
import { choose, elementOf, lanesOfCell } from './places';
import { data, describe, nothing, number, type Data, type Place, type Term } from './terms';

function swizzle(context: Context, of: Data | Place, lanes: readonly number[]): Term {
  if (of.kind === 'data') return data(context.builder.shuffle(lanes.map((lane) => [of.parts[0], lane])));
  const scalar = of.type.kind === 'primitive' ? of.type.scalar : 'f32';
  return { kind: 'place', type: primitive(scalar, lanes.length), cells: [lanesOfCell(of.cells[0], lanes)] };
}

function swizzleLanes(name: string, count: number): number[] | undefined {
  if (name.length > MAX_COMPONENTS) return undefined;
  return ['xyzw', 'rgba', 'uv']
    .map((letters) => [...name].map((letter) => letters.indexOf(letter)))
    .find((lanes) => lanes.every((lane) => lane >= 0 && lane < count));
}

/** The components of a vector, the rows of a matrix or the items of an array. */
export function itemsOf(context: Context, term: Term): readonly Term[] | undefined {
  if (term.kind === 'list') return term.items;
  if (term.kind !== 'data' && term.kind !== 'place') return undefined;
  const { type } = term;
  if (type.kind === 'struct') return undefined;
  if (type.kind === 'primitive') {
    return type.lanes > 1 ? indices(type.lanes).map((lane) => swizzle(context, term, [lane])) : undefined;
  }
  if (term.kind === 'data') return term.parts.map(data);
  return term.cells.map((cell) => ({
    kind: 'place',
    type: primitive(type.scalar, type.columns),
    cells: [cell],
  }));
}

/** `of.name`. */
export function member(context: Context, of: Term, name: string): Term {
  if (of.kind === 'host')
    return of.member(context, name) ?? context.fail(`There is no '${name}' in ${describe(of)}.`);
  const members = membersOf(of);
  if (members) {
    const reason = `There is no '${name}' in ${describe(of)}.`;
    return members.get(name) ?? context.failUnknown(reason, name, [...members.keys()]);
  }
  if (name === 'length' && of.kind === 'buffer') {
    const { buffer } = of;
    return buffer.space === 'field'
      ? data({ op: 'argument', type: i32, slot: buffer.slot })
      : number(buffer.length);
  }
  const method = context.dialect?.method(context, of, name);
  if (method) return method;
  const items = itemsOf(context, of);
  if (items && name === 'length') return number(items.length);
  const vector = of.kind === 'list' ? toData(context, of) : of;
  if (items && (vector.kind === 'data' || vector.kind === 'place') && vector.type.kind === 'primitive') {
    const lanes = swizzleLanes(name, vector.type.lanes);
    if (lanes) return swizzle(context, vector, lanes);
  }
  return context.fail(`There is no '${name}' in ${describe(of)}.`);
}

/** `of?.name`. */
export function optionalMember(context: Context, of: Term, name: string): Term {
  if (of.kind === 'literal' && of.value === undefined) return nothing;
  if (of.kind === 'host') return of.member(context, name) ?? nothing;
  return membersOf(of)?.has(name) === false ? nothing : member(context, of, name);
}

/** `of[key]`. */
export function element(context: Context, of: Term, key: Term): Term {
  if (of.kind === 'host' && of.element) return of.element(context, key);
  if (of.kind === 'buffer') {
    const { buffer } = of;
    if (of.owner && of.owner !== context.iteration) {
      context.fail(
        `The array '${buffer.name}' is private to the code outside this parallel loop. Declare it inside.`,
      );
    }
    if (
      key.kind === 'number' &&
      (key.value < 0 || (buffer.space !== 'field' && key.value >= buffer.length))
    ) {
      context.fail(`The index ${key.value} is outside ${describe(of)}.`);
    }
    const index = toIndex(context, key);
    if (!context.options.debug) return elementOf(of, index);
    const shape = [toIndex(context, member(context, of, 'length'))];
    const { safe, inside } = checkBounds(context, { name: describe(of), shape }, [index]);
    return guarded(elementOf(of, safe[0]), inside);
  }
  if (membersOf(of) && (key.kind === 'number' || key.kind === 'literal'))
    return member(context, of, String(key.value));
  const keys = itemsOf(context, key);
  if (keys) return keys.reduce((inner, index) => element(context, inner, index), of);
  // A vector of one component is a scalar.
  const single =
    context.dialect && key.kind === 'number' && ['data', 'place', 'number'].includes(of.kind)
      ? [of]
      : undefined;
  const items =
    itemsOf(context, of) ?? single ?? context.fail(`Cannot index ${describe(of)} with ${describe(key)}.`);
  if (key.kind === 'number') {
    return items[key.value] ?? context.fail(`The index ${key.value} is outside ${describe(of)}.`);
  }
  const index = toIndex(context, key);
  if (context.options.debug)
    checkBounds(context, { name: describe(of), shape: [constant(i32, items.length)] }, [index]);
  if (items.every((item) => item.kind === 'place') && of.kind === 'place') {
    return { ...items[0], cells: [{ kind: 'choice', among: items.map((item) => item.cells[0]), index }] };
  }
  const options = itemsOf(context, toData(context, of)) ?? items;
  return data(
    choose(
      context.builder,
      options.map((item) => toData(context, item).parts[0]),
      index,
    ),
  );
}
