import { constant, type Builder } from '../ir/builder';
import type { Block, For, Value } from '../ir/instructions';
import { clone, rewrite } from '../ir/traverse';
import { i32, indices } from '../ir/types';

const COPIES = 16;
const SHORT_BODY = 3;

function emitBody(b: Builder, { index, blocks }: For, counter: Value): void {
  for (const instruction of clone(blocks[0], { value: (outer) => (outer === index ? counter : outer) }))
    b.emit(instruction);
}

/** On a CPU, counting costs more than the body of a loop that fills an array. */
export function unrollShortLoops(root: Block): void {
  rewrite(root, (loop, b) => {
    if (loop.op !== 'for' || (loop.schedule !== 'serial' && loop.schedule !== 'threads')) return 'keep';
    const [[start, end], [body]] = [loop.args, loop.blocks];
    if (start.op !== 'constant' || end.op !== 'constant') return 'keep';
    const [first, count] = [start.lanes[0], end.lanes[0] - start.lanes[0]];
    if (body.length > SHORT_BODY || body.some(({ blocks }) => blocks) || count <= 0) return 'keep';
    const rounds = Math.floor(count / COPIES);
    if (rounds > 0) {
      b.for(loop, constant(i32, 0), constant(i32, rounds), (round) => {
        const base = b.compute('mul', round, COPIES);
        for (const copy of indices(COPIES)) emitBody(b, loop, b.compute('add', base, first + copy));
      });
    }
    for (const rest of indices(count % COPIES))
      emitBody(b, loop, constant(i32, first + rounds * COPIES + rest));
    return 'drop';
  });
}
