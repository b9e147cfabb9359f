/**
 * Visits a loop's iterations from the last to the first, each with the variables that it began with. A short stack
 * holds earlier states. When the way ahead does not fit in it, only the halfway state is kept, and the rest are
 * computed again later. So a loop may have any length, and n iterations take at most about n log n steps.
 */
import { constant, type Builder } from '../../ir/builder';
import type { Address, Value, Variable } from '../../ir/instructions';
import { i32, primitive, type Primitive } from '../../ir/types';

/** Enough to halve the longest loop down to one iteration. */
const DEPTH = 32;
const SERIAL = { schedule: 'serial', vectorize: false } as const;

class Stack {
  private readonly address: Address;
  private readonly stored: Primitive;

  constructor(
    private readonly b: Builder,
    private readonly type: Primitive,
    length: number,
  ) {
    this.stored = type.scalar === 'bool' ? primitive('u32', type.lanes) : type;
    const words = type.scalar.endsWith('64') ? 2 : type.lanes;
    this.address = {
      buffer: { space: 'private', name: 'stack', words, layout: 'packed', length },
      offset: 0,
    };
  }

  put(level: Value, value: Value): void {
    this.b.store(this.address, level, this.b.convert(value, this.stored.scalar));
  }

  take(level: Value): Value {
    return this.b.convert(this.b.load(this.address, level, this.stored), this.type.scalar);
  }
}

export interface Unwinding {
  readonly trips: Value;
  /** No fewer than `trips`. */
  readonly mostTrips: number;
  /** What the variables that the loop changes held before it. */
  readonly initial: readonly Value[];
  /** Runs an iteration forwards. They count from zero. */
  advance(iteration: Value, state: readonly Variable[]): void;
  visit(iteration: Value, state: readonly Value[]): void;
}

/** Each variable has a stack of its own, so that whatever `visit` does not need is dead code. */
export function unwind(b: Builder, { trips, mostTrips, initial, advance, visit }: Unwinding): void {
  const depth = Math.max(1, Math.min(DEPTH, mostTrips));
  const zero = constant(i32, 0);
  const stacks = [zero, ...initial].map(({ type }) => new Stack(b, type, depth));
  [zero, ...initial].forEach((value, at) => stacks[at].put(zero, value));
  const top = b.declare('top', zero);

  b.for(SERIAL, zero, trips, (done) => {
    const wanted = b.compute('sub', b.compute('sub', trips, 1), done);
    const held = stacks.map((stack) => b.declare('state', stack.take(b.get(top))));
    const [position, ...state] = held;
    const isShort = (): Value => b.compute('lt', b.get(position), wanted);
    const running = b.declare('short', isShort());
    b.while(running, () => {
      const [from, level] = [b.get(position), b.compute('add', b.get(top), 1)];
      const left = b.compute('sub', wanted, from);
      const fits = b.compute('le', left, b.compute('sub', constant(i32, depth), level));
      const half = b.compute('sub', left, b.compute('shr', left, 1));
      const to = b.compute('add', from, b.compute('select', fits, constant(i32, 1), half));
      b.for(SERIAL, from, to, (iteration) => advance(iteration, state));
      b.assign(position, to);
      b.assign(top, level);
      held.forEach((variable, at) => stacks[at].put(level, b.get(variable)));
      b.assign(running, isShort());
    });
    visit(
      wanted,
      state.map((variable) => b.get(variable)),
    );
    b.assign(top, b.compute('sub', b.get(top), 1));
  });
}
