import { partsOf, type DataType } from '../data-types';
import type { Context } from '../frontend/context';
import { joined } from '../frontend/places';
import type { Cell, MemoryCell, Place } from '../frontend/terms';
import type { Value } from '../ir/instructions';
import { primitive, type Primitive } from '../ir/types';
import { divide, locate } from './addressing';
import { WordCodec } from './codecs';
import type { Component } from './components';
import { Captures } from './regions';

/** The word that holds a component of a cell, and where the cell begins in it. */
export function wordOf(
  context: Context,
  component: Component,
  cell: Value,
): { word: MemoryCell; shift: Value } {
  const { node, bit, wordBits } = component;
  const b = context.builder;
  const { perWord, bits } = node!.packing;
  const type = primitive(wordBits === 64 ? 'u64' : 'u32');
  const [item, place] = divide(b, cell, perWord);
  const word = component.region().scalar(context, item, (Math.floor(bit / wordBits) * wordBits) / 32, type);
  return { word, shift: b.convert(b.compute('mul', place, bits), type.scalar) };
}

function coded(context: Context, components: readonly Component[], cell: Value): Cell {
  const b = context.builder;
  const { word, shift } = wordOf(context, components[0], cell);
  const codec = new WordCodec(b, shift);
  const of = (lanes: readonly Component[]): Cell => ({
    kind: 'coded',
    word,
    decode: (bits) => b.concatenate(lanes.map((lane) => codec.decode(bits, lane))),
    encode: (bits, value) => codec.encode(bits, new Map(lanes.map((lane, at) => [lane, b.lane(value, at)]))),
    pick: (picked) => of(picked.map((at) => lanes[at])),
  });
  return of(components);
}

const isPlain = ({ type, digits }: Component): boolean => typeof type === 'string' && digits >= 32;

/** One scalar or vector of an element, moved in one piece if it lies in one. */
function cellOf(
  context: Context,
  name: string,
  components: readonly Component[],
  type: Primitive,
  index: readonly Value[],
): Cell {
  const [first] = components;
  const node = first.node!;
  const adjoins = (other: Component, at: number): boolean =>
    isPlain(first)
      ? other.bit === first.bit + at * first.digits
      : Math.floor(other.bit / first.wordBits) === Math.floor(first.bit / first.wordBits) &&
        other.wordBits === first.wordBits;
  if (!components.every((other, at) => other.node === node && adjoins(other, at)))
    return joined(
      components.map((component) => cellOf(context, name, [component], primitive(type.scalar), index)),
    );
  const region = first.region(name);
  const find = (writing: boolean): Cell => {
    // Which cells are active is up to the field, and not to its derivative.
    const { cell, active } =
      writing && !first.plane
        ? context.activating(() => locate(context, node, index, true))
        : locate(context, node, index, false);
    const of = isPlain(first)
      ? region.vector(context, cell, first.bit / 32, type)
      : coded(context, components, cell);
    return writing && first.plane ? { kind: 'guarded', of, when: active } : of;
  };
  return node.path.some(({ isSparse }) => isSparse) ? { kind: 'deferred', locate: find } : find(false);
}

/** An element of a field. `index` counts from zero. */
export function elementAt(
  context: Context,
  name: string,
  type: DataType,
  components: readonly Component[],
  index: readonly Value[],
): Place {
  const rest = [...components];
  for (const component of components) Captures.of(context).names.set(component, name);
  return {
    kind: 'place',
    type,
    cells: partsOf(type).map((part) => cellOf(context, name, rest.splice(0, part.lanes), part, index)),
  };
}
