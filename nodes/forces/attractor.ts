import { defineNode } from '../../src-engine/graph/node';
import { number, vector } from '../../src-engine/graph/params';
import { force, inputs, speedAfter } from './force';

export const attractor = defineNode({
  type: 'attractor',
  label: 'Attractor',
  family: 'force',
  help: 'Pulls material towards a point, or with a negative strength pushes it away.',
  keywords: ['magnet', 'repel', 'point gravity'],
  inputs,
  params: {
    center: vector({ default: [0, 0, 0], unit: 'm', slider: [-2, 2], help: 'The point.' }),
    radius: number({
      default: 0.3,
      above: 0,
      unit: 'm',
      slider: [0.02, 2],
      help: 'As with a planet, the pull grows from the centre to here, and then falls with the square of the distance.',
    }),
    strength: number({ default: 10, unit: 'm/s²', slider: [-30, 30], help: 'The pull at the radius.' }),
  },
  output: 'force',
  plan: (params, { region }, { node }) =>
    force('attractor', { node, region }, params, ({ strength, radius }) =>
      speedAfter(strength, 1.5 * radius),
    ),
});
