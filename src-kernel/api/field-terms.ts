/** Fields and layout nodes as kernels see them. */
import { element, itemsOf } from '../frontend/access';
import { builtin } from '../frontend/builtins/define';
import { ndrange } from '../frontend/builtins/ranges';
import { checkBounds, guarded } from '../frontend/checks';
import type { Context } from '../frontend/context';
import { coerce, current, toCount, toData, toIndex } from '../frontend/conversions';
import { loopOver, withHints } from '../frontend/loops';
import { write } from '../frontend/places';
import { data, describe, nothing, number, type HostTerm, type Place, type Term } from '../frontend/terms';
import type { Value } from '../ir/instructions';
import { primitive } from '../ir/types';
import { whole } from '../layout/addressing';
import { forEachWord, slicedElement } from '../layout/bit-vectorize';
import { elementAt } from '../layout/cells';
import { computeType, dataTypeOf, isRecord, isTensor } from '../layout/element-types';
import { forEachCell } from '../layout/iteration';
import type { LayoutNode } from '../layout/node';
import type { Field } from './field';
import { Ndarray } from './ndarray';

export interface FieldTerm extends HostTerm {
  readonly source: Field;
  readonly shape: readonly Term[];
  /** `index` counts from zero. */
  at(context: Context, index: readonly Value[]): Place;
}

export const list = (items: readonly Term[]): Term => ({ kind: 'list', items });
const numbers = (values: readonly number[]): Term[] => values.map((value) => number(value));

/** The values of `I`, `[i, j]` or `i`. */
export function indexValues(context: Context, key: Term, count: number, of: string): Value[] {
  const value = current(context, key);
  const items =
    value.kind === 'literal' && value.value === undefined ? [] : (itemsOf(context, value) ?? [value]);
  if (items.length !== count)
    context.fail(
      `${of[0].toUpperCase()}${of.slice(1)} takes ${count} ${count === 1 ? 'index' : 'indices'}, and is given ${items.length}.`,
    );
  return items.map((item) => toIndex(context, item));
}

export function indexTerm(context: Context, index: readonly Value[], offset: readonly number[] = []): Term {
  const b = context.builder;
  return index.length === 0
    ? list([])
    : data(b.concatenate(index.map((at, axis) => b.compute('add', at, offset[axis] ?? 0))));
}

/** The offset of the fields in a node, in the node's own cells. */
export function offsetOf(node: LayoutNode): readonly number[] {
  if (node.placed.length > 0) return node.placed[0].offset;
  const [child] = node.children;
  if (!child) return [];
  const offset = offsetOf(child);
  return node.indexAxes.map((axis) =>
    Math.floor((offset[child.indexAxes.indexOf(axis)] ?? 0) / child.along(axis)),
  );
}

function parentOf(node: LayoutNode, skipped: number): Term {
  return builtin('parent', [0, 1], (context, [levels]) =>
    nodeTerm(
      node.parent((levels ? toCount(context, levels) : 1) - skipped) ??
        context.fail('The root has no parent.'),
    ),
  );
}

export function nodeTerm(node: LayoutNode): HostTerm {
  return {
    kind: 'host',
    description: `the ${node.kind} node`,
    source: node,
    member: (_, name) =>
      name === 'shape' ? list(numbers(node.shape)) : name === 'parent' ? parentOf(node, 0) : undefined,
    loop: (context, hints, mayEnd, body) =>
      forEachCell(context, node, { hints, mayEnd }, (index) =>
        body(indexTerm(context, index, offsetOf(node))),
      ),
  };
}

/** An ndarray's `shape` is only known at run time. */
export function fieldTerm(
  field: Field,
  known: string,
  shape: readonly Term[] = numbers(field.shape),
): FieldTerm {
  const { elementType, components, offset, node } = field;
  const name = field.name ?? known;
  const description = `the field '${name}'`;
  const type = dataTypeOf(elementType);
  const isFlat = field instanceof Ndarray || node.shape.length !== shape.length;

  const at = (context: Context, index: readonly Value[]): Place => {
    const b = context.builder;
    const flat = (): Value =>
      index.reduce(
        (sum, next, axis) => b.compute('add', b.compute('mul', sum, toIndex(context, shape[axis])), next),
        whole(0),
      );
    return elementAt(context, name, type, components, isFlat ? [flat()] : index);
  };

  const properties: Record<string, () => Term> = {
    shape: () => list(shape),
    dimensions: () => list(shape),
    offset: () => list(numbers(offset)),
    dtype: () => ({
      kind: 'type',
      type: isRecord(elementType) ? type : primitive(computeType(components[0].type)),
    }),
    parent: () => parentOf(node, 1),
    grad: () => fieldTerm(field.grad, `${name}.grad`, shape),
    dual: () => fieldTerm(field.dual, `${name}.dual`, shape),
    fill: () =>
      builtin('fill', 1, (context, [value]) => {
        const filling = coerce(context, value, type);
        term.loop!(context, {}, false, (index) =>
          write(context, element(context, term, index) as Place, filling),
        );
        return nothing;
      }),
    ...(isTensor(elementType) && {
      n: () => number(elementType.shape[0]),
      m: () => number(elementType.shape[1] ?? 1),
    }),
  };

  const term: FieldTerm = {
    kind: 'host',
    description,
    source: field,
    shape,
    at,
    member(_, key) {
      if (isRecord(elementType) && Object.hasOwn(elementType.members, key))
        return fieldTerm(field.member(key), `${name}.${key}`, shape);
      return Object.hasOwn(properties, key) ? properties[key]() : undefined;
    },
    element(context, key) {
      const b = context.builder;
      const given = indexValues(context, key, shape.length, description);
      const fromZero = (index: readonly Value[]): Value[] =>
        index.map((value, axis) => b.compute('sub', value, offset[axis] ?? 0));
      const sliced = slicedElement(context, components[0], fromZero(given));
      if (sliced || !context.options.debug) return sliced ?? at(context, fromZero(given));
      const bounds = { name: description, shape: shape.map((size) => toIndex(context, size)), offset };
      const { safe, inside } = checkBounds(context, bounds, given);
      return guarded(at(context, fromZero(safe)), inside);
    },
    loop(context, hints, mayEnd, body) {
      const visit = (index: readonly Value[]): void => body(indexTerm(context, index, offset));
      if (hints.bitVectorize) return forEachWord(context, components[0], hints, visit);
      if (!isFlat || shape.length === 0)
        return forEachCell(context, node, { hints, mayEnd }, (index) => visit(index.slice(0, shape.length)));
      loopOver(context, withHints(ndrange(context, shape), hints), mayEnd, (index) =>
        body(toData(context, index)),
      );
    },
  };
  return term;
}

export function toFieldTerm(context: Context, term: Term): FieldTerm {
  return term.kind === 'host' && 'at' in term
    ? (term as FieldTerm)
    : context.fail(`Expected a field, but this is ${describe(term)}.`);
}
