/** From a node's indices to the numbers of its cells, and back. */
import type { Context } from '../frontend/context';
import { readCell, updateCell, writeCell } from '../frontend/places';
import type { MemoryCell } from '../frontend/terms';
import { constant, type Builder } from '../ir/builder';
import type { Value } from '../ir/instructions';
import { bool, i32 } from '../ir/types';
import { product } from './element-types';
import type { LayoutNode, Role } from './node';
import { claimBlock, findBlock, type Pool } from './pool';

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

export function entry(context: Context, node: LayoutNode, role: Role, at: Value): MemoryCell {
  return node.region(role).scalar(context, at, 0, i32);
}

export function maskBit(context: Context, node: LayoutNode, slot: Value): [word: MemoryCell, bit: Value] {
  const b = context.builder;
  const [word, place] = divide(b, slot, 32);
  return [entry(context, node, 'mask', word), b.compute('shl', whole(1), place)];
}

export function poolOf(context: Context, node: LayoutNode): Pool {
  return {
    blocks: whole(node.blocks),
    direct: node.blocks >= node.slotCount,
    owner: (block, word) => node.region('owners').scalar(context, block, word, i32),
  };
}

/** A block for a key. If there is none, it is the spare one, and the kernel fails. */
function claim(
  context: Context,
  node: LayoutNode,
  key: readonly Value[],
  settle: (block: Value) => Value = (block) => block,
): Value {
  const b = context.builder;
  const found = b.declare('block', claimBlock(b, poolOf(context, node), key));
  b.if(
    b.compute('eq', b.get(found), 0),
    () => {
      const advice = 'Give it a larger capacity: pointer(axes, sizes, { capacity }).';
      context.reports.fail(
        [`The pointer node of shape [${node.shape.join(', ')}] has no block left. ${advice}`],
        false,
      );
      b.assign(found, whole(node.blocks + 1));
    },
    () => b.assign(found, settle(b.get(found))),
  );
  return b.get(found);
}

function fillSlot(context: Context, node: LayoutNode, slot: Value): Value {
  const b = context.builder;
  return claim(context, node, [b.compute('add', slot, 1)], (block) => {
    // Two threads may differ if a block was freed between their searches. The later gives its own back.
    const { address, index } = entry(context, node, 'slots', slot);
    const earlier = b.replace(address, index, block, whole(0));
    const late = b.compute('and', b.compute('ne', earlier, 0), b.compute('ne', earlier, block));
    b.if(late, () => writeCell(context, entry(context, node, 'owners', block), whole(0)));
    return b.compute('select', late, earlier, block);
  });
}

/** The block of a keyed pointer's cell, or 0 if it is inactive. */
function keyedBlock(
  context: Context,
  node: LayoutNode,
  places: readonly Value[],
  activating: boolean,
): Value {
  const b = context.builder;
  const key = places.map((place) => b.compute('add', place, 1));
  const block = b.declare('block', findBlock(b, poolOf(context, node), key));
  if (activating) b.if(b.compute('eq', b.get(block), 0), () => b.assign(block, claim(context, node, key)));
  return b.get(block);
}

/** The cell that a slot stands for, and whether it is active. */
export function lookUp(context: Context, node: LayoutNode, slot: Value): { cell: Value; active: Value } {
  const b = context.builder;
  if (node.isKeyed)
    return {
      cell: slot,
      active: b.compute('lt', whole(0), readCell(b, entry(context, node, 'owners', slot))),
    };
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
    if (node.kind === 'pointer') return b.assign(result, fillSlot(context, node, slot));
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
    const places = level.axes.map((axis) => {
      const span = (levels: readonly LayoutNode[]): number =>
        product(levels.map((other) => other.along(axis)));
      const [coarse] = divide(b, index[indexAxes.indexOf(axis)], span(path.slice(depth + 1)));
      return span(path.slice(0, depth)) > 1 ? divide(b, coarse, level.along(axis))[1] : coarse;
    });
    if (level.isKeyed) {
      const block = keyedBlock(context, level, places, activating);
      location = { slot: block, cell: block, active: b.compute('ne', block, 0) };
      return;
    }
    const slot = places.reduce((sum, place, at) => combine(b, sum, level.sizes[at], place), location.cell);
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
    const owner = (word: number): Value =>
      b.compute('sub', b.compute('abs', readCell(b, poolOf(context, level).owner(rest, word))), 1);
    if (level.kind === 'pointer' && !level.isKeyed) rest = owner(0);
    for (const axis of level.axes.toReversed()) {
      const at = node.indexAxes.indexOf(axis);
      const [quotient, place] = level.isKeyed
        ? [rest, owner(level.axes.indexOf(axis))]
        : divide(b, rest, level.along(axis));
      index[at] = combine(b, place, spans[at], index[at]);
      spans[at] *= level.along(axis);
      rest = quotient;
    }
  }
  return index;
}
