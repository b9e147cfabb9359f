import { suffixOf } from '../../src-engine/cook/frame-path';
import { InputError } from '../../src-engine/errors';
import { writeParticlePly } from '../../src-engine/formats/particle-ply';
import { defineNode, input } from '../../src-engine/graph/node';
import { menu, path } from '../../src-engine/graph/params';
import { quote } from '../../src-engine/graph/suggest';

export const exportPly = defineNode({
  type: 'export-ply',
  label: 'Export PLY',
  family: 'output',
  help: 'Writes a PLY file of particles for each frame, with colour, velocity, radius, id and material.',
  keywords: ['save', 'write', 'points'],
  inputs: { source: input('particles', { help: 'The particles to write.' }) },
  params: {
    path: path({
      mode: 'write',
      suffixes: ['.ply'],
      default: 'out/particles_$F4.ply',
      help: '`$F4` is the frame, padded to 4 digits.',
    }),
    encoding: menu({
      options: ['binary', 'ascii'],
      default: 'binary',
      help: 'Both hold the same values. Binary is smaller and faster.',
    }),
  },
  output: 'output',
  plan(params, { source }, { node }) {
    if (suffixOf(params.path) !== '.ply')
      throw new InputError(`path: ${quote(params.path)} must end in .ply.`);
    return {
      node,
      path: params.path,
      sources: [source],
      open: () => ({ make: ([particles]) => writeParticlePly(particles, params.encoding) }),
    };
  },
});
