import { afterAll, beforeAll, describe, expect } from 'vitest';
import * as ti from '../../src-main/host/kernel-library';
import text from './taichi-js-programs.js?raw';

export { ti };

export const { programs } = new Function(`${text.replace('export const', 'const')}; return { programs };`)();

/** `moraine/kernel` on each back end in turn. */
export function withLibrary(define, options = {}) {
  describe.each(['cpu', 'webgpu'])('on %s', (backend) => {
    beforeAll(() => ti.init({ backend, threads: 2, ...options }));
    afterAll(ti.shutdown);
    define(backend);
  });
}

/** Compiles the statements of a kernel with no parameters, and runs it. Text, since the bundler would turn 1.0 into 1. */
export async function evaluate(body, scope = {}, options = {}) {
  return ti.kernel(`() => {\n${body}\n}`, { scope, ...options })();
}

/** The value with each number in it standing for any within `tolerance` of it. */
export function near(value, tolerance = 1e-5) {
  if (typeof value === 'number')
    return expect.closeTo(value, -Math.log10(2 * tolerance * Math.max(1, Math.abs(value))));
  if (Array.isArray(value)) return value.map((item) => near(item, tolerance));
  return Object.fromEntries(Object.entries(value).map(([name, item]) => [name, near(item, tolerance)]));
}

/** WGSL promises its sine and cosine to 2^-11 only. */
export const toleranceOf = (backend) => (backend === 'cpu' ? 1e-5 : 2 ** -11);
