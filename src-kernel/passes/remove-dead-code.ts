import { isResult, type Block, type Instruction, type Variable } from '../ir/instructions';
import { rewrite } from '../ir/traverse';

/** Keeps only what a write to a buffer depends on. */
export function removeDeadCode(root: Block): void {
  const parents = new Map<Instruction, Instruction | undefined>();
  const assignments = new Map<Variable, Instruction[]>();
  const pending: Instruction[] = [];
  const survey = (block: Block, parent?: Instruction): void => {
    for (const instruction of block) {
      parents.set(instruction, parent);
      if (instruction.op === 'store' || instruction.op === 'atomic') pending.push(instruction);
      if (instruction.op === 'assign') {
        if (instruction.declares) assignments.set(instruction.variable, []);
        assignments.get(instruction.variable)!.push(instruction);
      }
      instruction.blocks?.forEach((nested) => survey(nested, instruction));
    }
  };
  survey(root);

  const live = new Set<Instruction>();
  const read = (variable: Variable): void => {
    for (const assignment of assignments.get(variable)!.splice(0)) pending.push(assignment);
  };
  for (let instruction = pending.pop(); instruction; instruction = pending.pop()) {
    if (live.has(instruction)) continue;
    live.add(instruction);
    const parent = parents.get(instruction);
    if (parent) pending.push(parent);
    pending.push(...instruction.args.filter(isResult));
    if (instruction.op === 'get') read(instruction.variable);
    if (instruction.op === 'while') read(instruction.running);
  }
  rewrite(root, (instruction) => (live.has(instruction) ? 'keep' : 'drop'));
}
