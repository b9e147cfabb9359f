import { merged } from '../../src-engine/geometry/combine';
import { defineNode, input } from '../../src-engine/graph/node';

export const merge = defineNode({
  type: 'merge',
  label: 'Merge',
  family: 'geometry',
  help: 'Any number of shapes as one. Each keeps its own animation and colours.',
  keywords: ['join', 'group', 'combine', 'union'],
  inputs: { geometries: input('geometry', { many: true, help: 'The shapes to join. They may overlap.' }) },
  output: 'geometry',
  plan: (_params, { geometries }, { node }) => merged(node, geometries),
});
