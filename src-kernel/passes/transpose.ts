import type { Builder, Lane } from '../ir/builder';
import { GROUP, type Value } from '../ir/instructions';
import { indices } from '../ir/types';

/**
 * Lane j of result i is lane i of `rows[j]`. Vectors go through two rounds of interleaving, which the
 * results share: eight machine shuffles for a 4x4 block.
 */
export function transpose(builder: Builder, rows: readonly Value[]): Value[] {
  const columns = indices(rows[0].type.lanes);
  if (rows.length <= 2 || columns.length === 1) {
    return columns.map((column) => builder.shuffle(rows.map((row) => [row, column])));
  }
  const interleave = (a: Value, b: Value, first: number): Value =>
    builder.shuffle(
      columns.slice(first, first + 2).flatMap((column): Lane[] => [
        [a, column],
        [b, column],
      ]),
    );
  return columns.map((column) => {
    const [first, half] = [column & 2, 2 * (column & 1)];
    const low = interleave(rows[0], rows[1], first);
    const high = interleave(rows[2], rows[rows.length === GROUP ? 3 : 2], first);
    const lanes = [low, low, high, high].map((pair, at) => [pair, half + (at & 1)] as const);
    return builder.shuffle(lanes.slice(0, rows.length));
  });
}
