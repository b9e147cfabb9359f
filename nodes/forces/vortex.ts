import { defineNode } from '../../src-engine/graph/node';
import { number, vector } from '../../src-engine/graph/params';
import { force, inputs, speedAfter } from './force';

export const vortex = defineNode({
  type: 'vortex',
  label: 'Vortex',
  family: 'force',
  help: 'Whirls material about an axis, most strongly at its radius.',
  keywords: ['swirl', 'tornado', 'whirlpool'],
  inputs,
  params: {
    center: vector({ default: [0, 0, 0], unit: 'm', slider: [-2, 2], help: 'A point on the axis.' }),
    axis: vector({ default: [0, 1, 0], slider: [-1, 1], help: 'Its direction. In 2D, use 0, 0, 1.' }),
    radius: number({
      default: 0.3,
      above: 0,
      unit: 'm',
      slider: [0.02, 2],
      help: 'Beyond it the force fades.',
    }),
    strength: number({ default: 5, unit: 'm/s²', slider: [-30, 30], help: 'Round the axis, anticlockwise.' }),
    pull: number({ default: 0, unit: 'm/s²', slider: [-30, 30], help: 'Towards the axis.' }),
    lift: number({ default: 0, unit: 'm/s²', slider: [-30, 30], help: 'Along the axis.' }),
  },
  output: 'force',
  plan: (params, { region }, { node }) =>
    force('vortex', { node, region }, params, ({ strength, pull, lift, radius }) =>
      speedAfter(Math.hypot(strength, pull, lift), Math.PI * radius),
    ),
});
