import { describe } from 'vitest';
import { pack, Program, unpack } from '../../src-kernel';
import { lowerKernel } from '../../src-kernel/frontend/lower';
import { onEachBackend } from '../support/devices';
import { Interpreter } from './interpreter';

/**
 * Launches `main` of a source text. A field is given as its values, or as a length for zeros.
 * Gives the values of every field afterwards.
 */
export async function run(device, text, given, { scope = {}, seed = 0 } = {}) {
  const program = new Program(typeof text === 'string' ? { '/test.kernel.ts': text } : text, scope);
  const args = { ...given };
  const fields = lowerKernel(program, 'main').parameters.filter(({ type }) => type.kind === 'field');
  for (const { name, type } of fields) {
    const values = given[name];
    args[name] = device.field(type.element, values.length ?? values, type.layout);
    if (values.length) args[name].write(pack(type.element, values));
  }
  (await device.compile(program, 'main')).launch(args, seed);
  const results = {};
  for (const { name, type } of fields) {
    results[name] = unpack(type.element, await args[name].read());
    args[name].dispose();
  }
  return results;
}

/** Both back ends, and the interpreter, whose answers thereby are checked too. */
export function everywhere(define) {
  describe('in the interpreter', () => define(() => new Interpreter()));
  onEachBackend(define);
}

export const count = (length, make = (index) => index) => Array.from({ length }, (_, index) => make(index));
