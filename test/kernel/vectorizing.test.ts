import { describe, expect, it } from 'vitest';
import { Session, types } from '../../src-kernel';
import { useDevice } from '../support/devices';
import { Interpreter } from './interpreter';
import { randomProgram } from './random-program';
import { count } from './run';

const PROGRAMS = Number(process.env.MORAINE_RANDOM_PROGRAMS ?? 20) / 2;
const cpu = useDevice({ backend: 'cpu' });
const gpu = useDevice({ backend: 'webgpu' });

async function outcome(device, text, options = {}) {
  const session = new Session(device, options);
  const ivec3 = types.vector('i32', 3);
  const fields = {
    table: session.field(ivec3, 16),
    totals: session.field('i32', 4),
    out: session.field(types.struct({ a: 'i32', b: 'i32', u: ivec3, v: ivec3 }), 23),
    x: session.field('f32', [7, 45]),
    y: session.field('f32', [7, 45]),
    p: session.field(ivec3, 315),
  };
  fields.table.fromArray(count(16, (i) => [i * i - 30, 5 - i, 1 << (2 * i)]));
  fields.x.fromArray1D(count(315, (n) => (n * 37) % 101));
  const kernel = session.kernel(text, { scope: fields });
  const values = await Promise.all([kernel(3), ...Object.values(fields).map((field) => field.toArray())]);
  await session.dispose();
  return { values, kernel };
}

describe('a loop that the compiler may vectorize', () => {
  it.each([
    ['a map', true, 'for (const I of x) y[I] = k * x[I] + I.y;'],
    [
      'a stencil',
      true,
      'for (const [i, j] of ndrange([1, 6], [1, 44])) y[i, j] = x[i - 1, j] + x[i, j + 1] - x[i, j - 1];',
    ],
    ['a clamped stencil', true, 'for (const I of x) y[I] = x[min(I + 1, [6, 44])] * x[max(I - 2, 0)];'],
    ['a branch', true, 'for (const I of x) if (x[I] > 30) y[I] = sqrt(x[I] * x[I]) + floor(x[I] / 4) * k;'],
    [
      'reductions',
      true,
      'let s = [0.0, 0.0], m = -5; for (const I of x) { s += [x[I], 1]; ti.atomicMax(m, i32(x[I])); totals[k] += 1; } return [s, m];',
    ],
    [
      'an inner loop over vectors',
      true,
      'for (const i of range(k, 314)) { let s = 0; for (const j of range(16)) s += table[j].x ^ i; p[i] = p[i] + [s, i, k]; }',
    ],
    ['an empty range', true, 'for (const i of range(k, 1)) y[0, i] = x[0, i] + 1;'],
    ['a scatter', false, 'for (const i of range(315)) p[p[i].y + i].x += 1;'],
    ['a count that is read', false, 'for (const i of range(315)) p[ti.atomicAdd(totals[0], 1)].x = 1;'],
  ])('gives the right answer for %s', async (_, isVectorized, body) => {
    const text = `(k: i32) => { ${body} }`;
    const { values, kernel } = await outcome(cpu(), text);
    expect(values).toEqual((await outcome(new Interpreter(), text)).values);
    expect(/[if]32x4\.(add|mul|xor)/.test((await kernel.listing()).wat)).toBe(isVectorized);
  });

  it(
    'agrees with the interpreter on random programs, checked or not, on both back ends',
    { timeout: 20_000 * PROGRAMS },
    async () => {
      for (const seed of count(PROGRAMS, (n) => 1000 + n)) {
        const source = randomProgram(seed)
          .replace(/export function main\(.*/, '{')
          .replace('vectorized', '')
          .replace('out.length', '23');
        const text = `(k: i32) => { ${source} }`;
        const { values } = await outcome(new Interpreter(), text);
        const options = [{}, { debug: true, loopLimit: 1000 }, { optimise: false }][seed % 3];
        expect((await outcome(cpu(), text)).values, text).toEqual(values);
        expect((await outcome((seed % 2 ? cpu : gpu)(), text, options)).values, text).toEqual(values);
      }
    },
  );
});
