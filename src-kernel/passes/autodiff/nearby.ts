import type { Block, Value, Variable } from '../../ir/instructions';
import { instructionsIn, rewrite } from '../../ir/traverse';
import { carriesDerivative, Flow } from './flow';

/**
 * Replaces 'deriveAt' by 'deriveAs'. What follows from it is computed twice, from its value and from the one
 * nearby. Branches and indices go by the first; what is written has the first's value and the second's derivative.
 */
export function followNearbyValues(root: Block): void {
  const starts = instructionsIn(root)
    .filter((it) => it.op === 'compute')
    .filter((it) => it.operation === 'deriveAt');
  if (starts.length === 0) return;
  const affected = new Flow(root, carriesDerivative).from(starts);
  const values = new Map<Value, Value>();
  const variables = new Map<Variable, Variable>();
  const near = (value: Value): Value => values.get(value) ?? value;

  rewrite(root, (it, b) => {
    if (it.op === 'assign' && affected.has(it.variable)) {
      if (it.declares) variables.set(it.variable, { ...it.variable });
      b.emit({ ...it, variable: variables.get(it.variable)!, args: it.args.map(near) });
    } else if (it.op === 'store' || it.op === 'atomic') {
      if (values.has(it.args[1])) it.args[1] = b.compute('deriveAs', it.args[1], near(it.args[1]));
    } else if (it.op === 'get' && affected.has(it)) {
      values.set(it, b.get(variables.get(it.variable)!));
    } else if (it.op === 'compute' && it.operation === 'deriveAt') {
      const own = b.compute('deriveAs', it.args[0], 0);
      values.set(own, near(it.args[1]));
      return own;
    } else if ((it.op === 'compute' || it.op === 'shuffle') && affected.has(it)) {
      values.set(it, b.emit({ ...it, args: it.args.map(near) }));
    }
    return 'keep';
  });
}

/** Leaves just the values, for a back end. */
export function dropDerivativeRules(root: Block): void {
  rewrite(root, (it) => (it.op === 'compute' && it.operation === 'deriveAs' ? it.args[0] : 'keep'));
}
