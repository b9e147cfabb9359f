import type { Block } from '../ir/instructions';
import { walk } from '../ir/traverse';

/** Runs every loop in order on one thread. Random numbers stay as they were. */
export function serialize(root: Block): void {
  walk(root, (instruction) => {
    if (instruction.op === 'for') Object.assign(instruction, { schedule: 'serial', vectorize: false });
  });
}
