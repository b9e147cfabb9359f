import { judgeAgreement } from '../agreement';
import type { Bench, Part } from '../bench';
import { inBrowser } from '../browser';
import { atLeast, times, whole } from '../figures';
import { TAICHI_JS } from '../install';
import { sceneTitles, type SceneName } from '../scenes';

/** What a software adapter can get through, and all that counting needs. Any coarser, and the walls decide the motion. */
const SMALL_CELLS_PER_METRE = 32;

async function speedAgainstPeer(bench: Bench, name: SceneName, defaultLimits: boolean): Promise<number> {
  const result = await inBrowser((page, hardware) =>
    page.evaluate((wanted) => window.race(wanted), {
      name,
      cellsPerMetre: Math.max(hardware ? bench.cellsFor(name, 1e6) : 0, SMALL_CELLS_PER_METRE),
      defaultLimits,
    }),
  );
  const { adapter, particles, timedSteps, ours, theirs } = result;
  console.log(`  ${adapter}: ${whole(particles)} particles, ${timedSteps} steps`);
  console.log(
    `  Moraine ${ours.toFixed(1)} ns, taichi.js ${theirs.toFixed(1)} ns for each particle and step`,
  );
  judgeAgreement(bench, result);
  return theirs / ours;
}

export const webgpu: Part = {
  name: 'webgpu',
  title: `the WebGPU back end against ${TAICHI_JS}, in one page of Chromium`,
  needs: 'browser',
  async run(bench) {
    for (const name of bench.scenes) {
      const speed = await speedAgainstPeer(bench, name, false);
      bench.record(atLeast(`${sceneTitles[name]}, WebGPU against taichi.js`, speed, 2));
    }
    bench.record({
      measure: `${sceneTitles[bench.scenes[0]]}, the same with default limits and a hardware GPU's workgroups`,
      figure: times(await speedAgainstPeer(bench, bench.scenes[0], true)),
    });
    const counts = await inBrowser((page) =>
      page.evaluate((wanted) => window.count(wanted), {
        name: bench.scenes[0],
        cellsPerMetre: SMALL_CELLS_PER_METRE,
      }),
    );
    const measures = [
      ['Global atomics for each particle and substep', 'atomicsPerParticleStep'],
      ['Dispatches for each substep', 'dispatchesPerStep'],
    ] as const;
    for (const [measure, key] of measures)
      bench.record({
        measure,
        figure: counts.map((side) => `${side.name} ${side[key].toPrecision(3)}`).join(', '),
      });
  },
};
