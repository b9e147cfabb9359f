import { Builder } from './builder';
import {
  isResult,
  type Access,
  type Block,
  type Buffer,
  type Instruction,
  type Value,
  type Variable,
} from './instructions';

/** Visits every instruction, each before those nested in it. */
export function walk(block: Block, visit: (instruction: Instruction) => void): void {
  for (const instruction of block) {
    visit(instruction);
    for (const nested of instruction.blocks ?? []) walk(nested, visit);
  }
}

export function instructionsIn(block: Block): Instruction[] {
  const all: Instruction[] = [];
  walk(block, (instruction) => all.push(instruction));
  return all;
}

export function accessesIn(block: Block): Access[] {
  return instructionsIn(block).filter((instruction) => 'buffer' in instruction);
}

export function assignedVariables(block: Block): Set<Variable> {
  const variables = new Set<Variable>();
  walk(block, (instruction) => {
    if (instruction.op === 'assign') variables.add(instruction.variable);
  });
  return variables;
}

export function writtenBuffers(block: Block): Set<Buffer> {
  const buffers = new Set<Buffer>();
  walk(block, (instruction) => {
    if (instruction.op === 'store' || instruction.op === 'atomic') buffers.add(instruction.buffer);
  });
  return buffers;
}

/**
 * Decides the fate of an instruction whose operands are up to date: 'keep', 'drop', or the value that
 * stands for it. `builder` appends ahead of it. `descend` rewrites one of its blocks in place; blocks of a
 * kept instruction that the rule did not descend into are rewritten afterwards.
 */
export type Rule = (
  instruction: Instruction,
  builder: Builder,
  descend: (block: Block) => void,
) => Value | 'keep' | 'drop';

/** Applies a rule to each instruction in order, in place. */
export function rewrite(root: Block, rule: Rule): void {
  const replacements = new Map<Value, Value>();
  const done = new Set<Block>();
  const descend = (block: Block): void => {
    if (done.has(block)) return;
    done.add(block);
    const builder = new Builder(block);
    for (const instruction of block.splice(0)) {
      instruction.args = instruction.args.map((arg) => replacements.get(arg) ?? arg);
      const { origin } = instruction;
      builder.locate = origin && (() => ({ ...origin }));
      const outcome = rule(instruction, builder, descend);
      if (outcome === 'keep') {
        builder.emit(instruction).blocks?.forEach(descend);
      } else if (outcome !== 'drop' && isResult(instruction)) {
        replacements.set(instruction, outcome);
      }
    }
  };
  descend(root);
}

export interface Substitutions {
  /** Stands in for a value that the block uses and does not define. */
  value?(outer: Value): Value;
  variable?(variable: Variable): Variable;
  buffer?(buffer: Buffer): Buffer;
}

/** A copy with values and declared variables of its own. */
export function clone(root: Block, substitute: Substitutions = {}): Block {
  const values = new Map<Value, Value>();
  const variables = new Map<Variable, Variable>();
  const value = (old: Value): Value => values.get(old) ?? substitute.value?.(old) ?? old;
  const variable = (old: Variable): Variable => variables.get(old) ?? substitute.variable?.(old) ?? old;
  const copy = (old: Instruction): Instruction => {
    const changes: Record<string, unknown> = { args: old.args.map(value) };
    if (old.op === 'assign' && old.declares) variables.set(old.variable, { ...old.variable });
    if (old.op === 'for') values.set(old.index, (changes.index = { ...old.index }));
    if (old.op === 'while') changes.running = variable(old.running);
    if ('variable' in old) changes.variable = variable(old.variable);
    if ('buffer' in old) changes.buffer = substitute.buffer?.(old.buffer) ?? old.buffer;
    if (old.blocks) changes.blocks = old.blocks.map((block) => block.map(copy));
    const fresh = { ...old, ...changes };
    if (isResult(old)) values.set(old, fresh as Value);
    return fresh;
  };
  return root.map(copy);
}
