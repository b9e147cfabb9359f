import { builtin } from '../frontend/builtins/define';
import { checkBounds } from '../frontend/checks';
import type { Context } from '../frontend/context';
import { coerce } from '../frontend/conversions';
import { readCell, updateCell, write } from '../frontend/places';
import { data, describe, nothing, type Builtin, type Term } from '../frontend/terms';
import { constant } from '../ir/builder';
import type { Value } from '../ir/instructions';
import { bool } from '../ir/types';
import { entry, locate, whole } from '../layout/addressing';
import { elementAt } from '../layout/cells';
import { deactivate, deactivateContainer } from '../layout/deactivation';
import { dataTypeOf } from '../layout/element-types';
import { LayoutNode } from '../layout/node';
import { Field } from './field';
import { indexTerm, indexValues, offsetOf } from './field-terms';

/** A field stands for the node that it is placed in. */
function toNode(context: Context, term: Term): LayoutNode {
  const source = term.kind === 'host' ? term.source : undefined;
  if (source instanceof Field) return source.node;
  return source instanceof LayoutNode
    ? source
    : context.fail(`Expected a layout node or a field, but this is ${describe(term)}.`);
}

/** The index from zero, and whether it may be written to. */
function cellIndex(
  context: Context,
  node: LayoutNode,
  key: Term = nothing,
): { index: Value[]; inside: Value } {
  const [name, offset] = [`the ${node.kind} node`, offsetOf(node)];
  const given = indexValues(context, key, node.shape.length, name);
  const { safe, inside } = context.options.debug
    ? checkBounds(context, { name, shape: node.shape.map(whole), offset }, given)
    : { safe: given, inside: constant(bool, 1) };
  return { index: safe.map((at, axis) => context.builder.compute('sub', at, offset[axis] ?? 0)), inside };
}

function toList(context: Context, term: Term): LayoutNode {
  const node = toNode(context, term);
  return node.kind === 'dynamic'
    ? node
    : context.fail(`Expected a dynamic node, but this is a ${node.kind} one.`);
}

export function listLength(context: Context, term: Term, key: Term): Term {
  const node = toList(context, term);
  const { cell } = locate(context, node.above!, cellIndex(context, node.above!, key).index, false);
  const b = context.builder;
  return data(b.compute('min', readCell(b, entry(context, node, 'lengths', cell)), node.size));
}

function append(context: Context, [term, key, value]: readonly Term[]): Term {
  const b = context.builder;
  const node = toList(context, term);
  const { index, inside } = cellIndex(context, node.above!, key);
  const [field, ...others] =
    term.kind === 'host' && term.source instanceof Field ? [term.source] : node.items;
  if (!(field instanceof Field) || others.length > 0)
    return context.fail('Name the field to append to: this node does not hold just one.');
  const { elementType, components } = field;
  const type = dataTypeOf(elementType);
  const item = coerce(context, value, type);
  const position = b.declare('position', whole(0));
  b.if(inside, () => {
    const length = entry(context, node, 'lengths', locate(context, node.above!, index, true).cell);
    const place = updateCell(context, 'add', length, whole(1));
    b.assign(position, place);
    b.if(
      b.compute('lt', place, node.size),
      () => write(context, elementAt(context, 'list', type, components, [...index, place]), item),
      () => {
        updateCell(context, 'min', length, whole(node.size));
        context.reports.fail(
          [`Cannot append to a list that has its ${node.size} items. Give the dynamic node a larger size.`],
          false,
        );
      },
    );
  });
  return data(b.get(position));
}

export const sparseBuiltins: readonly Builtin[] = [
  builtin('isActive', 2, (context, [term, key]) => {
    const node = toNode(context, term);
    return data(locate(context, node, cellIndex(context, node, key).index, false).active);
  }),
  builtin('activate', 2, (context, [term, key]) => {
    const node = toNode(context, term);
    const { index, inside } = cellIndex(context, node, key);
    context.builder.if(inside, () => context.activating(() => locate(context, node, index, true)));
    return nothing;
  }),
  builtin('deactivate', 2, (context, [term, key]) => {
    const node = toNode(context, term);
    if (!node.isSparse)
      context.fail(`A ${node.kind} node is always active. Deactivate a pointer, bitmasked or dynamic one.`);
    // A list is deactivated whole, by the index of the cell that holds it.
    const indexed = node.kind === 'dynamic' ? node.above! : node;
    const { index, inside } = cellIndex(context, indexed, key);
    const { slot, cell } = locate(context, indexed, index, false);
    context.builder.if(inside, () =>
      indexed === node ? deactivate(context, node, slot) : deactivateContainer(context, node, cell),
    );
    return nothing;
  }),
  builtin('append', 3, append),
  builtin('rescaleIndex', 3, (context, [from, to, key]) => {
    const b = context.builder;
    const [source, target] = [from, to].map((term) => toNode(context, term).shape);
    const scaled = indexValues(context, key, source.length, describe(from)).map((at, axis) => {
      const [a, c] = [source[axis], target[axis] ?? source[axis]];
      if (a <= c) return b.compute('mul', at, Math.floor(c / a));
      const ratio = Math.floor(a / c);
      return b.compute(
        'div',
        b.compute('sub', at, b.compute('select', b.compute('lt', at, 0), whole(ratio - 1), 0)),
        ratio,
      );
    });
    return indexTerm(context, scaled);
  }),
];
