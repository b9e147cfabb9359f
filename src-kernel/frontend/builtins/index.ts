import { mat2, mat3, mat4 } from '../../data-types';
import { primitives } from '../../ir/types';
import { nothing, number, type Term } from '../terms';
import { constructors } from './constructors';
import { debugging } from './debugging';
import { derivatives } from './derivatives';
import { maths } from './maths';
import { matrices } from './matrices';
import { memory } from './memory';
import { random } from './random';
import { ranges } from './ranges';

/** What the compiler itself provides. The rest of the standard names are kernel code, in library/. */
export function builtins(): [string, Term][] {
  const functions = [
    ...constructors,
    ...debugging,
    ...derivatives,
    ...maths,
    ...matrices,
    ...memory,
    ...random,
    ...ranges,
  ];
  return [
    ...functions.map((term): [string, Term] => [term.name, term]),
    ...[...primitives, mat2, mat3, mat4].map((type): [string, Term] => [type.name, { kind: 'type', type }]),
    ['PI', number(Math.PI)],
    ['Infinity', number(Infinity)],
    ['undefined', nothing],
  ];
}
