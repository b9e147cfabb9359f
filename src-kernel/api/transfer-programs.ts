/** The library's own kernels, which move and fill fields of any layout. */
import { partsOf } from '../data-types';
import { element } from '../frontend/access';
import { construct } from '../frontend/builtins/constructors';
import { countingRange } from '../frontend/builtins/ranges';
import type { Context } from '../frontend/context';
import { toData, toIndex } from '../frontend/conversions';
import { loopOver } from '../frontend/loops';
import { read, write } from '../frontend/places';
import { data, type Data, type HostTerm, type Place, type Term } from '../frontend/terms';
import { lanesOf } from '../ir/builder';
import type { Value } from '../ir/instructions';
import { indices } from '../ir/types';
import { combine, whole } from '../layout/addressing';
import { deactivateAll } from '../layout/deactivation';
import type { LayoutNode } from '../layout/node';
import { indexValues, toFieldTerm } from './field-terms';

const scalarsIn = (context: Context, { parts }: Data): Value[] =>
  parts.flatMap(lanesOf).map(([part, lane]) => context.builder.lane(part, lane));

/** Loops over `count` elements from `first`, each with the places of its numbers in the staging array. */
function staged(
  context: Context,
  [of, staging, first, count]: readonly Term[],
  move: (element: Place, numbers: Place[]) => void,
): void {
  const b = context.builder;
  const [field, array] = [of, staging].map((term) => toFieldTerm(context, term));
  const size = field.source.components.length;
  loopOver(context, countingRange('auto', whole(0), toIndex(context, count)), false, (counter) => {
    const at = toIndex(context, counter);
    let rest = b.compute('add', at, toIndex(context, first));
    const index = field.shape.toReversed().map((side) => {
      const place = b.compute('rem', rest, toIndex(context, side));
      rest = b.compute('div', rest, toIndex(context, side));
      return place;
    });
    move(
      field.at(context, index.reverse()),
      indices(size).map((part) => array.at(context, [combine(b, at, size, whole(part))])),
    );
  });
}

/** Writes numbers of any type to a place that has as many. */
function writeScalars(context: Context, place: Place, numbers: readonly Value[]): void {
  const rest = numbers.map(data);
  const parts = partsOf(place.type).flatMap(
    (part) => toData(context, construct(context, part, rest.splice(0, part.lanes))).parts,
  );
  write(context, place, { kind: 'data', type: place.type, parts });
}

export const programs = {
  read: (context: Context, args: readonly Term[]): void =>
    staged(context, args, (place, numbers) =>
      scalarsIn(context, read(context, place)).forEach((value, at) =>
        write(context, numbers[at], data(value)),
      ),
    ),
  write: (context: Context, args: readonly Term[]): void =>
    staged(context, args, (place, numbers) =>
      writeScalars(
        context,
        place,
        numbers.map((number) => read(context, number).parts[0]),
      ),
    ),
  fill: (context: Context, [of, value]: readonly Term[]): void =>
    toFieldTerm(context, of).loop!(context, {}, false, (index) =>
      write(context, element(context, of, index) as Place, toData(context, value)),
    ),
  copyFrom(context: Context, terms: readonly Term[]): void {
    const [to, from] = terms.map((term) => toFieldTerm(context, term));
    from.loop!(context, {}, false, (key) => {
      const index = indexValues(context, key, from.shape.length, from.description).map((at, axis) =>
        context.builder.compute('sub', at, from.source.offset[axis]),
      );
      writeScalars(
        context,
        to.at(context, index),
        scalarsIn(context, read(context, from.at(context, index))),
      );
    });
  },
  deactivateAll: (context: Context, [node]: readonly Term[]): void =>
    deactivateAll(context, (node as HostTerm).source as LayoutNode),
};
