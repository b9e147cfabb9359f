import type { Block, Buffer, Instruction } from '../../ir/instructions';
import { writtenBuffers } from '../../ir/traverse';

/**
 * The loops, in the body of a loop over blocks, that only clear block-local storage that nothing has written yet.
 * A workgroup's memory starts as zeros, so its first block can skip them.
 */
export function firstClearings(body: Block): Set<Instruction> {
  const found = new Set<Instruction>();
  const written = new Set<Buffer>();
  const clears = (instruction: Instruction): boolean =>
    instruction.op === 'store' &&
    instruction.buffer.space === 'block' &&
    !written.has(instruction.buffer) &&
    instruction.args[1].op === 'constant' &&
    instruction.args[1].lanes.every((lane) => lane === 0);
  const visit = (instruction: Instruction): void => {
    if (instruction.op === 'if') return instruction.blocks.flat().forEach(visit);
    if (instruction.op === 'for' && instruction.blocks[0].every(clears)) found.add(instruction);
    for (const buffer of writtenBuffers([instruction])) written.add(buffer);
  };
  body.forEach(visit);
  return found;
}
