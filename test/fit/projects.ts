import { registry } from '../../nodes';
import { Problem } from '../../src-engine/fit/problem';
import { runFit } from '../../src-engine/fit/search';
import { targetsOf } from '../../src-engine/fit/targets';
import { memoryFiles, project } from '../graph/projects';
import { ball, floor, nodesOf } from '../simulation/scenes';

/** Of the nodes that `nodesOf` makes for the first emitter. */
export const [THROW, JELLY, BALL] = ['emitters-0', 'emitters-0-material', 'emitters-0-geometry'];

export const vary = (node, param, more = {}) => ({ node, param, ...more });

/** A ball of jelly over a floor, in 2D. Scenes that differ only in numbers share their kernels. */
export const toss = (emitter = {}, solver = {}) => ({
  dimension: 2,
  cellSize: 0.02,
  emitters: [{ shape: ball([0, 0.12, 0], 0.07), material: 'elastic', velocity: [0.5, -1, 0], ...emitter }],
  colliders: [{ shape: floor }],
  ...solver,
});

/** A project of the solver "sim", the node "fit" and perhaps others. */
export function fitting(scene, params, { inputs = {}, nodes = [], end = 6 } = {}) {
  return project(
    [...nodesOf(scene), ...nodes, { id: 'fit', type: 'fit', inputs: { source: 'sim', ...inputs }, params }],
    end,
  );
}

export function opened(device, document, files = memoryFiles()) {
  return { document, folder: '/project', registry, host: { ...files, openDevice: async () => device } };
}

export const fit = (device, document, options, files) =>
  runFit(opened(device, document, files), 'fit', options);

/** The fit's variables, and the function that simulates with given values of them. */
export async function problemOf(device, document) {
  const context = opened(device, document);
  const problem = new Problem(context, 'fit');
  const request = await problem.request();
  const targets = await targetsOf(request, document.timeline, context);
  const variables = await problem.variables(request, targets.frames.at(-1).frame);
  return { problem, variables, targets };
}
