/**
 * An adjoint reads again what its kernel read. To be sure that it is still there, each such read leaves a mark
 * beside the number, and each write looks for one.
 */
import { Builder, constant } from '../../ir/builder';
import {
  overlap,
  typeMoved,
  type Access,
  type Block,
  type Buffer,
  type Origin,
  type Value,
  type Variable,
} from '../../ir/instructions';
import { rewrite } from '../../ir/traverse';
import { bool, primitive } from '../../ir/types';

export interface Watch {
  /** The reads that the adjoint repeats. */
  readonly needed: ReadonlySet<Origin>;
  /** A buffer laid out as this one is, if it is watched, and the mark that counts: older ones differ from it. */
  marksOf(buffer: Buffer): { marks: Buffer; mark: Value } | undefined;
  /** Equal for writes that one report serves. */
  blame(write: Access): string;
  report(write: Access): Block;
}

const isNeeded = (access: Access, needed: Watch['needed']): boolean =>
  access.op === 'load' && needed.has(access.origin!);

/** Each task reports at its end, which keeps branches away from its writes. */
function guardTask(task: Block, watch: Watch): void {
  const clashes = new Map<string, { variable: Variable; write: Access }>();
  const before = new Builder();
  rewrite(task, (it, b) => {
    const watched =
      'buffer' in it && (it.op !== 'load' || isNeeded(it, watch.needed)) && watch.marksOf(it.buffer);
    if (!watched) return 'keep';
    const { lanes } = typeMoved(it);
    const [address, [index]] = [{ buffer: watched.marks, offset: it.offset }, it.args];
    const mark = b.splat(watched.mark, lanes);
    const found = b.load(address, index, primitive('u32', lanes));
    const inAnyLane = (test: Value): Value => (lanes > 1 ? b.compute('any', test) : test);
    if (it.op === 'load') {
      // Threads that all wrote the mark of one number would fight over its cache line.
      b.if(inAnyLane(b.compute('ne', found, mark)), () => b.store(address, index, mark));
      return 'keep';
    }
    const key = watch.blame(it);
    if (!clashes.has(key))
      clashes.set(key, { variable: before.declare('clash', constant(bool, 0)), write: it });
    const { variable } = clashes.get(key)!;
    b.assign(variable, b.compute('or', b.get(variable), inAnyLane(b.compute('eq', found, mark))));
    return 'keep';
  });
  task.unshift(...before.block);
  const after = new Builder(task);
  for (const { variable, write } of clashes.values())
    after.emit({ op: 'if', args: [after.get(variable)], blocks: [watch.report(write), []] });
}

export function guard(root: Block, watch: Watch): void {
  // A variable belongs to one thread, so each loop that is shared out is guarded by itself.
  const bodies = new Map<Block, Block>();
  const setAside = (block: Block): void => {
    for (const it of block) {
      it.blocks?.forEach(setAside);
      if (it.op === 'for' && it.schedule !== 'serial') {
        guardTask(it.blocks[0], watch);
        bodies.set(it.blocks[0], it.blocks[0].splice(0));
      }
    }
  };
  setAside(root);
  guardTask(root, watch);
  for (const [block, body] of bodies) for (const it of body) block.push(it);
}

/** The first write that is sure to change a number that was read before it and is needed. */
export function findOverwrite(
  block: Block,
  needed: Watch['needed'],
  earlier: readonly Access[] = [],
): Access | undefined {
  const reads = [...earlier];
  for (const it of block) {
    for (const nested of it.blocks ?? []) {
      const found = findOverwrite(nested, needed, reads);
      if (found) return found;
    }
    if (!('buffer' in it)) continue;
    if (isNeeded(it, needed)) reads.push(it);
    else if (it.op !== 'load' && reads.some((read) => coincide(read, it))) return it;
  }
  return undefined;
}

function coincide(a: Access, b: Access): boolean {
  const [x, y] = [a.args[0], b.args[0]];
  return (
    overlap(a, b) && (x === y || (x.op === 'constant' && y.op === 'constant' && x.lanes[0] === y.lanes[0]))
  );
}
