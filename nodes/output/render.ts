import { namesFrame, suffixOf } from '../../src-engine/cook/frame-path';
import { InputError } from '../../src-engine/errors';
import { writePng } from '../../src-engine/formats/png';
import { defineNode } from '../../src-engine/graph/node';
import { integer, path } from '../../src-engine/graph/params';
import { quote } from '../../src-engine/graph/suggest';
import { planRenderer, qualityParams, sceneInputs } from './render-quality';

const SUFFIXES = ['.mp4', '.png'];
const pixels = { min: 2, max: 8192, slider: [160, 3840], unit: 'px', group: 'Picture' } as const;

function checkPath(written: string): void {
  if (!SUFFIXES.includes(suffixOf(written))) {
    throw new InputError(`path: ${quote(written)} must end in .mp4 for a video, or .png for pictures.`);
  }
  if (suffixOf(written) === '.mp4' && namesFrame(written)) {
    throw new InputError(
      'path: a video holds all the frames, so it takes no $F. Remove that, or end in .png.',
    );
  }
}

export const render = defineNode({
  type: 'render',
  label: 'Render',
  family: 'output',
  help: "Draws particles and geometry, with the solver's colliders, to a video or to pictures.",
  keywords: ['movie', 'video', 'mp4', 'png', 'image'],
  inputs: sceneInputs,
  params: {
    path: path({
      mode: 'write',
      suffixes: SUFFIXES,
      default: 'out/render.mp4',
      help: 'Ends in `.mp4` for a video, or in `$F4.png` for pictures.',
    }),
    width: integer({ ...pixels, default: 1280, help: 'A video rounds an odd width up.' }),
    height: integer({ ...pixels, default: 720, help: 'A video rounds an odd height up.' }),
    ...qualityParams,
  },
  output: 'output',
  plan(params, inputs, { node }) {
    const { path: written, width, height } = params;
    checkPath(written);
    const video = suffixOf(written) === '.mp4';
    const { sources, check, open } = planRenderer(params, inputs);
    return {
      node,
      path: written,
      video: video ? { width, height } : undefined,
      sources,
      check,
      async open(context) {
        const renderer = await open(context);
        return {
          async make(frames, seconds, watch) {
            const image = await renderer.render(frames, seconds, watch);
            return video ? image.pixels : writePng(image);
          },
          dispose: () => renderer.dispose(),
        };
      },
    };
  },
});
