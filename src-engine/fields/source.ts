import type { FieldSource } from '../cook/source';
import { contentHash } from '../graph/hash';
import type { PlanContext } from '../graph/node';
import { imageOf, isPicture, readCanvas } from './canvas';
import type { Network, ShownNetwork } from './network';

/** What a node of fields plans to. Unless it has its own way to be shown, its field is shown as a picture. */
export async function fieldSource(
  network: Network,
  { node, hash, timeline }: PlanContext,
  show: ShownNetwork['show'] = (bench) => async () =>
    isPicture(network.current) ? { image: imageOf(await readCanvas(bench, network.current)) } : {},
): Promise<FieldSource> {
  // A plan's hash leaves ids out, but here they name the fields and seed the random numbers.
  const ids = [node, network.steps.map((step) => [step.node, step.encloses])];
  return {
    node,
    hash: await contentHash(JSON.stringify([hash, ids])),
    fields: { ...network, show, fps: timeline.fps, startFrame: timeline.start },
  };
}
