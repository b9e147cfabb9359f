import { memoryFiles, planOf, project } from '../graph/projects';
import { obj } from '../formats/samples';

/** Plans a tree of [type, params, inputs], and gives the value of its root. */
export async function planTree(tree, files = {}) {
  const nodes = [];
  function add([type, params = {}, inputs = {}]) {
    const wire = (input) => (typeof input[0] === 'string' ? add(input) : input.map(add));
    const wires = Object.fromEntries(Object.entries(inputs).map(([name, input]) => [name, wire(input)]));
    nodes.push({ id: `${type}${nodes.length}`, type, params, inputs: wires });
    return nodes.at(-1).id;
  }
  const root = add(tree);
  const contents = Object.entries({ 'pyramid.obj': obj, ...files }).map(([name, text]) => [
    `/project/${name}`,
    text,
  ]);
  const plan = await planOf(project(nodes), memoryFiles(Object.fromEntries(contents)));
  if (plan.problems.length > 0) throw new Error(plan.problems[0].message);
  return plan.nodes.get(root).value;
}

export const box = (center, size) => ['box', { center, size }];
export const sphere = (center, radius) => ['sphere', { center, radius }];
export const cylinder = (center, radius, height) => ['cylinder', { center, radius, height }];
export const pyramid = (params = {}) => ['file', { path: 'pyramid.obj', ...params }];
export const transform = (geometry, params) => ['transform', params, { geometry }];
export const boolean = (operation, a, b) => ['boolean', { operation }, { a, b }];

/** A unit cube with a square pit 0.8 wide and 0.9 deep, cut flush with its top. */
export const cup = boolean('subtract', box([0, 0.5, 0], 1), box([0, 0.55, 0], [0.8, 0.9, 0.8]));
