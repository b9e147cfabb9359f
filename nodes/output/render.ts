import { namesFrame, suffixOf } from '../../src-engine/cook/frame-path';
import type { OutputContext } from '../../src-engine/cook/output';
import type { ParticleSource } from '../../src-engine/cook/source';
import { InputError } from '../../src-engine/errors';
import { writePng } from '../../src-engine/formats/png';
import { pointBounds } from '../../src-engine/geometry/mesh';
import { together } from '../../src-engine/geometry/primitive';
import { secondsAt } from '../../src-engine/graph/document';
import { defineNode, input } from '../../src-engine/graph/node';
import { integer, menu, path } from '../../src-engine/graph/params';
import { quote } from '../../src-engine/graph/suggest';
import { checkPreviewKernels, PreviewRenderer } from '../../src-engine/render/preview';
import { uniteBounds, type Bounds } from '../../src-engine/vector';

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

/** Recorded particles have no scene that tells where they will be, so their first frame has to. */
async function recordedBounds(
  recorded: readonly ParticleSource[],
  context: OutputContext,
): Promise<Bounds | undefined> {
  const frames = await Promise.all(recorded.map((source) => context.read(source, context.timeline.start)));
  const bounds = frames.filter((frame) => frame.count > 0).map((frame) => pointBounds(frame.position));
  return bounds.length > 0 ? bounds.reduce((a, b) => uniteBounds(a, b)) : undefined;
}

export const render = defineNode({
  type: 'render',
  label: 'Render',
  family: 'output',
  help: "Draws particles and geometry, with the solver's colliders, to a video or to pictures.",
  keywords: ['movie', 'video', 'mp4', 'png', 'image'],
  inputs: {
    sources: input(['particles', 'geometry'], { many: true, help: 'What to draw.' }),
    camera: input('camera', { optional: true, help: 'Without one, the render frames the scene itself.' }),
    lights: input('light', {
      many: true,
      optional: true,
      help: 'Without any, the render lights the scene itself.',
    }),
  },
  params: {
    path: path({
      mode: 'write',
      suffixes: SUFFIXES,
      default: 'out/render.mp4',
      help: 'Ends in `.mp4` for a video, or in `$F4.png` for pictures.',
    }),
    width: integer({ ...pixels, default: 1280, help: 'A video rounds an odd width up.' }),
    height: integer({ ...pixels, default: 720, help: 'A video rounds an odd height up.' }),
    quality: menu({
      options: ['preview', 'pathtraced'],
      default: 'preview',
      group: 'Picture',
      help: 'Preview draws shaded, shadowed spheres. Path tracing is not available in this version.',
    }),
    samples: integer({
      default: 4,
      min: 1,
      max: 4096,
      slider: [1, 32],
      group: 'Picture',
      help: 'For each pixel; preview rounds it up to 1, 4, 16 or at most 64. More gives smoother edges.',
    }),
  },
  output: 'output',
  plan({ path: written, width, height, quality, samples }, { sources, camera }, { node }) {
    checkPath(written);
    if (quality === 'pathtraced')
      throw new InputError('quality: this version has no path tracer. Choose "preview".');
    const video = suffixOf(written) === '.mp4';
    const particles = sources.filter((source) => 'hash' in source);
    const recorded = particles.filter((source) => !source.scene);
    const stage = {
      width,
      height,
      samples,
      scenes: particles.flatMap((source) => source.scene ?? []),
      props: sources.filter((source) => 'solidAt' in source),
      camera:
        camera &&
        together({ position: camera.position, target: camera.target, focalLength: camera.focalLength }),
    };
    return {
      node,
      path: written,
      video: video ? { width, height } : undefined,
      // The renderer pairs the first frames with its scenes.
      sources: [...particles.filter((source) => source.scene), ...recorded],
      check: () => checkPreviewKernels({ ...stage, duration: 0 }),
      async open(context) {
        const duration = secondsAt(context.timeline, context.timeline.end);
        const subject = await recordedBounds(recorded, context);
        const renderer = await PreviewRenderer.create(
          { ...stage, duration, subject },
          await context.openDevice(),
        );
        return {
          async make(frames, seconds) {
            const image = await renderer.render(seconds, frames);
            return video ? image.pixels : writePng(image);
          },
          dispose: () => renderer.dispose(),
        };
      },
    };
  },
});
