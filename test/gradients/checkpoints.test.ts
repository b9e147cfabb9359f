import { expect, it } from 'vitest';
import { near, ti, withLibrary } from '../kernel/library';
import { BOTH, kernelsOver, varying } from './fields';

const repeat = (count, act) => Array.from({ length: count }, (_, at) => act(at));

/** A chain of oscillators with room for four steps, which it must reuse. */
function chain() {
  const [state, stiffness, drive, loss] = [[0.5, -0.3, 0.8], 0.7, 0, 0].map(varying);
  const history = ti.field(ti.f32, [5, 3], BOTH);
  const [load, step, keep, measure] = kernelsOver(
    { state, stiffness, drive, history, loss },
    '() => { for (const i of state) history[0, i] = state[i]; }',
    `(s: i32) => { for (const i of state) {
      const here = history[s, i];
      history[s + 1, i] += here + 0.1 * stiffness[[]] * history[s, (i + 1) % 3] / (1 + here * here);
      history[s + 1, (i + 2) % 3] += drive[[]] * here - 0.05 * here ** 3;
    } }`,
    '() => { for (const i of state) state[i] = history[4, i]; }',
    '() => { for (const i of state) loss[[]] += state[i] ** 2; }',
  );
  const stretch = () => (load(), repeat(4, step), keep());
  const segment = () => ti.ad.checkpoint(stretch, { scratch: [history] });
  const start = () => (state.fromArray([0.5, -0.3, 0.8]), drive.set([], 0), loss.set([], 0));

  /** Forward mode keeps no history, so it is a check that shares nothing with the tape. */
  async function expectGradient(calls) {
    start();
    await ti.ad.forward({ loss, param: [state, stiffness], seed: [[1, 2, 3], 4] }, calls);
    const [slope, end, total] = await Promise.all([loss.dual.get(), state.toArray(), loss.get()]);
    start();
    await ti.ad.tape(loss, calls);
    const gradient = [...(await state.grad.toArray()), await stiffness.grad.get()];
    expect(gradient.reduce((sum, value, at) => sum + (at + 1) * value, 0)).toEqual(near(slope, 1e-4));
    expect([await state.toArray(), await loss.get()]).toEqual(near([end, total], 1e-4));
  }
  return { state, drive, history, loss, stretch, segment, measure, expectGradient };
}

withLibrary(() => {
  let made;
  const shared = () => (made ??= chain());

  it('differentiates a run that reuses its memory, and leaves the fields as the run did', () => {
    const { segment, measure, expectGradient } = shared();
    return expectGradient(() => (repeat(6, segment), measure()));
  });

  it('is needed for that: without it the second round is refused', async () => {
    const { loss, stretch } = shared();
    await expect(ti.ad.tape(loss, () => void repeat(2, stretch))).rejects.toThrow(
      "overwrites a value of 'history'",
    );
  });

  it('nests, and takes async functions', () => {
    const { segment, measure, expectGradient } = shared();
    return expectGradient(async () => {
      for (const _ of [1, 2])
        await ti.ad.checkpoint(async () => (await Promise.all(repeat(3, segment)), measure()));
    });
  });

  it('runs each segment again with the inputs that it had, although they were changed later', () => {
    const { drive, segment, measure, expectGradient } = shared();
    return expectGradient(() => repeat(3, (round) => (drive.set([], 0.05 * round), segment(), measure())));
  });

  it('saves the state for each segment, and its scratch fields only once', async () => {
    const { history, loss, segment } = shared();
    const { transfers } = ti.session();
    const { save } = transfers;
    const saved = [];
    transfers.save = (region) => (saved.push(region), save.call(transfers, region));
    await ti.ad.tape(loss, () => void repeat(5, segment)).finally(() => delete transfers.save);
    expect([saved.filter((region) => region === history.node.region('data')).length, saved.length]).toEqual([
      1, 7,
    ]);
  });

  it('reuses a sparse grid as scratch', async () => {
    const [x, loss] = [[2, 3], 0].map(varying);
    const grid = ti.field(ti.f32, undefined, BOTH);
    ti.root.pointer(ti.ij, 100_000, { capacity: 10 }).dense(ti.ij, 2).place(grid);
    const [step] = kernelsOver(
      { x, grid, loss },
      '() => { for (const i of x) grid[1000 * i, 7] += x[i] * x[0]; for (const I of grid) loss[[]] += grid[I] ** 2; }',
    );
    await ti.ad.tape(loss, () => void repeat(2, () => ti.ad.checkpoint(step, { scratch: [grid] })));
    expect(await x.grad.toArray()).toEqual([136, 48]);
  });

  it('refuses a scratch field that shares its cells with another', () => {
    const [a, b] = [ti.field(ti.f32), ti.field(ti.f32)];
    ti.root.dense(ti.i, 2).place(a, b);
    expect(() => ti.ad.checkpoint(() => {}, { scratch: [a] })).toThrow('List both, or place them apart.');
  });
});
