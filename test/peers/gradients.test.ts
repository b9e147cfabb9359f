import { expect, it } from 'vitest';
import { createThrow } from '../../bench/bouncing-jelly';
import { ensurePython } from '../../bench/install';
import { converse } from '../../bench/taichi';
import { ti, withLibrary } from '../kernel/library';

const jelly = { side: 8, nodes: 16, steps: 100, dt: 0.004, velocity: [4, -8], stiffness: 1500 };
let answer;

function askTaichi(start) {
  const taichi = converse(ensurePython(), 'test/peers/taichi_gradients.py', 1);
  return taichi.ask({ ...jelly, start }).finally(() => taichi.close());
}

function relativeError(ours, theirs) {
  const [a, b] = [[ours].flat(), [theirs].flat()];
  return Math.hypot(...b.map((value, at) => a[at] - value)) / Math.hypot(...b);
}

withLibrary((backend) => {
  it("finds Taichi's gradients of a jelly that bounces off the floor, in both modes", async () => {
    const { velocity, stiffness, start, loss, run } = createThrow(ti.session(), jelly, {
      needsGrad: true,
      needsDual: true,
    });
    const theirs = await (answer ??= askTaichi(await start.toArray()));
    await ti.ad.tape(loss, run);
    await ti.ad.forward({ loss, param: stiffness }, run);
    const ours = {
      loss: await loss.get(),
      velocity: await velocity.grad.get(),
      stiffness: await stiffness.grad.get(),
      start: await start.grad.toArray1D(),
      forward: await loss.dual.get(),
    };
    const errors = Object.keys(ours).map((name) => [
      name,
      relativeError(ours[name], theirs[name === 'forward' ? 'stiffness' : name]),
    ]);
    console.log(backend, errors.map(([name, error]) => `${name} ${error.toPrecision(2)}`).join(', '));
    for (const [name, error] of errors) expect(error, name).toBeLessThan(1e-4);
  });
});
