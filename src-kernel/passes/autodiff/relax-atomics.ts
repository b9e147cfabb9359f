/** Most adjoints go to an element that only one iteration touches. A plain load and store then do, at a tenth of the cost. */
import {
  isResult,
  overlap,
  type Atomic,
  type Block,
  type Buffer,
  type For,
  type Instruction,
  type Value,
} from '../../ir/instructions';
import { accessesIn, instructionsIn, rewrite } from '../../ir/traverse';

/** A sum of whole multiples of values. The key 1 holds the constant. */
type Sum = ReadonlyMap<Value | 1, number>;

function combined(a: Sum, b: Sum, factor: number): Sum {
  const terms = new Map(a);
  for (const [term, times] of b) terms.set(term, (terms.get(term) ?? 0) + factor * times);
  return new Map([...terms].filter(([, times]) => times !== 0));
}

/** `depth` bounds the work on values that are used many times over. */
function sumOf(value: Value, depth: number = 12): Sum {
  if (value.op === 'constant') return new Map([[1, value.lanes[0]]]);
  if (value.op === 'compute' && depth > 0) {
    const { operation, args } = value;
    const [a, b] = args;
    if (operation === 'add' || operation === 'sub')
      return combined(sumOf(a, depth - 1), sumOf(b, depth - 1), operation === 'add' ? 1 : -1);
    if (operation === 'mul' && b.op === 'constant')
      return combined(new Map(), sumOf(a, depth - 1), b.lanes[0]);
  }
  return new Map([[value, 1]]);
}

/** Iteration i reaches `base + step * i + (low to high)`, where the base is the same in all. */
interface Reach {
  readonly base: Sum;
  readonly step: number;
  readonly low: number;
  readonly high: number;
}

const boundsOf = ({ args: [start, end] }: For): number[] | undefined =>
  start.op === 'constant' && end.op === 'constant' ? [start.lanes[0], end.lanes[0] - 1] : undefined;

function reachOf(index: Value, loop: For, inside: ReadonlySet<Instruction>): Reach | undefined {
  const base = new Map(sumOf(index));
  let [step, low, high] = [0, 0, 0];
  for (const [term, times] of base) {
    if (term === loop.index) {
      step = times;
    } else if (term === 1 || term.op === 'index') {
      const inner = [...inside].filter((it) => it.op === 'for').find((it) => it.index === term);
      const ends = (inner ? boundsOf(inner) : [1])?.map((end) => end * times);
      if (!ends) return undefined;
      [low, high] = [low + Math.min(...ends), high + Math.max(...ends)];
    } else if (isResult(term) && inside.has(term)) {
      return undefined;
    } else {
      continue;
    }
    base.delete(term);
  }
  return { base, step, low, high };
}

/** Whether two different iterations never reach one element. */
function areApart(a: Reach | undefined, b: Reach | undefined, loop: For): boolean {
  if (!a || !b || a.step !== b.step || combined(a.base, b.base, -1).size > 0) return false;
  if (Math.max(a.high, b.high) - Math.min(a.low, b.low) < Math.abs(a.step)) return true;
  const [first, last] = boundsOf(loop) ?? [0, Infinity];
  return Math.max(a.low - b.high, b.low - a.high) > Math.abs(a.step) * (last - first);
}

/**
 * An 'add' is the adjoint of a read, and an 'and' that of a store. One of each kind could only meet across
 * iterations if the kernel itself raced, so each is compared with its own kind.
 */
function contended(loop: For, isAdjoint: (buffer: Buffer) => boolean): Atomic[] {
  const inside = new Set(instructionsIn(loop.blocks[0]));
  const atomics = accessesIn(loop.blocks[0])
    .filter((it) => it.op === 'atomic')
    .filter(({ buffer }) => isAdjoint(buffer));
  const reaches = atomics.map(({ args }) => reachOf(args[0], loop, inside));
  const mayMeet = (a: Atomic, b: Atomic): boolean => a.operation === b.operation && overlap(a, b);
  return atomics.filter((a, i) =>
    atomics.some((b, j) => mayMeet(a, b) && !areApart(reaches[i], reaches[j], loop)),
  );
}

export function relaxAtomics(root: Block, isAdjoint: (buffer: Buffer) => boolean): void {
  const kept = new Set(
    root.flatMap((it) => (it.op === 'for' && it.schedule === 'parallel' ? contended(it, isAdjoint) : [])),
  );
  rewrite(root, (it, b) => {
    if (it.op !== 'atomic' || it.operation === 'replace' || !isAdjoint(it.buffer) || kept.has(it))
      return 'keep';
    const [index, value] = it.args;
    const old = b.load(it, index, it.type);
    b.store(it, index, b.compute(it.operation, old, value));
    return old;
  });
}
