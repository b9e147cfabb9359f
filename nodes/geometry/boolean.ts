import { combine, operations } from '../../src-engine/geometry/combine';
import { defineNode, input } from '../../src-engine/graph/node';
import { menu } from '../../src-engine/graph/params';

export const boolean = defineNode({
  type: 'boolean',
  label: 'Boolean',
  family: 'geometry',
  help: 'Joins two shapes, carves one out of the other, or keeps what they share.',
  keywords: ['union', 'subtract', 'intersect', 'csg', 'cut', 'hollow'],
  inputs: {
    a: input('geometry', { help: 'The shape to start from.' }),
    b: input('geometry', { help: 'The shape to add, take away or intersect with.' }),
  },
  params: {
    operation: menu({
      options: ['union', 'subtract', 'intersect'],
      default: 'union',
      help: 'Subtract takes B away from A.',
    }),
  },
  output: 'geometry',
  plan: ({ operation }, { a, b }, { node }) => combine(node, operations[operation], a, b),
});
