/** An inactive cell is always zero, so that reading one needs no test. */
import { countingRange } from '../frontend/builtins/ranges';
import type { Context } from '../frontend/context';
import { toIndex } from '../frontend/conversions';
import { loopOver } from '../frontend/loops';
import { readCell, updateCell, writeCell } from '../frontend/places';
import type { Value } from '../ir/instructions';
import { i32, indices } from '../ir/types';
import { combine, entry, maskBit, poolOf, whole } from './addressing';
import { wordOf } from './cells';
import { lowBits } from './codecs';
import type { LayoutNode } from './node';

function clearData(context: Context, node: LayoutNode, cell: Value): void {
  const b = context.builder;
  const { perWord, words, bits } = node.packing;
  if (perWord === 1) {
    for (const word of indices(words))
      writeCell(context, node.region('data').scalar(context, cell, word, i32), whole(0));
    return;
  }
  const { word, shift } = wordOf(context, node.placed[0], cell);
  updateCell(context, 'and', word, b.compute('not', b.compute('shl', lowBits(b, word.type, bits), shift)));
}

export function deactivateContainer(context: Context, node: LayoutNode, parentCell: Value): void {
  const b = context.builder;
  if (node.kind === 'dynamic') writeCell(context, entry(context, node, 'lengths', parentCell), whole(0));
  b.for({ schedule: 'serial', vectorize: false }, whole(0), whole(node.size), (place) =>
    deactivate(context, node, combine(b, parentCell, node.size, place)),
  );
}

export function deactivate(context: Context, node: LayoutNode, slot: Value): void {
  const b = context.builder;
  const clear = (cell: Value): void => {
    clearData(context, node, cell);
    for (const child of node.children) deactivateContainer(context, child, cell);
  };
  if (node.isKeyed) {
    const { owner } = poolOf(context, node);
    const negated = (word: number): Value =>
      b.compute('neg', b.compute('abs', readCell(b, owner(slot, word))));
    b.if(b.compute('lt', whole(0), updateCell(context, 'min', owner(slot, 0), negated(0))), () => {
      clear(slot);
      for (const word of indices(node.axes.length).slice(1))
        writeCell(context, owner(slot, word), negated(word));
    });
  } else if (node.kind === 'pointer') {
    const block = updateCell(context, 'and', entry(context, node, 'slots', slot), whole(0));
    b.if(b.compute('ne', block, 0), () => {
      clear(block);
      writeCell(context, entry(context, node, 'owners', block), b.compute('not', slot));
    });
  } else if (node.kind === 'bitmasked') {
    const [word, bit] = maskBit(context, node, slot);
    const was = updateCell(context, 'and', word, b.compute('not', bit));
    b.if(b.compute('ne', b.compute('and', was, bit), 0), () => clear(slot));
  } else {
    clear(slot);
  }
}

export function deactivateAll(context: Context, node: LayoutNode): void {
  if (!node.isSparse) return node.children.forEach((child) => deactivateAll(context, child));
  const isList = node.kind === 'dynamic';
  const count = whole(isList ? node.above!.cellCount : node.slotCount);
  loopOver(context, countingRange('auto', whole(0), count), false, (element) => {
    const at = toIndex(context, element);
    (isList ? deactivateContainer : deactivate)(context, node, at);
    // A search goes on past a freed block, and ends at one that was never used.
    if (node.isKeyed) writeCell(context, entry(context, node, 'owners', at), whole(0));
  });
}
