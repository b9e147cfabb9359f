import { registry } from '../nodes';
import { parseDocument } from '../src-engine/graph/parse';
import { Planner } from '../src-engine/graph/planner';
import type { Scene } from '../src-engine/simulation/scene';
import type { Vec3 } from '../src-engine/vector';

interface Block {
  readonly preset: string;
  readonly center: Vec3;
  readonly size: Vec3;
  readonly velocity: Vec3;
}

/** Blocks thrown at the floor and the walls of a snug tank, so that they deform from the first step. */
const setUps = {
  liquid: {
    tank: [0.875, 0.625, 0.5],
    blocks: [
      { preset: 'water', center: [0.25, 0.25, 0.25], size: [0.5, 0.5, 0.5], velocity: [-0.5, -1.5, 0] },
    ],
  },
  mixed: {
    tank: [1.125, 0.5, 0.5],
    blocks: [
      {
        preset: 'water',
        center: [0.15625, 0.1875, 0.25],
        size: [0.3125, 0.375, 0.375],
        velocity: [1, -1.5, 0],
      },
      {
        preset: 'elastic',
        center: [0.5625, 0.1875, 0.25],
        size: [0.3125, 0.375, 0.375],
        velocity: [0, -1.5, 0],
      },
      {
        preset: 'snow',
        center: [0.96875, 0.1875, 0.25],
        size: [0.3125, 0.375, 0.375],
        velocity: [-1, -1.5, 0],
      },
    ],
  },
} satisfies Record<string, { tank: Vec3; blocks: Block[] }>;

/** The peers' snow neither cracks nor varies. Ours is told not to, and still pays for being able to. */
const PLAIN_SNOW = { fractureStrain: 1e9, variation: 0 };

export type SceneName = keyof typeof setUps;
export const sceneNames = Object.keys(setUps) as SceneName[];

/** The scene as a user would make it: presets and defaults, through the graph. */
export async function benchScene(name: SceneName, cellsPerMetre: number): Promise<Scene> {
  const { tank, blocks } = setUps[name];
  const nodes = [
    ...blocks.flatMap(({ preset, center, size, velocity }) => [
      { id: `${preset}-shape`, type: 'box', params: { center, size } },
      { id: preset, type: 'material', params: { preset, ...(preset === 'snow' && PLAIN_SNOW) } },
      {
        id: `${preset}-block`,
        type: 'emitter',
        params: { velocity },
        inputs: { geometry: `${preset}-shape`, material: preset },
      },
    ]),
    {
      id: 'sim',
      type: 'mpm',
      params: { cellSize: 1 / cellsPerMetre, walls: 'closed', boundsMin: [0, 0, 0], boundsMax: tank },
      inputs: { emitters: blocks.map(({ preset }) => `${preset}-block`) },
    },
  ];
  const text = JSON.stringify({
    format: 'moraine',
    version: 1,
    timeline: { fps: 60, start: 1, end: 60 },
    nodes,
  });
  const noFiles = (): never => {
    throw new Error('A benchmark scene reads no file.');
  };
  const plan = await new Planner(registry, { readFile: noFiles, stat: noFiles }).plan(
    parseDocument(text),
    '/',
  );
  const sim = plan.nodes.get('sim');
  if (sim?.kind !== 'particles' || !sim.value.scene) throw new Error(JSON.stringify(plan.problems));
  return sim.value.scene;
}
