import { solve } from '../../src-engine/fields/solver';
import { fieldSource } from '../../src-engine/fields/source';
import { defineNode, input } from '../../src-engine/graph/node';
import { integer } from '../../src-engine/graph/params';
import { joined } from './wires';

export const solver = defineNode({
  type: 'solver',
  label: 'Field solver',
  family: 'fields',
  help: 'Carries fields from frame to frame, repeating the kernels between its two inputs.',
  keywords: ['loop', 'feedback', 'simulate'],
  inputs: {
    start: input('fields', { many: true, help: 'The fields at the first frame.' }),
    step: input('fields', { help: 'The last of the kernels that lead from `start` to the next state.' }),
  },
  params: {
    substeps: integer({ default: 1, min: 1, max: 10_000, slider: [1, 100], help: 'Steps in each frame.' }),
  },
  output: 'fields',
  plan: ({ substeps }, { start, step }, context) =>
    fieldSource(solve(context.node, joined(start), step.fields, substeps), context),
});
