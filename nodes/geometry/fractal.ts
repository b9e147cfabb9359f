import { integer, number } from '../../src-engine/graph/params';

const group = 'Noise';

/** The parameters of fractal noise, for the nodes that use it. */
export const fractalParams = {
  octaves: integer({
    default: 3,
    min: 1,
    max: 8,
    slider: [1, 8],
    group,
    help: 'Layers of ever finer detail.',
  }),
  roughness: number({
    default: 0.45,
    min: 0,
    max: 1,
    fixed: true,
    slider: [0, 1],
    group,
    help: 'The strength of each layer, over the one before.',
  }),
  seed: integer({
    default: 0,
    min: 0,
    max: 2 ** 30,
    slider: [0, 100],
    group,
    help: 'Another seed gives another pattern.',
  }),
};
