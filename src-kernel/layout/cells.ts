import { partsOf, type DataType } from '../data-types';
import type { Context } from '../frontend/context';
import { joined } from '../frontend/places';
import type { Cell, CodedCell, MemoryCell, Place } from '../frontend/terms';
import type { Value } from '../ir/instructions';
import { f32, indices, isFloat, primitive, type Primitive } from '../ir/types';
import { divide, locate } from './addressing';
import { WordCodec } from './codecs';
import type { Component } from './components';
import { computeType } from './element-types';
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

/**
 * Rounding has no slope, so a gradient through a quantized float would be zero without a word. This shows the passes
 * a read and a write of a float there, for them to complain of. Neither reaches a back end.
 */
function traced(context: Context, cell: CodedCell): CodedCell {
  const b = context.builder;
  const { address, index } = cell.word;
  return {
    ...cell,
    decode(bits) {
      const value = cell.decode(bits);
      const { scalar, lanes } = value.type;
      return b.compute('deriveAs', value, b.splat(b.convert(b.load(address, index, f32), scalar), lanes));
    },
    encode(bits, value) {
      for (const lane of indices(value.type.lanes))
        b.store(address, index, b.convert(b.lane(value, lane), 'f32'));
      return cell.encode(bits, value);
    },
  };
}

function coded(context: Context, components: readonly Component[], cell: Value): Cell {
  const b = context.builder;
  const { word, shift } = wordOf(context, components[0], cell);
  const codec = new WordCodec(b, shift);
  const isTraced = context.isDifferentiating && isFloat(computeType(components[0].type));
  const of = (lanes: readonly Component[]): Cell => (isTraced ? traced(context, bare(lanes)) : bare(lanes));
  const bare = (lanes: readonly Component[]): CodedCell => ({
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
