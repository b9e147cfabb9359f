import type { Part } from '../bench';
import { renderProject } from '../command';
import { atMost, whole } from '../figures';
import { benchProject } from '../scenes';

const TARGETS = [
  ['full', 250],
  ['compact', 150],
] as const;

export const memory: Part = {
  name: 'memory',
  title: 'the peak resident memory of moraine render, with PLY files, the cache and a checkpoint',
  needs: 'command',
  async run(bench) {
    for (const [storage, most] of TARGETS) {
      // Long enough for the particles to be sorted again, and for old frames to have become garbage.
      const project = benchProject('mixed', bench.cellsFor('mixed', 4e6), { storage, fps: 240, frames: 5 });
      const { peakBytes, particles } = renderProject(project);
      const measure = `Peak memory for each of 4M particles, solids, whole process, ${storage}`;
      bench.record(atMost(measure, peakBytes / particles, most, (bytes) => `${whole(bytes)} bytes`));
    }
  },
};
