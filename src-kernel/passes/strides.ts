import type { Builder } from '../ir/builder';
import { constant } from '../ir/builder';
import type { Compute, Shuffle, Value } from '../ir/instructions';
import { i32, indices } from '../ir/types';

/** An integer that is `first` in the first of four iterations, and `step` more in each next one. */
export interface Stride {
  readonly first: Value;
  readonly step: number;
}

/** What clamps and wraps an index, and so keeps neighbours together except at an edge. */
const EDGES = new Set(['add', 'sub', 'mul', 'min', 'max', 'and', 'rem']);

/** How the integers of a vectorized loop depend on its index. */
export class Strides {
  private readonly known = new Map<Value, (Stride | undefined)[]>();
  private readonly smooth = new Set<Value>();

  constructor(
    private readonly b: Builder,
    private readonly varies: (value: Value) => boolean,
    index: Value,
    first: Value,
  ) {
    this.known.set(index, [{ first, step: 1 }]);
    this.smooth.add(index);
  }

  of(value: Value, lane: number = 0): Stride | undefined {
    if (this.varies(value)) return this.known.get(value)?.[lane];
    return {
      first: value.op === 'constant' ? constant(i32, value.lanes[lane]) : this.b.lane(value, lane),
      step: 0,
    };
  }

  /** Whether it is likely to go up by one from each iteration to the next, although that is not certain. */
  isSmooth(value: Value): boolean {
    return this.smooth.has(value);
  }

  learn(result: Compute | Shuffle): void {
    const { type, args } = result;
    if (type.scalar !== 'i32') return;
    const sources = result.op === 'compute' && result.operation === 'select' ? args.slice(1) : args;
    const keeps = result.op === 'shuffle' || sources !== args || EDGES.has(result.operation);
    if (keeps && sources.every((arg) => !this.varies(arg) || this.smooth.has(arg))) this.smooth.add(result);
    if (args.some((arg) => arg.type.scalar !== 'i32')) return;
    this.known.set(
      result,
      result.op === 'shuffle'
        ? result.picks.map(([arg, lane]) => this.of(args[arg], lane))
        : indices(type.lanes).map((lane) =>
            this.combine(
              result,
              args.map((arg) => this.of(arg, lane)),
            ),
          ),
    );
  }

  private combine({ operation }: Compute, args: readonly (Stride | undefined)[]): Stride | undefined {
    if (!args.every((arg) => arg !== undefined)) return undefined;
    const [x, y] = args;
    let step = args.every((arg) => arg.step === 0) ? 0 : undefined;
    if (operation === 'add' || operation === 'sub') step = x.step + (operation === 'add' ? y.step : -y.step);
    if (operation === 'mul' && y.first.op === 'constant' && y.step === 0) step = x.step * y.first.lanes[0];
    if (step === undefined) return undefined;
    return { first: this.b.compute(operation, x.first, ...args.slice(1).map(({ first }) => first)), step };
  }
}
