import { constant, type Builder } from '../ir/builder';
import type { Address, AtomicOperation, Block, Value, Variable } from '../ir/instructions';
import { rewrite } from '../ir/traverse';
import { i32, indices, primitive, type Scalar } from '../ir/types';
import { widened } from '../passes/split-types';

/** Each number has two words, so that any type fits and is aligned. */
export const SCRATCH_WORDS = 2;

const stored = (scalar: Scalar): Scalar => (scalar === 'bool' ? 'u32' : widened(scalar));

/** A kernel's own memory. It holds the variables that parallel loops change, and what the kernel returns. */
export class Scratch {
  length = 0;
  readonly address: Address;
  private readonly homes = new Map<Variable, number>();

  constructor(readonly slot: number) {
    this.address = {
      buffer: { space: 'field', name: 'shared', words: SCRATCH_WORDS, layout: 'packed', slot },
      offset: 0,
    };
  }

  /** Moves a variable here, and gives the number of its first component. */
  share(variable: Variable): number {
    if (!this.homes.has(variable))
      this.homes.set(variable, (this.length += variable.type.lanes) - variable.type.lanes);
    return this.homes.get(variable)!;
  }

  store(b: Builder, first: number, value: Value): void {
    for (const lane of indices(value.type.lanes))
      b.store(
        this.address,
        constant(i32, first + lane),
        b.convert(b.lane(value, lane), stored(value.type.scalar)),
      );
  }

  update(b: Builder, operation: AtomicOperation, at: number, value: Value): Value {
    const { scalar } = value.type;
    return b.convert(
      b.atomic(operation, this.address, constant(i32, at), b.convert(value, stored(scalar))),
      scalar,
    );
  }

  /** Turns the uses of shared variables, those lowered before they were known to be too, into loads and stores. */
  redirect(root: Block): void {
    rewrite(root, (instruction, b) => {
      if (!('variable' in instruction) || !this.homes.has(instruction.variable)) return 'keep';
      const first = this.share(instruction.variable);
      if (instruction.op === 'assign') {
        this.store(b, first, instruction.args[0]);
        return 'drop';
      }
      const { scalar, lanes } = instruction.type;
      const load = (lane: number): Value =>
        b.load(this.address, constant(i32, first + lane), primitive(stored(scalar)));
      return b.concatenate(indices(lanes).map((lane) => b.convert(load(lane), scalar)));
    });
  }
}
