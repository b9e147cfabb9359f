import { drop, withParams } from '../graph/projects';

/** A drop of water in 2D, whose kernels are the quickest to compile. */
export const splash = (end) =>
  withParams(withParams(drop(end), 'jelly', { preset: 'water' }), 'sim', { dimension: 2, cellSize: 0.04 });
