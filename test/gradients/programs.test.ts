import { expect, it } from 'vitest';
import { Session } from '../../src-kernel';
import { ti, withLibrary } from '../kernel/library';
import { useDevice } from '../support/devices';
import { BOTH } from './fields';
import { mismatches, useDifferences } from './jacobians';
import { randomProgram } from './random-program';

const PROGRAMS = Number(process.env.MORAINE_RANDOM_PROGRAMS ?? 3);
const POINT = [0.71, -0.43, 1.29, 0.26, -1.12].map(Math.fround);
const cpu = useDevice({ backend: 'cpu', threads: 1 });
const expectDerivatives = useDifferences();

function build(session, real, text, optimise) {
  const [x, between, y, loss] = [POINT.length, POINT.length, POINT.length, []].map((shape) =>
    session.field(real, shape, BOTH),
  );
  const kernel = session.kernel(text, { scope: { x, between, y, loss, real }, optimise });
  const reset = (point) =>
    [x, between, y, loss].forEach((field, at) =>
      field.fromArray1D(at === 0 ? point : at < 3 ? point.map(() => 0) : [0]),
    );
  return { x, loss, kernel, reset };
}

/** In f64, so that the step can be too short to cross a branch. */
async function differences(text) {
  const session = new Session(cpu());
  const { loss, kernel, reset } = build(session, 'f64', text, false);
  const at = (point) => (reset(point), kernel(), loss.get());
  const slopes = [];
  for (const [i, value] of POINT.entries())
    slopes.push(((await at(POINT.with(i, value + 1e-7))) - (await at(POINT.with(i, value - 1e-7)))) / 2e-7);
  await session.dispose();
  return slopes;
}

const references = new Map();

const LOOPS = {
  body: `
    let [p, q] = [x[row, 0], x[row, 1]];
    for (const _ of range(1500)) [p, q] = [p + 0.002 * q, q - 0.002 * x[row, 2] * p * p * p];
    let [root, steps] = [x[row, 2], 0];
    while (steps < 40 || abs(root * root - x[row, 2]) > 1e-4) { root += 0.2 * (x[row, 2] / root - root); steps++; }
    let nested = x[row, 0];
    for (const i of range(35)) for (const j of range(i)) nested += 0.001 * x[row, 1] / (1 + nested * nested + 0.01 * j);
    for (const _ of range(row, -2)) nested *= nested;
    [y[row, 0], y[row, 1], y[row, 2]] = [p, root, nested];`,
  points: [[0.7, -0.4, 1.3]],
  outputs: 3,
  type: 'f64',
  step: 1e-4,
};

withLibrary(() => {
  it.each(Array.from({ length: PROGRAMS }, (_, at) => at + 3))(
    'matches central differences on random program %i',
    async (seed) => {
      const text = randomProgram(seed, POINT.length);
      if (!references.has(seed)) references.set(seed, await differences(text));
      const { x, loss, kernel, reset } = build(ti.session(), 'f32', text, seed % 3 === 0);
      reset(POINT);
      await ti.ad.tape(loss, kernel);
      const found = [await x.grad.toArray(), []];
      for (const i of POINT.keys()) {
        reset(POINT);
        await ti.ad.forward({ loss, param: x, seed: POINT.map((_, j) => Number(i === j)) }, kernel);
        found[1].push(await loss.dual.get());
      }
      const wanted = references.get(seed);
      expect(Math.max(...wanted.map(Math.abs))).toBeGreaterThan(0);
      expect(mismatches(found, [wanted, wanted], 1e-4, ['reverse', 'forward']), text).toEqual([]);
    },
  );

  it('unwinds loops that are far longer than its stack, nested, empty, or of a length that the data decide', () =>
    expectDerivatives(ti.session(), LOOPS, [1e-4]));

  it('differentiates blocks that share storage among their threads', async () => {
    const [x, loss] = [8, []].map((shape) => ti.field(ti.f32, shape, { needsGrad: true }));
    x.fromArray([1, 2, 3, 4, 5, 6, 7, 8]);
    const squares = `() => { for (const b of blocks(2, 4)) {
      const total = blockLocal(f32, 1);
      for (const i of vectorized(threads(4 * b, 4 * b + 4))) total[0] += x[i];
      for (const i of threads(1)) loss[[]] += total[0] ** 2;
    } }`;
    await ti.ad.tape(loss, ti.kernel(squares, { scope: { x, loss } }));
    expect(await x.grad.toArray()).toEqual([20, 20, 20, 20, 52, 52, 52, 52]);
  });
});
