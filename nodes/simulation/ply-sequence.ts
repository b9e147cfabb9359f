import { framePath } from '../../src-engine/cook/frame-path';
import { readParticlePly } from '../../src-engine/formats/particle-ply';
import { defineNode } from '../../src-engine/graph/node';
import { integer, path } from '../../src-engine/graph/params';

export const plySequence = defineNode({
  type: 'ply-sequence',
  label: 'PLY sequence',
  family: 'simulation',
  help: 'Plays particles back from PLY files, such as an earlier export.',
  keywords: ['import', 'load', 'cache', 'playback'],
  params: {
    path: path({
      mode: 'read',
      suffixes: ['.ply'],
      help: '`$F4` is the frame. Without it, one file serves every frame.',
    }),
    frameOffset: integer({
      default: 0,
      slider: [-100, 100],
      help: 'Added to the frame to get the number of the file.',
    }),
  },
  output: 'particles',
  async plan(params, _, { node, hash, timeline, readFile }) {
    const pathAt = (frame: number): string => framePath(params.path, frame + params.frameOffset);
    const source = {
      node,
      hash,
      pathAt,
      decode: (bytes: Uint8Array, frame: number) => readParticlePly(bytes, pathAt(frame), frame),
    };
    // A wrong path is then flagged on the node at once, and not in the middle of a render.
    source.decode(await readFile(pathAt(timeline.start)), timeline.start);
    return source;
  },
});
