import type { Block, If, Instruction, Variable } from '../ir/instructions';
import { walk } from '../ir/traverse';

function variablesRead(block: Block): Set<Variable> {
  const read = new Set<Variable>();
  walk(block, (instruction) => {
    if (instruction.op === 'get') read.add(instruction.variable);
    if (instruction.op === 'while') read.add(instruction.running);
  });
  return read;
}

/**
 * For each side of each `if` in a loop's body, the outer variables that nothing outside that side reads once it
 * has begun. Iterations that do not take the side have no more use for them, so it may change them for all.
 */
export function findLastReads(body: Block): Map<Block, Variable[]> {
  const found = new Map<Block, Variable[]>();
  // `ending` holds the variables that are not read after `block`, now or in another round of an inner loop.
  const visit = (block: Block, ending: readonly Variable[]): void => {
    const lastRead = new Map<Variable, number>();
    block.forEach((instruction, at) =>
      variablesRead([instruction]).forEach((read) => lastRead.set(read, at)),
    );
    const inScope = [...ending];
    block.forEach((instruction: Instruction, at) => {
      if (instruction.op === 'assign' && instruction.declares) inScope.push(instruction.variable);
      if (instruction.op !== 'if') return instruction.blocks?.forEach((nested) => visit(nested, []));
      const [then, otherwise]: If['blocks'] = instruction.blocks;
      const done = inScope.filter((variable) => (lastRead.get(variable) ?? at) <= at);
      const stillRead = variablesRead(otherwise);
      found.set(
        then,
        done.filter((variable) => !stillRead.has(variable)),
      );
      found.set(otherwise, done);
      for (const side of instruction.blocks) visit(side, found.get(side)!);
    });
  };
  visit(body, []);
  return found;
}
