import fc from 'fast-check';
import { expect, it } from 'vitest';
import { onEachBackend } from '../support/devices';
import { Interpreter } from './interpreter';
import { count, run } from './run';

const transposed = (A) => A.map((_, i) => A.map((row) => row[i]));
const times = (A, B) => A.map((row) => B.map((_, j) => row.reduce((sum, a, k) => sum + a * B[k][j], 0)));
const diagonal = (v) => v.map((value, i) => v.map((_, j) => (i === j ? value : 0)));
const gap = (A, B) => Math.max(...A.flat().map((a, at) => Math.abs(a - B.flat()[at])));
const determinant = (A) =>
  A.length === 1
    ? A[0][0]
    : A[0].reduce(
        (sum, a, j) => sum + (-1) ** j * a * determinant(A.slice(1).map((row) => row.toSpliced(j, 1))),
        0,
      );

onEachBackend((device, backend) => {
  // WGSL promises far less than our own series give: 2^-11 for sin and cos, and 4096 units for atan2.
  it.each([
    ['exp(x)', Math.exp, [-80, 80], { cpu: 3e-7, webgpu: 3e-5 }],
    ['log(x)', Math.log, [1e-3, 1e3], { cpu: 3e-7, webgpu: 1e-6 }],
    ['sin(x)', Math.sin, backend === 'cpu' ? [-500, 500] : [-3, 3], { cpu: 3e-7, webgpu: 5e-4 }],
    ['cos(x)', Math.cos, backend === 'cpu' ? [-500, 500] : [-3, 3], { cpu: 3e-7, webgpu: 5e-4 }],
    ['atan2(x, 1 - x * x)', (x) => Math.atan2(x, 1 - x * x), [-4, 4], { cpu: 3e-7, webgpu: 5e-4 }],
  ])('computes %s closely, alone and across lanes', async (expression, exact, [low, high], tolerance) => {
    const text = `const f = (x) => ${expression};
      export function main(xs: Field<f32>, out: Field<vec2>) {
        for (const i of range(xs.length)) out[i].x = f(xs[i]);
        for (const i of vectorized(range(xs.length))) out[i].y = f(xs[i]);
      }`;
    const xs = count(4000, (i) => Math.fround(low + ((high - low) * i) / 3999));
    const { out } = await run(device(), text, { xs, out: xs.length });
    const scale = (x) => (expression === 'exp(x)' ? exact(x) : Math.max(1, Math.abs(exact(x))));
    expect(Math.max(...xs.map((x, i) => Math.abs(out[i][0] - exact(x)) / scale(x)))).toBeLessThan(
      tolerance[backend],
    );
    expect(out.map(([, wide]) => wide)).toEqual(out.map(([alone]) => alone));
  });

  it.each([2, 3])('decomposes any matrix of size %i into rotations and stretches', async (size) => {
    const square = (entry) =>
      fc.array(fc.array(entry, { minLength: size, maxLength: size }), { minLength: size, maxLength: size });
    const sample = (entry) => fc.sample(square(entry), { seed: 1, numRuns: 300 });
    const general = sample(fc.integer({ min: -1000, max: 1000 }).map((n) => n / 256));
    const matrices = [
      ...general,
      ...sample(fc.integer({ min: -1, max: 1 })),
      ...general.map((A) => A.map((row, i) => row.map((a, j) => Number(i === j) + a * 1e-5))),
      ...general.map((A, at) => A.map((row) => row.map((a) => a * 10 ** ((at % 25) - 12)))),
      diagonal(count(size, () => 0)),
    ];
    const text = `export function main(As: Grouped<mat${size}>, out: Field<{ U: mat${size}, sigma: vec${size}, V: mat${size}, R: mat${size} }>) {
      for (const i of vectorized(range(As.length))) out[i] = { ...svd(As[i]), R: polarDecompose(As[i]).R };
    }`;
    const { As, out } = await run(device(), text, { As: matrices, out: matrices.length });
    const identity = diagonal(count(size, () => 1));
    out.forEach(({ U, sigma, V, R }, at) => {
      const error = 3e-6 * Math.abs(sigma[0]);
      expect(gap(times(times(U, diagonal(sigma)), transposed(V)), As[at])).toBeLessThanOrEqual(error);
      for (const rotation of [U, V, R]) {
        expect(gap(times(rotation, transposed(rotation)), identity)).toBeLessThan(3e-6);
        expect(determinant(rotation)).toBeGreaterThan(0.99);
      }
      for (let i = 1; i < size; i++) expect(Math.abs(sigma[i])).toBeLessThanOrEqual(sigma[i - 1] + error);
    });
  });

  it('draws uniform, independent random numbers that depend on the seed alone', async () => {
    const text =
      'export function main(out: Field<vec2>) { for (const i of vectorized(range(out.length))) out[i] = [random(), random()]; }';
    const draw = async (on, seed) => (await run(on, text, { out: 6400 }, { seed })).out;
    const pairs = await draw(device(), 7);
    expect(pairs).toEqual(await draw(new Interpreter(), 7));
    const others = await draw(device(), 8);
    for (const second of [(i) => pairs[i][1], (i) => pairs[(i + 1) % 6400][0], (i) => others[i][0]]) {
      const bins = count(64, () => 0);
      pairs.forEach(([first], i) => bins[8 * Math.floor(8 * first) + Math.floor(8 * second(i))]++);
      // Chi-squared with 63 degrees of freedom passes 104 once in a thousand times.
      expect(bins.reduce((sum, bin) => sum + (bin - 100) ** 2 / 100, 0)).toBeLessThan(104);
    }
  });
});
