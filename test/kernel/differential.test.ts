import { describe, expect, it } from 'vitest';
import { useDevice } from '../support/devices';
import { Interpreter } from './interpreter';
import { randomProgram } from './random-program';
import { count, run } from './run';

const PROGRAMS = Number(process.env.MORAINE_RANDOM_PROGRAMS ?? 20);
const given = { table: count(16, (i) => [i * i - 30, 5 - i, 1 << (2 * i)]), totals: 4, out: 23, k: 3 };

describe.each([
  ['cpu', true],
  ['cpu', false],
  ['webgpu', true],
  ['webgpu', false],
])('on %s, optimised: %s', (backend, optimise) => {
  const device = useDevice({ backend, optimise });

  it('agrees with the interpreter on random programs', { timeout: 6000 * PROGRAMS }, async () => {
    for (const seed of count(PROGRAMS)) {
      const text = randomProgram(seed);
      expect(await run(device(), text, given), text).toEqual(await run(new Interpreter(), text, given));
    }
  });
});
