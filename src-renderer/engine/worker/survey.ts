import type { ProjectDocument } from '../../../src-engine/graph/document';
import { secondsAt } from '../../../src-engine/graph/document';
import type { Plan, Problem } from '../../../src-engine/graph/plan';
import { actionBounds } from '../../../src-engine/render/framing';
import { estimate } from '../../../src-engine/simulation';
import type { Scene } from '../../../src-engine/simulation/scene';
import type { Estimate, Overview } from '../protocol';
import { displayOf, type Display } from './display';
import { problemOf } from './progress';

/** A planned document, with what follows from it before anything is cooked. */
export interface Survey {
  readonly plan: Plan;
  readonly display: Display;
  readonly overview: Overview;
}

/** The planner keeps an unchanged node's very value, so only an edited solver is estimated again. */
const estimated = new WeakMap<Scene, { end: number; result: Estimate | Problem }>();

function estimateOf(scene: Scene, end: number): Estimate | Problem {
  const known = estimated.get(scene);
  if (known?.end === end) return known.result;
  let result: Estimate | Problem;
  try {
    result = estimate(scene, end);
  } catch (error) {
    result = problemOf(error, scene.node);
  }
  estimated.set(scene, { end, result });
  return result;
}

export function survey(project: ProjectDocument, plan: Plan): Survey {
  const problems = [...plan.problems];
  const estimates = new Map<string, Estimate>();
  for (const [id, node] of plan.nodes) {
    if (node.kind !== 'particles' || !node.value.scene || node.id !== id) continue;
    const result = estimateOf(node.value.scene, plan.timeline.end);
    if ('message' in result) problems.push(result);
    else estimates.set(id, result);
  }

  const { shapes, sources: wanted } = displayOf(project, plan);
  const sources = wanted.filter(({ node, scene }) => !scene || estimates.has(node));
  const scenes = sources.flatMap(({ scene }) => scene ?? []);
  const props = [...shapes.values()].map(({ geometry }) => geometry);
  const duration = secondsAt(plan.timeline, plan.timeline.end);
  const overview: Overview = {
    problems,
    hints: plan.hints,
    estimates,
    outputs: plan.outputs.flatMap((id) => {
      const node = plan.nodes.get(id);
      return node?.kind === 'output' ? [{ node: id, path: node.value.path, hash: node.hash }] : [];
    }),
    sources: sources.map(({ node, hash }) => ({ node, hash })),
    fieldNodes: [...plan.nodes].flatMap(([node, { value, hash }]) =>
      'fields' in value && value.fields ? [{ node, hash }] : [],
    ),
    flat: scenes.length > 0 && scenes.every(({ dimension }) => dimension === 2),
    bounds: props.length > 0 ? actionBounds(scenes, props, duration) : undefined,
  };
  return { plan, display: { shapes, sources }, overview };
}
