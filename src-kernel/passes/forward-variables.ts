import type { Block, Value, Variable } from '../ir/instructions';
import { assignedVariables, rewrite } from '../ir/traverse';

/** Replaces a read of a variable by the value that it is known to hold, so that other passes see through it. */
export function forwardVariables(root: Block): void {
  const known = new Map<Variable, Value | undefined>();
  const undo: [Variable, Value | undefined][] = [];
  const learn = (variable: Variable, value: Value | undefined): void => {
    undo.push([variable, known.get(variable)]);
    known.set(variable, value);
  };

  rewrite(root, (instruction, _, descend) => {
    if (instruction.op === 'assign') learn(instruction.variable, instruction.args[0]);
    if (instruction.op === 'get') {
      const value = known.get(instruction.variable);
      if (value) return value;
      learn(instruction.variable, instruction);
    }
    if (!instruction.blocks) return 'keep';

    const changed = assignedVariables([instruction]);
    const forget = (): void => changed.forEach((variable) => learn(variable, undefined));
    const repeats = instruction.op === 'for' || instruction.op === 'while';
    if (repeats) forget();
    for (const block of instruction.blocks) {
      const mark = undo.length;
      descend(block);
      for (const [variable, value] of undo.splice(mark).reverse()) known.set(variable, value);
    }
    if (!repeats) forget();
    return 'keep';
  });
}
