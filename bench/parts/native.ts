import { checkAgreement } from '../agreement';
import { THREADS, type Part } from '../bench';
import { atLeast } from '../figures';
import { ensureNative, startNative } from '../native';
import type { Contender, Problem } from '../race';
import { moraineIn, peerIn, takeTurns } from '../turns';

export const native: Part = {
  name: 'native',
  title: `the CPU back end against a step vectorised by hand, ${THREADS} threads each`,
  async run(bench) {
    const [program, device] = [await ensureNative(), await bench.cpu()];
    const start = (problem: Problem): Promise<Contender> => startNative(program, problem, THREADS);
    await checkAgreement(bench, 'liquid', start);
    const motion = await bench.inMotion('liquid', 1e6);
    const [ours, theirs] = await takeTurns(moraineIn(motion, device), peerIn(motion, device, start));
    bench.record(atLeast('Liquid, 1M particles, against native C++', theirs / ours, 0.5));
  },
};
