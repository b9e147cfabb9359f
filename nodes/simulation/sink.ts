import { defineNode, input } from '../../src-engine/graph/node';
import { toggle } from '../../src-engine/graph/params';

export const sink = defineNode({
  type: 'sink',
  label: 'Sink',
  family: 'simulation',
  help: 'Deletes the particles that enter a shape.',
  keywords: ['delete', 'kill', 'drain'],
  inputs: { geometry: input('geometry', { help: 'Where particles vanish.' }) },
  params: { invert: toggle({ default: false, help: 'Deletes the particles that leave the shape instead.' }) },
  output: 'sink',
  plan: ({ invert }, { geometry }, { node }) => ({ node, geometry, invert }),
});
