/**
 * Reverse mode by computing again. The adjoint of a block runs the block forwards, for its values, and then hands
 * adjoints back through it. Nothing is kept from the kernel's own run, so what it read must still be there.
 */
import { Builder, constant } from '../../ir/builder';
import {
  isResult,
  type Block,
  type For,
  type Instruction,
  type Value,
  type Variable,
  type While,
} from '../../ir/instructions';
import { assignedVariables, clone, instructionsIn } from '../../ir/traverse';
import { i32 } from '../../ir/types';
import type { Activity } from './activity';
import { Adjoints, type Gradients } from './adjoints';
import { unwind } from './unwind';

/** What stands for each of the original's variables in one run of a block. */
type Names = Map<Variable, Variable>;

/** What the variables that an instruction's blocks use held before it, and how often it went round. */
interface Entry {
  readonly held: ReadonlyMap<Variable, Value>;
  readonly trips?: Value;
}

/** What an instruction's blocks use and do not define. */
function outerUses(it: Instruction): { values: Value[]; variables: Variable[] } {
  const all = instructionsIn([it]);
  const own = new Set<Instruction | Value | Variable>(all);
  for (const inner of all) if (inner.op === 'assign' && inner.declares) own.add(inner.variable);
  const outer = <T extends Value | Variable>(items: T[]): T[] =>
    [...new Set(items)].filter((item) => !own.has(item));
  return {
    values: outer(all.flatMap(({ args }) => args)),
    variables: outer(
      all.flatMap((inner) =>
        inner.op === 'while' ? inner.running : 'variable' in inner ? inner.variable : [],
      ),
    ),
  };
}

class Reverser {
  readonly b = new Builder();
  private readonly values = new Map<Value, Value>();
  private readonly adjoints: Adjoints;
  private readonly valueOf = (original: Value): Value => this.values.get(original) ?? original;

  constructor(root: Block, activity: Activity, gradients: Gradients) {
    this.adjoints = new Adjoints(this.b, root, activity, gradients, this.valueOf);
  }

  forwards(block: Block, names: Names): Map<Instruction, Entry> {
    const { b } = this;
    const entries = new Map<Instruction, Entry>();
    for (const it of block) {
      const held = new Map(
        (it.blocks ? outerUses(it).variables : []).map((variable) => [variable, b.get(names.get(variable)!)]),
      );
      const counter = it.op === 'while' ? b.declare('trips', constant(i32, 0)) : undefined;
      const [copy] = this.copy([it], names);
      if (counter) b.within(copy.blocks![0], () => b.assign(counter, b.compute('add', b.get(counter), 1)));
      if (it.blocks) entries.set(it, { held, trips: counter && b.get(counter) });
      if (isResult(it)) this.values.set(it, copy as Value);
      if (it.op === 'assign' && copy.op === 'assign') names.set(it.variable, copy.variable);
    }
    return entries;
  }

  backwards(block: Block, entries: ReadonlyMap<Instruction, Entry>): void {
    const { b, adjoints } = this;
    for (const it of block) {
      if (isResult(it)) adjoints.open(it);
      else if (it.op === 'assign' && it.declares) adjoints.open(it.variable);
    }
    for (const it of block.toReversed()) {
      const entry = entries.get(it)!;
      if (it.op === 'if') {
        const [then, otherwise] = it.blocks.map((side) => () => this.reverse(side, entry.held));
        b.if(this.valueOf(it.args[0]), then, otherwise);
      } else if (it.op === 'for' && it.schedule === 'parallel') {
        this.parallel(it, entry);
      } else if (it.op === 'for' || it.op === 'while') {
        this.serial(it, entry);
      } else {
        adjoints.handBack(it);
      }
    }
  }

  private copy(block: Block, names: Names): Block {
    const copies = clone(block, { value: this.valueOf, variable: (variable) => names.get(variable)! });
    return copies.map((copy) => this.b.emit(copy));
  }

  /** Each run has variables of its own, so that it keeps alive only what it needs itself. */
  private declare(held: Entry['held']): Names {
    return new Map([...held].map(([variable, value]) => [variable, this.b.declare(variable.name, value)]));
  }

  private reverse(block: Block, held: Entry['held']): void {
    this.backwards(block, this.forwards(block, this.declare(held)));
  }

  private parallel(loop: For, { held }: Entry): void {
    const { values, variables } = outerUses(loop);
    const [start, end] = loop.args.map(this.valueOf);
    this.adjoints.gathering([...values, ...variables], (iteration) =>
      this.b.for(loop, start, end, (index) => {
        this.values.set(loop.index, index);
        iteration(() => this.reverse(loop.blocks[0], held));
      }),
    );
  }

  private serial(loop: For | While, { held, trips }: Entry): void {
    const { b } = this;
    const [body] = loop.blocks;
    const [start, end] = loop.args.map(this.valueOf);
    const isKnown = start?.op === 'constant' && end.op === 'constant';
    const changed = [...assignedVariables(body)].filter((variable) => held.has(variable));
    const enter = (iteration: Value): void => {
      if (loop.op === 'for') this.values.set(loop.index, b.compute('add', start, iteration));
    };
    const paired = <T>(state: readonly T[]): [Variable, T][] =>
      changed.map((variable, at) => [variable, state[at]]);
    unwind(b, {
      trips: trips ?? b.compute('sub', b.compute('max', start, end), start),
      mostTrips: isKnown ? end.lanes[0] - start.lanes[0] : Infinity,
      initial: changed.map((variable) => held.get(variable)!),
      advance: (iteration, state) => {
        enter(iteration);
        this.copy(body, new Map([...this.declare(held), ...paired(state)]));
      },
      visit: (iteration, state) => {
        enter(iteration);
        this.reverse(body, new Map([...held, ...paired(state)]));
      },
    });
  }
}

/** The two halves of a kernel's adjoint. Both still hold copies of the kernel's own writes, for `prune` to judge. */
export function reverseMode(
  root: Block,
  activity: Activity,
  gradients: Gradients,
): { forwards: Block; backwards: Block } {
  const reverser = new Reverser(root, activity, gradients);
  const forwards = reverser.b.block;
  const entries = reverser.forwards(root, new Map());
  return { forwards, backwards: reverser.b.nested(() => reverser.backwards(root, entries)) };
}
