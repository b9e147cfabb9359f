/**
 * Runs four iterations of a loop at once. A value that differs between them becomes one 4-lane vector for
 * each of its components; branches and inner loops run under a mask; writes to scattered places, and
 * `perLane` blocks, fall back to one iteration at a time.
 */
import { constant, type Builder } from '../ir/builder';
import {
  GROUP,
  type Block,
  type For,
  type Instruction,
  type Store,
  type Value,
  type Variable,
} from '../ir/instructions';
import { rewrite } from '../ir/traverse';
import { bool, i32, indices, ivec4, primitive } from '../ir/types';
import { diverges, findVarying, type Varying } from './find-varying';
import { findLastReads } from './last-reads';
import { perLane, type Wide } from './per-lane';
import { Strides } from './strides';
import { LANES, WideMemory } from './wide-memory';

class Vectorizer {
  private readonly varying: Varying;
  private readonly lastReads: ReadonlyMap<Block, readonly Variable[]>;
  /** A varying value's components, each across the iterations. */
  private readonly components = new Map<Value, Value[]>();
  private readonly variables = new Map<Variable, { parts: Variable[]; mask: Value }>();
  private memory!: WideMemory;

  constructor(
    private readonly loop: For,
    private readonly b: Builder,
  ) {
    this.varying = findVarying(loop);
    this.lastReads = findLastReads(loop.blocks[0]);
  }

  emit(): void {
    const { b, loop } = this;
    const [start, end] = loop.args;
    const groups = [
      b.compute('shr', start, 2),
      b.compute('shr', b.compute('add', end, GROUP - 1), 2),
    ] as const;
    b.for({ ...loop, vectorize: false }, ...groups, (group) => {
      const index = this.beginAt(b.compute('shl', group, 2));
      const begun = b.compute('le', b.splat(start, GROUP), index);
      this.masked(b.compute('and', begun, b.compute('lt', index, b.splat(end, GROUP))), loop.blocks[0]);
    });
  }

  /** For a loop whose length is a multiple of four. `outer` has the components of the outer variables that it changes. */
  emitTile(outer: ReadonlyMap<Variable, Variable[]>): For {
    const { b, loop } = this;
    const [start, end] = loop.args;
    const everyLane = constant(primitive('bool', GROUP), 1);
    for (const [variable, parts] of outer) this.variables.set(variable, { parts, mask: everyLane });
    b.for(loop, constant(i32, 0), b.compute('shr', b.compute('sub', end, start), 2), (group) => {
      const first = b.compute('add', start, b.compute('shl', group, 2));
      this.beginAt(first, new Strides(b, (value) => this.varying.has(value), loop.index, first));
      this.block(loop.blocks[0], everyLane);
    });
    return b.block.at(-1) as For;
  }

  /** Gives the loop's index across four iterations. */
  private beginAt(first: Value, strides?: Strides): Value {
    const { b, loop } = this;
    const index = b.compute('add', b.splat(first, GROUP), constant(ivec4, LANES));
    this.components.set(loop.index, [index]);
    this.memory = new WideMemory(b, (value) => this.wide(value), loop.index, first, strides);
    return index;
  }

  private wide(value: Value): Value[] {
    return (
      this.components.get(value) ?? indices(value.type.lanes).map((lane) => this.b.splat(value, GROUP, lane))
    );
  }

  private block(block: Block, mask: Value): void {
    for (let at = 0; at < block.length;) {
      const stores: Store[] = [];
      for (let next; (next = block[at])?.op === 'store' && this.memory.firstOf(next); at++) stores.push(next);
      if (stores.length > 0) this.memory.storeRuns(stores, mask, () => this.perLane(stores, mask));
      else this.instruction(block[at++], mask);
    }
  }

  /** Skips the block when no iteration takes it. */
  private masked(mask: Value, block: Block): void {
    if (block.length === 0) return;
    const ending = (this.lastReads.get(block) ?? []).flatMap(
      (variable) => this.variables.get(variable) ?? [],
    );
    const homes = ending.map((variable) => variable.mask);
    for (const variable of ending) variable.mask = mask;
    this.b.if(this.b.compute('any', mask), () => this.block(block, mask));
    ending.forEach((variable, at) => (variable.mask = homes[at]));
  }

  private instruction(instruction: Instruction, mask: Value): void {
    const { b, varying } = this;
    if (instruction.blocks) return this.control(instruction, mask);
    if (instruction.op === 'store') return this.perLane([instruction], mask);
    if (instruction.op === 'assign' && varying.has(instruction.variable)) {
      const { variable, declares } = instruction;
      const values = this.wide(instruction.args[0]);
      if (!declares) return this.assign(variable, values, mask);
      this.variables.set(variable, { parts: values.map((value) => b.declare(variable.name, value)), mask });
    } else if ('type' in instruction && varying.has(instruction)) {
      this.components.set(instruction, this.result(instruction, mask));
    } else {
      b.emit(instruction);
    }
  }

