import { expect, it } from 'vitest';
import { conventionHints } from '../../src-engine/geometry/conventions';
import { faces, vertices } from '../formats/samples';
import { memoryFiles, planOf, project } from '../graph/projects';

/** The pyramid, which stands on y = 0 and is 3 high, after a change to each vertex. */
function pyramid(change) {
  const lines = [
    ...vertices.map((vertex) => `v ${change(vertex).join(' ')}`),
    ...faces.map((face) => `f ${face.map((corner) => corner + 1).join(' ')}`),
  ];
  return lines.join('\n');
}

const planWith = (change, params) =>
  planOf(
    project([{ id: 'part', type: 'file', params: { path: 'a.obj', ...params } }]),
    memoryFiles({ '/project/a.obj': pyramid(change) }),
  );
const fixesOf = (hints) => Object.fromEntries(hints.map(({ param, value }) => [param, value]));
const fromCad = ([x, y, z]) => [100 * x, -100 * z, 100 * y];

it.each([
  ['in metres and Y-up', (vertex) => vertex, {}],
  ['about its middle', ([x, y, z]) => [x, y - 1.5, z], {}],
  ['flat in the XY plane', ([x, , z]) => [x, z, 0], {}],
  ['in millimetres', (vertex) => vertex.map((value) => 100 * value), { scale: 0.001 }],
  ['Z-up', ([x, y, z]) => [x, -z, y], { up: 'z' }],
  ['Z-up with a corner at the origin', ([x, y, z]) => [x + 1, 1 - z, y], { up: 'z' }],
  ['Y-up with a corner at the origin', ([x, y, z]) => [x + 1, y, z + 1], {}],
])('a mesh that is %s gets the hints that it needs', async (_, change, fixes) => {
  expect(fixesOf((await planWith(change)).hints)).toEqual(fixes);
});

it('taking the hints stands the mesh on the floor at its true size, and ends them', async () => {
  const plan = await planWith(fromCad, fixesOf((await planWith(fromCad)).hints));
  const { min, max } = plan.nodes.get('part').value.solidAt(0).bounds;
  expect([...min, ...max]).toEqual([-0.1, 0, -0.1, 0.1, 0.3, 0.1].map((value) => expect.closeTo(value, 6)));
  expect(plan.hints).toEqual([]);
});

it('writing the defaults declines the hints', async () => {
  expect((await planWith(fromCad, { scale: 1, up: 'y' })).hints).toEqual([]);
});

it.each([
  ['a.STL', { scale: 0.001, up: 'z' }],
  ['a.ply', {}],
  ['a.glb', {}],
])('with nothing else to go by, %s is taken to follow the habits of its format', (name, fixes) => {
  const mesh = { positions: Float32Array.of(-6, -6, -6, 6, 6, 0, 0, 0, 6), indices: Uint32Array.of(0, 1, 2) };
  expect(fixesOf(conventionHints(mesh, name))).toEqual(fixes);
});
