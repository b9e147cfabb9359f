import { secondsAt } from '../../../src-engine/graph/document';
import type { ParticleFrame } from '../../../src-engine/simulation/frame';
import { boundsSize, length, padBounds } from '../../../src-engine/vector';
import type { Part, View, ViewRequest } from '../protocol';
import { geometryOf } from './display';
import { shadeParticles } from './shading';
import type { Survey } from './survey';

export interface FrameInView {
  readonly node: string;
  /** Names the run that the frame is from. */
  readonly run: string;
  readonly particles: ParticleFrame;
}

/** Puts the displayed shapes, and those selected, beside the given particles. */
export function composeView(
  { plan, display, overview }: Survey,
  { frame, selection, held }: ViewRequest,
  frames: readonly FrameInView[],
): Omit<View, 'frame' | 'complete' | 'revision'> {
  const seconds = secondsAt(plan.timeline, frame);
  const part = <Data>(node: string, key: string, make: () => Data): Part<Data> =>
    held.includes(key) ? { node, key } : { node, key, data: make() };

  const shapes = new Map(display.shapes);
  const selected = new Set(selection.flatMap((id) => geometryOf(plan.nodes.get(id)) ?? []));
  for (const geometry of selected)
    if (!shapes.has(geometry.node)) shapes.set(geometry.node, { geometry, role: 'guide' });

  const { bounds } = overview;
  const floorRegion = bounds && padBounds(bounds, length(boundsSize(bounds)));

  return {
    particles: frames.map(({ node, run, particles }) =>
      part(node, `${run}@${particles.frame}`, () => shadeParticles(particles)),
    ),
    shapes: [...shapes].map(([node, { geometry, role }]) => {
      const region = role === 'floor' ? floorRegion : undefined;
      const key = JSON.stringify([plan.nodes.get(node)?.hash, geometry.varies && frame, region]);
      return {
        ...part(node, key, () => geometry.meshAt(seconds, region)),
        role,
        selected: selected.has(geometry),
      };
    }),
    domains: display.sources.flatMap(({ node, scene }) =>
      scene && scene.walls !== 'none' ? [{ node, bounds: scene.bounds.at(seconds) }] : [],
    ),
    cameras: [...plan.nodes].flatMap(([node, { kind, value }]) => {
      if (kind !== 'camera') return [];
      const { position, target, focalLength } = value;
      return {
        node,
        position: position.at(seconds),
        target: target.at(seconds),
        focalLength: focalLength.at(seconds),
      };
    }),
  };
}
