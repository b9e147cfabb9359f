import { expect, it } from 'vitest';
import { ensurePython } from '../../bench/install';
import { startMoraine } from '../../bench/moraine';
import { MAX_DISAGREEMENT, race, WARM_UP_FRAMES } from '../../bench/race';
import { benchScene, sceneNames } from '../../bench/scenes';
import { startTaichi } from '../../bench/taichi';
import { useDevice } from '../support/devices';

const FRAMES = 3;
const device = useDevice({ backend: 'cpu' });

async function disagreementOn(name, alter = (problem) => problem) {
  const { problem, moraine } = await startMoraine(
    await benchScene(name, 32),
    device(),
    WARM_UP_FRAMES + FRAMES,
  );
  return (await race(problem, moraine, await startTaichi(ensurePython(), alter(problem), 2), FRAMES))
    .disagreement;
}

it.each(sceneNames)('Taichi moves each material of the %s scene as our solver does', async (name) => {
  expect(await disagreementOn(name)).toBeLessThan(MAX_DISAGREEMENT);
});

it('the comparison notices a peer whose material is twice as dense', async () => {
  const denser = (problem) => ({
    ...problem,
    materials: problem.materials.map((material) => ({ ...material, density: 2 * material.density })),
  });
  expect(await disagreementOn('liquid', denser)).toBeGreaterThan(MAX_DISAGREEMENT);
});
