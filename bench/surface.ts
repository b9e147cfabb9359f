import type { Device } from '../src-kernel';
import { planRenderer, qualityParams } from '../nodes/output/render-quality';
import type { OutputContext } from '../src-engine/cook/output';
import { constant } from '../src-engine/signal';
import { Simulation } from '../src-engine/simulation';
import type { Scene } from '../src-engine/simulation/scene';
import type { Surfacing } from '../src-engine/surface/surface';
import { Surfacer } from '../src-engine/surface/surfacer';
import { benchScene } from './scenes';

async function timed<T>(task: () => Promise<T>): Promise<[result: T, seconds: number]> {
  const start = performance.now();
  const result = await task();
  return [result, (performance.now() - start) / 1000];
}

function surfacingOf(scene: Scene): Surfacing {
  return {
    node: 'skin',
    hash: 'skin',
    smoothing: constant(1),
    scene,
    covers: ({ preset }) => preset !== 'snow',
  };
}

/** The seconds to simulate one frame of a million particles of water, and to surface that frame. */
export async function timeSurfacing(
  device: Device,
): Promise<Record<'particles' | 'substeps' | 'quads' | 'simulating' | 'surfacing', number>> {
  const scene = await benchScene('liquid', 100);
  const surfacer = new Surfacer(device);
  const simulation = await Simulation.create(scene, device);
  // The first frame compiles the kernels, which the solver has done already.
  await surfacer.apply(await simulation.snapshot(), surfacingOf(scene), 0);
  await simulation.advance();
  const { substeps, simulateSeconds: simulating } = simulation.stats;
  const frame = await simulation.snapshot();
  simulation.dispose();
  const [{ surfaces = [] }, surfacing] = await timed(() => surfacer.apply(frame, surfacingOf(scene), 0));
  const quads = surfaces.reduce((sum, mesh) => sum + mesh.quads.length / 4, 0);
  return { particles: frame.count, substeps, quads, simulating, surfacing };
}

/** The seconds for one picture of a surfaced frame in each quality, as a render node with its defaults makes it. */
export async function timeQualities(
  device: Device,
): Promise<Record<'surfacing' | 'preview' | 'pathtraced', number>> {
  const scene = await benchScene('mixed', 48);
  const simulation = await Simulation.create(scene, device);
  for (let frame = 0; frame < 6; frame++) await simulation.advance();
  const particles = await simulation.snapshot();
  simulation.dispose();
  const source = { node: 'sim', hash: 'sim', scene, surfacing: surfacingOf(scene) };
  const surfacer = new Surfacer(device);
  await surfacer.apply(particles, source.surfacing, 0);
  const [frame, surfacing] = await timed(() => surfacer.apply(particles, source.surfacing, 0));

  const defaults = Object.fromEntries(
    Object.entries(qualityParams).map(([name, param]) => [name, param.default]),
  ) as Parameters<typeof planRenderer>[0];
  const context: OutputContext = {
    openDevice: async () => device,
    timeline: { fps: scene.fps, start: 1, end: 60 },
    read: async () => particles,
  };
  async function draw(quality: 'preview' | 'pathtraced', width: number, height: number): Promise<number> {
    const plan = planRenderer(
      { ...defaults, quality, width, height },
      { sources: [source], camera: undefined, lights: [] },
    );
    const renderer = await plan.open(context);
    const [, seconds] = await timed(() => renderer.render([frame], 0));
    renderer.dispose();
    return seconds;
  }
  // Small pictures first, so that neither pays for compiling.
  for (const quality of ['preview', 'pathtraced'] as const) await draw(quality, 64, 36);
  return {
    surfacing,
    preview: await draw('preview', 640, 360),
    pathtraced: await draw('pathtraced', 640, 360),
  };
}
