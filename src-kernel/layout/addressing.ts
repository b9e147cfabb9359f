/** From a node's indices to the numbers of its cells, and back. */
import { hash } from '../frontend/builtins/random';
import type { Context } from '../frontend/context';
import { readCell, updateCell, writeCell } from '../frontend/places';
import type { MemoryCell } from '../frontend/terms';
import { constant, type Builder } from '../ir/builder';
import type { Value } from '../ir/instructions';
import { bool, i32 } from '../ir/types';
import { product } from './element-types';
import type { LayoutNode } from './node';

export const whole = (value: number): Value => constant(i32, value);

/** Of a value that is not negative. */
export function divide(b: Builder, value: Value, by: number): [quotient: Value, remainder: Value] {
  const shift = Math.log2(by);
  if (Number.isInteger(shift)) return [b.compute('shr', value, shift), b.compute('and', value, by - 1)];
  const quotient = b.compute('div', value, by);
  return [quotient, b.compute('sub', value, b.compute('mul', quotient, by))];
}

export const combine = (b: Builder, high: Value, size: number, low: Value): Value =>
  b.compute('add', b.compute('mul', high, size), low);

export function entry(
  context: Context,
  node: LayoutNode,
  role: Parameters<LayoutNode['region']>[0],
  at: Value,
): MemoryCell {
  return node.region(role).scalar(context, at, 0, i32);
}

export function maskBit(context: Context, node: LayoutNode, slot: Value): [word: MemoryCell, bit: Value] {
  const b = context.builder;
  const [word, place] = divide(b, slot, 32);
  return [entry(context, node, 'mask', word), b.compute('shl', whole(1), place)];
}

const MAX_PROBES = 1024;

/**
 * Finds a block for a pointer's slot, with no lock: a GPU does not promise that the holder of one would run.
 * Threads that want the same slot search the pool in the same order, so they agree on the first that is free.
 */
function claimBlock(context: Context, node: LayoutNode, slot: Value): Value {
  const b = context.builder;
  const { blocks } = node;
  const key = b.compute('add', slot, 1);
  const hashed = b.convert(b.compute('rem', hash(b, b.bitcast(slot, 'u32')), blocks), 'i32');
  const start = blocks >= node.slotCount ? slot : hashed;
  const [probes, found] = [b.declare('probes', whole(0)), b.declare('block', whole(0))];
  b.repeat(() => {
    const block = b.compute('add', b.compute('rem', b.compute('add', start, b.get(probes)), blocks), 1);
    const owner = entry(context, node, 'owners', block);
    const holder = b.declare('holder', readCell(b, owner));
    b.if(b.compute('le', b.get(holder), 0), () => {
      const seen = b.replace(owner.address, owner.index, key, b.get(holder));
      b.assign(holder, b.compute('select', b.compute('eq', seen, b.get(holder)), key, seen));
    });
    b.assign(found, b.compute('select', b.compute('eq', b.get(holder), key), block, 0));
    b.assign(probes, b.compute('add', b.get(probes), 1));
    return b.compute(
      'and',
      b.compute('eq', b.get(found), 0),
      b.compute('lt', b.get(probes), Math.min(blocks, MAX_PROBES)),
    );
  });
  b.if(
    b.compute('eq', b.get(found), 0),
    () => {
      const advice = 'Give it a larger capacity: pointer(axes, sizes, { capacity }).';
      context.reports.fail(
        [`The pointer node of shape [${node.shape.join(', ')}] has no block left. ${advice}`],
        false,
      );
      b.assign(found, whole(blocks + 1));
    },
    () => {
      // Two threads may differ if a block was freed between their searches. The later gives its own back.
      const { address, index } = entry(context, node, 'slots', slot);
      const earlier = b.replace(address, index, b.get(found), whole(0));
      b.if(b.compute('and', b.compute('ne', earlier, 0), b.compute('ne', earlier, b.get(found))), () => {
        writeCell(context, entry(context, node, 'owners', b.get(found)), whole(0));
        b.assign(found, earlier);
      });
    },
  );
  return b.get(found);
}

/** The cell that a slot stands for, and whether it is active. */
export function lookUp(context: Context, node: LayoutNode, slot: Value): { cell: Value; active: Value } {
  const b = context.builder;
  if (node.kind === 'pointer') {
    const cell = readCell(b, entry(context, node, 'slots', slot));
    return { cell, active: b.compute('ne', cell, 0) };
  }
  if (node.kind === 'bitmasked') {
    const [word, bit] = maskBit(context, node, slot);
    return { cell: slot, active: b.compute('ne', b.compute('and', readCell(b, word), bit), 0) };
  }
  if (node.kind !== 'dynamic') return { cell: slot, active: constant(bool, 1) };
  const [list, place] = divide(b, slot, node.size);
  return { cell: slot, active: b.compute('lt', place, readCell(b, entry(context, node, 'lengths', list))) };
}

function activate(context: Context, node: LayoutNode, slot: Value): Value {
  if (!node.isSparse) return slot;
  const b = context.builder;
  const { cell, active } = lookUp(context, node, slot);
  const result = b.declare('cell', cell);
  b.if(b.compute('not', active), () => {
    if (node.kind === 'pointer') return b.assign(result, claimBlock(context, node, slot));
    if (node.kind === 'bitmasked') return void updateCell(context, 'or', ...maskBit(context, node, slot));
    const [list, place] = divide(b, slot, node.size);
    updateCell(context, 'max', entry(context, node, 'lengths', list), b.compute('add', place, 1));
  });
  return b.get(result);
}

export interface Location {
  readonly slot: Value;
  readonly cell: Value;
  /** It and all above it. */
  readonly active: Value;
}

/** `index` counts from zero, along the node's axes. */
export function locate(
  context: Context,
  node: LayoutNode,
  index: readonly Value[],
  activating: boolean,
): Location {
  const b = context.builder;
  const { path, indexAxes } = node;
  let location: Location = { slot: whole(0), cell: whole(0), active: constant(bool, 1) };
  path.forEach((level, depth) => {
    const slot = level.axes.reduce((sum, axis) => {
      const span = (levels: readonly LayoutNode[]): number =>
        product(levels.map((other) => other.along(axis)));
      const [coarse] = divide(b, index[indexAxes.indexOf(axis)], span(path.slice(depth + 1)));
      const place = span(path.slice(0, depth)) > 1 ? divide(b, coarse, level.along(axis))[1] : coarse;
      return combine(b, sum, level.along(axis), place);
    }, location.cell);
    const { cell, active } = activating
      ? { ...location, cell: activate(context, level, slot) }
      : lookUp(context, level, slot);
    location = { slot, cell, active: b.compute('and', location.active, active) };
  });
  return location;
}

/** The index of a cell. A freed block remembers its last owner, negated, for a loop that is still in it. */
export function indexOf(context: Context, node: LayoutNode, cell: Value): Value[] {
  const b = context.builder;
  const index = node.indexAxes.map(() => whole(0));
  const spans = node.indexAxes.map(() => 1);
  let rest = cell;
  for (const level of node.path.toReversed()) {
    if (level.kind === 'pointer')
      rest = b.compute('sub', b.compute('abs', readCell(b, entry(context, level, 'owners', rest))), 1);
    for (const axis of level.axes.toReversed()) {
      const at = node.indexAxes.indexOf(axis);
      const [quotient, place] = divide(b, rest, level.along(axis));
      index[at] = combine(b, place, spans[at], index[at]);
      spans[at] *= level.along(axis);
      rest = quotient;
    }
  }
  return index;
}
