import { secondsAt } from '../../../src-engine/graph/document';
import type { ParticleFrame } from '../../../src-engine/simulation/frame';
import type { SurfaceMesh } from '../../../src-engine/surface/surface';
import { boundsSize, length, padBounds } from '../../../src-engine/vector';
import type { Part, ShadedParticles, View, ViewRequest } from '../protocol';
import { geometryOf } from './display';
import { shadeParticles } from './shading';
import type { Survey } from './survey';

export interface FrameInView {
  readonly node: string;
  /** Names the run that the frame is from, and its surfaces if it has them. */
  readonly run: string;
  readonly particles: ParticleFrame;
  readonly surfaces?: readonly SurfaceMesh[];
}

function dress({ particles: frame, surfaces = frame.surfaces ?? [] }: FrameInView): ShadedParticles {
  const { shading, drawn } = shadeParticles(frame);
  const bare = frame.materials.map(({ node }) => !surfaces.some(({ material }) => material.node === node));
  return {
    frame,
    surfaces,
    shading,
    drawn: surfaces.length > 0 ? drawn.filter((p) => bare[frame.material[p]]) : drawn,
  };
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

  const poses = frames.flatMap(({ particles }) => particles.bodies ?? []);

  return {
    particles: frames.map((shown) =>
      part(shown.node, `${shown.run}@${shown.particles.frame}`, () => dress(shown)),
    ),
    shapes: [...shapes].map(([node, { geometry, role, body }]) => {
      const region = role === 'floor' ? floorRegion : undefined;
      // A rigid body keeps its first shape, and the solver moves it.
      const at = body === undefined && geometry.varies ? seconds : 0;
      return {
        ...part(node, JSON.stringify([plan.nodes.get(node)?.hash, at, region]), () =>
          geometry.meshAt(at, region),
        ),
        role,
        selected: selected.has(geometry),
        pose: poses.find((pose) => pose.node === body),
      };
    }),
    domains: display.sources.flatMap(({ node, scene }) =>
      scene && scene.walls !== 'none' ? [{ node, bounds: scene.bounds.at(seconds) }] : [],
    ),
    goals: [...plan.nodes].flatMap(([node, { kind, value }]) =>
      kind === 'fit' && value.goal.kind === 'center'
        ? [{ node, point: value.goal.point.at(seconds), radius: value.scene.cellSize }]
        : [],
    ),
    cameras: [...plan.nodes].flatMap(([node, { kind, value }]) =>
      kind === 'camera' ? [{ ...value.view.at(seconds), node }] : [],
    ),
    lamps: [...plan.nodes].flatMap(([node, { kind, value }]) => {
      const light = kind === 'light' ? value.at(seconds) : undefined;
      return !light || light.kind === 'ambient' || light.kind === 'environment' ? [] : [{ ...light, node }];
    }),
  };
}
