import { expect, it } from 'vitest';
import { checkKernel, pack, Program, tangentName, unpack } from '../../src-kernel';
import { lowerKernel } from '../../src-kernel/frontend/lower';
import { onEachBackend } from '../support/devices';

const programOf = (text) => new Program({ '/test.kernel.ts': text });

/** Launches `main`, with each field given as its values. Gives every field afterwards. */
async function launch(device, text, given, tangents?) {
  const program = programOf(text);
  const fields = lowerKernel(program, 'main', { tangents }).parameters.filter(
    ({ type }) => type.kind === 'field',
  );
  const args = { ...given };
  for (const { name, type } of fields) {
    args[name] = device.field(type.element, given[name].length, type.layout);
    args[name].write(pack(type.element, given[name]));
  }
  (await device.compile(program, 'main', { tangents })).launch(args);
  const results = {};
  for (const { name, type } of fields) results[name] = unpack(type.element, await args[name].read());
  return results;
}

/** Checks the tangents of the field `x`, which changes in place, along each direction `{ x, k }`. */
async function expectTangents(device, text, point, directions, tolerance) {
  const seeds = directions.flatMap((direction, d) =>
    ['x', 'k'].map((name) => [tangentName(name, d), direction[name]]),
  );
  const tangents = { count: directions.length, of: ['x', 'k', 'absent'] };
  const found = await launch(device, text, { ...point, ...Object.fromEntries(seeds) }, tangents);
  if (device.backend === 'cpu') expect(found.x).toEqual((await launch(device, text, point)).x);
  const step = 2 ** -7;
  const moved = (at, along, by) =>
    Array.isArray(at) ? at.map((item, i) => moved(item, along[i], by)) : at + by * along;
  for (const [d, { x, k }] of directions.entries()) {
    const at = async (by) =>
      (await launch(device, text, { x: moved(point.x, x, by), k: moved(point.k, k, by) })).x.flat(2);
    const [after, before] = [await at(step), await at(-step)];
    const errors = found[tangentName('x', d)]
      .flat(2)
      .map((slope, i) => Math.abs(slope - (after[i] - before[i]) / (2 * step)));
    expect(Math.max(...errors)).toBeLessThan(tolerance);
  }
}

onEachBackend((device) => {
  it('carries two tangents through tiles, vectorized loops, lanes, arrays and while loops', async () => {
    const text = `export function main(x: Grouped<vec2>, k: vec2) {
      for (const b of blocks(2, 4)) {
        const sums = blockLocal(vec2, 2);
        for (const p of vectorized(threads(5 * b, 5 * b + 5))) {
          let v = x[p] * k;
          const powers = array(f32, 3, (i) => v.x ** 2 * i);
          let n = 0;
          while (n < p % 3) { v = v.yx * 0.5 + powers[n + 1]; n++; }
          perLane(() => { sums[p & 1] += v * v.x; });
        }
        for (const p of threads(5 * b, 5 * b + 5)) x[p] = p === 3 ? vec2(1) : x[p] * sums[p & 1];
      }
    }`;
    const wave = (phase) =>
      Array.from({ length: 10 }, (_, i) => [0.5 * Math.sin(i + phase), 0.5 * Math.cos(2 * i + phase)]);
    const directions = [
      { x: wave(1), k: [0, 0] },
      { x: wave(2), k: [1, -0.5] },
    ];
    await expectTangents(device(), text, { x: wave(0), k: [0.7, 0.9] }, directions, 1e-3);
  });

  it('differentiates an isotropic law of scaled rows at, near and far from the identity', async () => {
    const text = `export function main(x: Field<mat3>, k: f32) {
      for (const p of vectorized(range(x.length))) {
        let axes = x[p];
        orthogonalizeRows(axes, 4, true);
        const law = (lengths) => (k * log(lengths) + sum(log(lengths))) / lengths ** 2;
        const lengths = sqrt(generate(3, (i) => dot(axes[i], axes[i])));
        x[p] = matmul(transpose(axes), scaleRows(axes, law(lengths), law));
      }
    }`;
    const shear = [
      [0.3, 0.8, -0.2],
      [0.1, -0.4, 0.5],
      [0.6, 0.2, 0.1],
    ];
    const x = [0, 1e-6, 1e-4, 1e-2, 0.3].map((by) =>
      shear.map((_, i) => shear.map((row, j) => Number(i === j) + by * row[i] * (j - 1.5))),
    );
    await expectTangents(device(), text, { x, k: 2 }, [{ x: x.map(() => shear), k: 0.5 }], 3e-3);
  });
});

it('refuses to lose a derivative in a field that is neither listed nor ignored', () => {
  const program = programOf(`export function main(x: Field<f32>, y: Field<f32>) {
    y[0] = 2 * x[0];
  }`);
  expect(() => lowerKernel(program, 'main', { tangents: { count: 1, of: ['x'] } })).toThrow(
    /test.kernel.ts:2:5: .*'y' has no tangents/,
  );
  expect(() =>
    lowerKernel(program, 'main', { tangents: { count: 1, of: ['x'], ignore: ['y'] } }),
  ).not.toThrow();
});

it('leaves no trace of a rule for derivatives in a kernel that asks for none', () => {
  const listing = (value) =>
    checkKernel(programOf(`export function main(x: Field<f32>) { x[0] = ${value}; }`), 'main').ir;
  expect(listing('differentiateAs(stopGradient(x[1]), () => sin(x[2]))')).toBe(listing('x[1]'));
});
