import { constant, type Builder, type Lane } from '../ir/builder';
import type { Shuffle, Value } from '../ir/instructions';

function lanesOfShuffle({ args, picks }: Shuffle): Lane[] {
  return picks.map(([arg, lane]) => [args[arg], lane]);
}

/** Each vector that a shuffle reads costs a machine instruction; scalars and constants come cheaply. */
function cost(lanes: readonly Lane[]): number {
  const sources = new Set(lanes.map(([source]) => source));
  return [...sources].reduce((sum, source) => sum + (source.op === 'constant' ? 0 : 1), 0);
}

/**
 * Reads through shuffles of shuffles, unless the result would draw on more sources: a 4x4 transpose in
 * two stages is cheaper than the same in one.
 */
export function foldShuffle(shuffle: Shuffle, builder: Builder): Value | undefined {
  const given = lanesOfShuffle(shuffle);
  let lanes = given;
  while (lanes.some(([source]) => source.op === 'shuffle')) {
    const deeper = lanes.map(([source, lane]): Lane =>
      source.op === 'shuffle' ? lanesOfShuffle(source)[lane] : [source, lane],
    );
    if (cost(deeper) > cost(lanes)) break;
    lanes = deeper;
  }
  const known = lanes.flatMap(([source, lane]) => (source.op === 'constant' ? [source.lanes[lane]] : []));
  if (known.length === lanes.length) return constant(shuffle.type, known);
  const merged = new Set(shuffle.args).size < shuffle.args.length;
  return lanes !== given || merged ? builder.shuffle(lanes) : undefined;
}