  private assign(variable: Variable, values: readonly Value[], mask: Value): void {
    const { b } = this;
    const { parts, mask: home } = this.variables.get(variable)!;
    parts.forEach((part, at) =>
      b.assign(part, mask === home ? values[at] : b.compute('select', mask, values[at], b.get(part))),
    );
  }

  private read(variable: Variable): Value[] {
    return this.variables.get(variable)!.parts.map((part) => this.b.get(part));
  }

  private result(instruction: Extract<Instruction, Value>, mask: Value): Value[] {
    const { b } = this;
    if (instruction.op === 'get') return this.read(instruction.variable);
    if (instruction.op === 'load') return this.memory.load(instruction, mask);
    if (instruction.op === 'atomic') {
      const old = { name: 'old', type: instruction.type };
      const zero = constant(old.type, 0);
      this.variables.set(old, { parts: this.wide(zero).map((part) => b.declare(old.name, part)), mask });
      this.perLane(
        [instruction, { op: 'assign', variable: old, declares: false, args: [instruction] }],
        mask,
      );
      return this.read(old);
    }
    this.memory.strides?.learn(instruction);
    const args = instruction.args.map((arg) => this.wide(arg));
    if (instruction.op === 'shuffle') return instruction.picks.map(([arg, lane]) => args[arg][lane]);
    const { operation } = instruction;
    if (operation === 'any' || operation === 'all') {
      return [args[0].reduce((x, y) => b.compute(operation === 'any' ? 'or' : 'and', x, y))];
    }
    const type = primitive(instruction.type.scalar, GROUP);
    return args[0].map((_, at) =>
      b.emit({ op: 'compute', type, operation, args: args.map((arg) => arg[at]) }),
    );
  }

  private control(instruction: Instruction, mask: Value): void {
    const { b } = this;
    const [body, otherwise] = instruction.blocks!;
    if (!diverges(instruction, this.varying)) {
      for (const block of instruction.blocks!) {
        const old = block.splice(0);
        b.within(block, () => this.block(old, mask));
      }
      b.emit(instruction);
    } else if (instruction.op === 'if') {
      const [condition] = this.wide(instruction.args[0]);
      this.masked(b.compute('and', mask, condition), body);
      this.masked(b.compute('and', mask, b.compute('not', condition)), otherwise);
    } else if (instruction.op === 'while') {
      this.repeat(
        () => b.compute('and', mask, this.read(instruction.running)[0]),
        (active) => this.block(body, active),
      );
    } else if (instruction.op === 'for') {
      const [start, end] = instruction.args.map((arg) => this.wide(arg)[0]);
      const counter = b.declare('counter', start);
      this.repeat(
        () => b.compute('and', mask, b.compute('lt', b.get(counter), end)),
        (active) => {
          const index = b.get(counter);
          this.components.set(instruction.index, [index]);
          this.block(body, active);
          b.assign(counter, b.compute('select', active, b.compute('add', index, 1), index));
        },
      );
    } else {
      this.perLane(body, mask);
    }
  }

  /** Loops until no iteration is active. */
  private repeat(active: () => Value, body: (mask: Value) => void): void {
    const { b } = this;
    const running = b.declare('running', constant(bool, 1));
    b.while(running, () => {
      const mask = active();
      b.if(
        b.compute('any', mask),
        () => body(mask),
        () => b.assign(running, constant(bool, 0)),
      );
    });
  }

  private perLane(body: Block, mask: Value): void {
    const wide: Wide = {
      b: this.b,
      components: (value) => this.components.get(value),
      read: (variable) => (this.variables.has(variable) ? this.read(variable) : undefined),
      isLocal: (variable) => this.variables.get(variable)!.mask === mask,
      widened: (buffer) => this.memory.widened(buffer),
    };
    for (const [variable, components] of perLane(wide, body, mask)) {
      this.assign(variable, components, this.variables.get(variable)!.mask);
    }
  }
}

export function vectorizeTile(builder: Builder, loop: For, outer: ReadonlyMap<Variable, Variable[]>): For {
  return new Vectorizer(loop, builder).emitTile(outer);
}

export function vectorize(root: Block): void {
  rewrite(root, (instruction, builder) => {
    if (instruction.op !== 'for' || !instruction.vectorize) return 'keep';
    new Vectorizer(instruction, builder).emit();
    return 'drop';
  });
}
