import { defineNode, input } from '../../src-engine/graph/node';
import { menu, number, toggle } from '../../src-engine/graph/params';

export const collider = defineNode({
  type: 'collider',
  label: 'Collider',
  family: 'simulation',
  help: 'Makes a shape solid, so that material cannot enter it. An animated shape pushes material along.',
  keywords: ['obstacle', 'ground', 'floor', 'container'],
  inputs: { geometry: input('geometry', { help: 'The solid shape.' }) },
  params: {
    surface: menu({
      options: ['separate', 'slip', 'sticky'],
      default: 'separate',
      help: 'Material that touches it may slide and leave (separate), only slide (slip), or neither (sticky).',
    }),
    friction: number({
      default: 0.4,
      min: 0,
      slider: [0, 1.5],
      when: { surface: ['separate', 'slip'] },
      help: 'The Coulomb coefficient: 0 is ice, 1 holds on a slope of 45°.',
    }),
    invert: toggle({ default: false, help: 'Keeps material inside the shape instead, as a container.' }),
  },
  output: 'collider',
  plan: (params, { geometry }, { node }) => ({ node, geometry, ...params }),
});
