import { InputError } from '../../src-engine/errors';
import { defineNode } from '../../src-engine/graph/node';
import { number, vector } from '../../src-engine/graph/params';

export const camera = defineNode({
  type: 'camera',
  label: 'Camera',
  family: 'scene',
  help: 'A point of view for a render.',
  keywords: ['view', 'lens'],
  params: {
    position: vector({
      default: [1.2, 0.9, 1.8],
      unit: 'm',
      slider: [-5, 5],
      help: 'Where the camera stands.',
    }),
    target: vector({
      default: [0, 0.25, 0],
      unit: 'm',
      slider: [-2, 2],
      help: 'The point in the middle of the picture.',
    }),
    focalLength: number({
      default: 50,
      min: 1,
      max: 10_000,
      unit: 'mm',
      slider: [12, 200],
      logarithmic: true,
      help: 'On a sensor 36 mm wide. Shorter sees more.',
    }),
  },
  output: 'camera',
  plan(params, _, { node }) {
    const target = params.target.at(0);
    if (params.position.at(0).every((value, axis) => value === target[axis])) {
      throw new InputError('position and target are the same point, so it looks nowhere. Move one.');
    }
    return { node, ...params };
  },
});
