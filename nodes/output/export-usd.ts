import { basename } from 'pathe';
import { framePath, namesFrame, stemOf } from '../../src-engine/cook/frame-path';
import { InputError } from '../../src-engine/errors';
import { writeUsdClip, writeUsdStage, type UsdOutline } from '../../src-engine/formats/usd';
import { defineNode, input } from '../../src-engine/graph/node';
import { path } from '../../src-engine/graph/params';
import { formatOf } from './destination';

const SUFFIXES = ['.usda', '.usd'];

export const exportUsd = defineNode({
  type: 'export-usd',
  label: 'Export USD',
  family: 'output',
  help: 'Writes particles and surfaces as one USD animation.',
  keywords: ['save', 'write', 'houdini', 'blender', 'scene'],
  inputs: { source: input(['particles', 'surface'], { help: 'What to write.' }) },
  params: {
    path: path({
      mode: 'write',
      suffixes: SUFFIXES,
      default: 'out/shot.usda',
      help: 'The file to open. Its frames go in a folder beside it.',
    }),
  },
  output: 'output',
  plan({ path: written }, { source }, { node, timeline }) {
    formatOf(written, SUFFIXES);
    if (namesFrame(written))
      throw new InputError('path: one USD file joins all the frames, so it takes no $F.');
    const clipsOf = (stage: string): string => `${stemOf(stage)}.clips/$F4.usda`;
    const name = basename(written);
    return {
      node,
      path: clipsOf(written),
      index: written,
      sources: [source],
      open() {
        const outline: UsdOutline = new Map();
        const clips: { frame: number; path: string }[] = [];
        return {
          make([particles]) {
            clips.push({ frame: particles.frame, path: framePath(clipsOf(name), particles.frame) });
            return [writeUsdClip(particles, outline)];
          },
          index: () => writeUsdStage({ name, fps: timeline.fps, clips, outline }),
        };
      },
    };
  },
});
