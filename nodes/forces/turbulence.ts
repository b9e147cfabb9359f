import { defineNode } from '../../src-engine/graph/node';
import { number, vector } from '../../src-engine/graph/params';
import { clock, force, inputs, speedAfter } from './force';

export const turbulence = defineNode({
  type: 'turbulence',
  label: 'Turbulence',
  family: 'force',
  help: 'Stirs material with curl noise, which swirls it without bunching it up.',
  keywords: ['noise', 'curl', 'swirl'],
  inputs,
  params: {
    strength: number({ default: 5, min: 0, unit: 'm/s²', slider: [0, 30], help: 'About the mean push.' }),
    size: number({
      default: 0.2,
      above: 0,
      unit: 'm',
      slider: [0.02, 2],
      logarithmic: true,
      help: 'The width of an eddy.',
    }),
    frequency: number({
      default: 0.5,
      min: 0,
      unit: '1/s',
      slider: [0, 5],
      help: 'How quickly the eddies change.',
    }),
    offset: vector({
      default: [0, 0, 0],
      unit: 'm',
      slider: [-2, 2],
      help: 'Shifts the pattern, for another look or to make it drift.',
    }),
  },
  output: 'force',
  plan: (params, { region }, { node }) =>
    force('turbulence', { node, region }, { ...params, time: clock }, ({ strength, size }) =>
      speedAfter(strength, size),
    ),
});
