/**
 * A pool hands out blocks by key. Every `pointer` node is one, and so is any field that is given to
 * `activateBlock`. Each block has an owner: a key of positive words, zeros if it was never used, or its last
 * key negated. Blocks are numbered from 1, so that 0 can stand for none.
 */
import { builtin } from '../frontend/builtins/define';
import { hash } from '../frontend/builtins/random';
import type { Context } from '../frontend/context';
import { coerce } from '../frontend/conversions';
import { readCell } from '../frontend/places';
import { data, describe, type Builtin, type MemoryCell } from '../frontend/terms';
import { constant, type Builder } from '../ir/builder';
import type { Value } from '../ir/instructions';
import { bool, i32, indices } from '../ir/types';

export interface Pool {
  readonly blocks: Value;
  /** There is a block for every key, and it has the key's number. */
  readonly direct?: boolean;
  owner(block: Value, word: number): MemoryCell;
}

/** A pool is this much larger than what it is to hold, which keeps the search for a block short. */
export const POOL_SLACK = 1.25;
const MAX_PROBES = 1024;
/** Makes a signed index a key. */
const BIAS = 2 ** 30 + 1;

/** Visits blocks in the key's own order until one is `found` or ends the search. Gives that block, or 0. */
function search(
  b: Builder,
  { blocks, direct }: Pool,
  key: readonly Value[],
  visit: (block: Value) => { found: Value; ends?: Value },
): Value {
  const mixed = key.reduce(
    (sum, word) => hash(b, b.compute('add', sum, b.bitcast(word, 'u32'))),
    b.bitcast(constant(i32, 0), 'u32'),
  );
  const start = direct ? b.compute('sub', key[0], 1) : b.bitcast(b.compute('shr', mixed, 2), 'i32');
  const [probes, result] = [b.declare('probes', constant(i32, 0)), b.declare('block', constant(i32, 0))];
  b.repeat(() => {
    const block = b.compute('add', b.compute('rem', b.compute('add', start, b.get(probes)), blocks), 1);
    const { found, ends } = visit(block);
    b.assign(result, b.compute('select', found, block, 0));
    b.assign(probes, b.compute('add', b.get(probes), 1));
    return b.compute(
      'and',
      b.compute('not', ends ? b.compute('or', found, ends) : found),
      b.compute('lt', b.get(probes), b.compute('min', blocks, MAX_PROBES)),
    );
  });
  return b.get(result);
}

/** The key's block, or 0 if it has none. */
export function findBlock(b: Builder, pool: Pool, key: readonly Value[]): Value {
  return search(b, pool, key, (block) => {
    const held = key.map((_, word) => readCell(b, pool.owner(block, word)));
    return {
      found: held.map((word, at) => b.compute('eq', word, key[at])).reduce((x, y) => b.compute('and', x, y)),
      ends: b.compute('eq', held[0], 0),
    };
  });
}

/**
 * A block for a key that had none, or 0 if there is no room. It takes no lock: a GPU does not promise that the
 * holder of one would run. Threads with the same key search in the same order, so they agree on the first block
 * that is free. A key is written word by word, and whoever has matched all the words before may write the next.
 */
export function claimBlock(b: Builder, pool: Pool, key: readonly Value[]): Value {
  return search(b, pool, key, (block) => {
    const matches = b.declare('matches', constant(bool, 1));
    key.forEach((word, at) =>
      b.if(b.get(matches), () => {
        const owner = pool.owner(block, at);
        const holder = b.declare('holder', readCell(b, owner));
        b.if(b.compute('le', b.get(holder), 0), () => {
          const seen = b.replace(owner.address, owner.index, word, b.get(holder));
          b.assign(holder, b.compute('select', b.compute('eq', seen, b.get(holder)), word, seen));
        });
        b.assign(matches, b.compute('eq', b.get(holder), word));
      }),
    );
    return { found: b.get(matches) };
  });
}

function poolBuiltin(name: string, act: typeof findBlock): Builtin {
  return builtin(name, 2, (context: Context, [owners, index]) => {
    const b = context.builder;
    if (
      owners.kind !== 'buffer' ||
      owners.buffer.space !== 'field' ||
      owners.element.kind !== 'primitive' ||
      owners.element.scalar !== 'i32'
    )
      return context.fail(`A pool's owners are a field of i32 or ivec, but this is ${describe(owners)}.`);
    const { buffer, element } = owners;
    const [whole] = coerce(context, index, element).parts;
    const pool: Pool = {
      blocks: b.compute('sub', { op: 'argument', type: i32, slot: buffer.slot }, 1),
      owner: (block, offset) => ({ kind: 'memory', address: { buffer, offset }, index: block, type: i32 }),
    };
    const key = indices(element.lanes).map((lane) => b.compute('add', b.lane(whole, lane), BIAS));
    return data(act(b, pool, key));
  });
}

/** For kernels that take their fields as arguments, and so serve a pool of any size. */
export const poolBuiltins: readonly Builtin[] = [
  poolBuiltin('activateBlock', claimBlock),
  poolBuiltin('findBlock', findBlock),
];
