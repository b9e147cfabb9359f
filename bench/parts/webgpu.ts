import { judgeAgreement } from '../agreement';
import type { Part } from '../bench';
import { inBrowser } from '../browser';
import { atLeast, whole } from '../figures';
import { TAICHI_JS } from '../install';
import { sceneTitles } from '../scenes';

/** What a software adapter can get through, and all that counting needs. Any coarser, and the walls decide the motion. */
const SMALL_CELLS_PER_METRE = 32;

export const webgpu: Part = {
  name: 'webgpu',
  title: `the WebGPU back end against ${TAICHI_JS}, in one page of Chromium`,
  needs: 'browser',
  async run(bench) {
    for (const name of bench.scenes) {
      const result = await inBrowser((page, hardware) =>
        page.evaluate((wanted) => window.race(wanted), {
          name,
          cellsPerMetre: Math.max(hardware ? bench.cellsFor(name, 1e6) : 0, SMALL_CELLS_PER_METRE),
        }),
      );
      const { adapter, particles, timedSteps, ours, theirs } = result;
      console.log(`  ${adapter}: ${whole(particles)} particles, ${timedSteps} steps`);
      console.log(
        `  Moraine ${ours.toFixed(1)} ns, taichi.js ${theirs.toFixed(1)} ns for each particle and step`,
      );
      judgeAgreement(bench, result);
      bench.record(atLeast(`${sceneTitles[name]}, WebGPU against taichi.js`, theirs / ours, 2));
    }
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
