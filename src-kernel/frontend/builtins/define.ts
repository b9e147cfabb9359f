import type { Builtin } from '../terms';

export function builtin(name: string, arity: number | Builtin['arity'], call: Builtin['call']): Builtin {
  return { kind: 'builtin', name, arity: typeof arity === 'number' ? [arity, arity] : arity, call };
}
