import type { Block, For, Instruction, Value, Variable } from '../ir/instructions';

export type Varying = ReadonlySet<Value | Variable>;

/** Whether iterations that run side by side may disagree on entering an instruction's blocks. */
export function diverges(instruction: Instruction, varying: Varying): boolean {
  if (instruction.op === 'perLane') return true;
  if (instruction.op === 'while') return varying.has(instruction.running);
  return instruction.args.some((arg) => varying.has(arg));
}

/** The values and variables that may differ between the iterations of a loop. */
export function findVarying(loop: For): Varying {
  const varying = new Set<Value | Variable>([loop.index]);
  const declaredUnder = new Map<Variable, Instruction>();

  const visit = (block: Block, control: Instruction): void => {
    for (const instruction of block) {
      const fed = instruction.args.some((arg) => varying.has(arg));
      switch (instruction.op) {
        case 'assign':
          if (instruction.declares) declaredUnder.set(instruction.variable, control);
          if (fed || declaredUnder.get(instruction.variable) !== control) varying.add(instruction.variable);
          break;
        case 'get':
          if (varying.has(instruction.variable)) varying.add(instruction);
          break;
        case 'for':
          if (fed) varying.add(instruction.index);
          break;
        case 'load':
          if (fed || instruction.buffer.space === 'private') varying.add(instruction);
          break;
        default:
          if ('type' in instruction && (fed || instruction.op === 'atomic')) varying.add(instruction);
      }
      for (const nested of instruction.blocks ?? []) {
        visit(nested, diverges(instruction, varying) ? instruction : control);
      }
    }
  };

  for (let size = 0; size < varying.size;) {
    size = varying.size;
    visit(loop.blocks[0], loop);
  }
  return varying;
}
