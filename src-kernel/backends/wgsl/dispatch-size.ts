import type { Value } from '../../ir/instructions';
import { evaluate } from '../../ir/operations';
import { fromBits, indices } from '../../ir/types';
import type { Shader } from './emit';

const MAX_GROUPS = 65_535;
/** For a loop whose length is in a field. Shaders stride over their range, so any number is correct. */
const GUESSED_GROUPS = 512;

/** A value that depends on the arguments alone. */
function onHost(value: Value, words: Uint32Array): readonly number[] | undefined {
  if (value.op === 'constant') return value.lanes;
  if (value.op === 'argument')
    return indices(value.type.lanes).map((at) => fromBits(value.type.scalar, words[value.slot + at]));
  if (value.op !== 'compute' && value.op !== 'shuffle') return undefined;
  const args = value.args.map((arg) => onHost(arg, words));
  if (!args.every((arg) => arg !== undefined)) return undefined;
  if (value.op === 'shuffle') return value.picks.map(([arg, lane]) => args[arg][lane]);
  return evaluate(value.operation, value.type, value.args[0].type.scalar, args);
}

export function workgroupsFor({ loop, perGroup }: Shader, words: Uint32Array): number {
  if (!loop) return 1;
  const [start, end] = loop.args.map((bound) => onHost(bound, words));
  if (!start || !end) return GUESSED_GROUPS;
  return Math.min(MAX_GROUPS, Math.ceil(Math.max(0, end[0] - start[0]) / perGroup));
}
