import type { Device } from '../src-kernel';
import { PreviewRenderer } from '../src-engine/render/preview';
import { Simulation } from '../src-engine/simulation';
import { benchScene } from './scenes';

const REPEATS = 3;

/** The seconds that a 640 x 360 picture of the mixed scene takes, after one to warm up. */
export async function timePreview(
  device: Device,
  cellsPerMetre: number,
): Promise<{ particles: number; seconds: number }> {
  const scene = await benchScene('mixed', cellsPerMetre);
  const simulation = await Simulation.create(scene, device);
  const frame = await simulation.snapshot();
  simulation.dispose();
  const renderer = await PreviewRenderer.create(
    { width: 640, height: 360, scenes: [scene], props: [], duration: 1 },
    device,
  );
  await renderer.render(0, [frame]);
  const start = performance.now();
  for (let i = 0; i < REPEATS; i++) await renderer.render(0, [frame]);
  const seconds = (performance.now() - start) / 1000 / REPEATS;
  renderer.dispose();
  return { particles: frame.count, seconds };
}
