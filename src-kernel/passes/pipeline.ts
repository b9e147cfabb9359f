import type { Block } from '../ir/instructions';
import { verify } from '../ir/verify';
import { foldConstants } from './fold-constants';
import { forwardVariables } from './forward-variables';
import { removeDeadCode } from './remove-dead-code';
import { shareSubexpressions } from './share-subexpressions';

/** Changes a kernel's body in place. */
export type Pass = (body: Block) => void;

/** Twice round, since a folded branch lets variables be forwarded and a shared value lets more fold. */
export const optimisations: readonly Pass[] = [
  forwardVariables,
  foldConstants,
  removeDeadCode,
  shareSubexpressions,
  forwardVariables,
  foldConstants,
  shareSubexpressions,
  removeDeadCode,
];

export function runPasses(body: Block, passes: readonly Pass[]): void {
  for (const pass of passes) {
    pass(body);
    verify(body, pass.name);
  }
}
