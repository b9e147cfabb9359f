import { checkAgreement } from '../agreement';
import { THREADS, type Part } from '../bench';
import { atLeast, times, whole } from '../figures';
import { ensurePython } from '../install';
import type { Contender, Problem } from '../race';
import { sceneTitles } from '../scenes';
import { startTaichi, timeTaichiExample } from '../taichi';
import { moraineIn, peerIn, takeTurns } from '../turns';

const TARGETS = { liquid: 5, mixed: 4 };
/** Taichi does the same work in every step, so a few tell its speed. */
const TAICHI_STEPS = 4;

export const cpu: Part = {
  name: 'cpu',
  title: `the CPU back end against Taichi, ${THREADS} threads each`,
  async run(bench) {
    const [python, device] = [ensurePython(), await bench.cpu()];
    const start = (problem: Problem): Promise<Contender> => startTaichi(python, problem, THREADS);
    for (const name of bench.scenes) {
      await checkAgreement(bench, name, start);
      const motion = await bench.inMotion(name, 1e6);
      const [ours, theirs] = await takeTurns(
        moraineIn(motion, device),
        peerIn(motion, device, start, TAICHI_STEPS),
      );
      bench.record(
        atLeast(`${sceneTitles[name]}, 1M particles, against Taichi CPU`, theirs / ours, TARGETS[name]),
      );
      // The example has no solids, and so no singular value decomposition to pay for.
      if (name !== 'liquid') continue;
      const example = timeTaichiExample(python, THREADS);
      console.log(
        `  Taichi's own mpm3d example: ${whole(example.particles)} particles, ${whole(example.nanoseconds)} ns, ${times(example.nanoseconds / theirs)} the time of our Taichi program`,
      );
      if (theirs > example.nanoseconds) bench.unfair("our Taichi program is slower than Taichi's example.");
    }
  },
};
