import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { InputError } from '../../src-engine/errors';
import { compileShapes } from '../../src-engine/geometry/shapes';
import { inDigits, inMegabytes, LIMITS } from '../../src-engine/limits';
import { MAX_UNROLL } from '../../src-kernel/frontend/builtins/constructors';
import { MAX_COPIES } from '../../src-kernel/frontend/context';
import { drop, node, planOf } from '../graph/projects';

it('the manual states each limit, and no other figure', () => {
  const page = readFileSync(join(import.meta.dirname, '../../docs/limits.md'), 'utf8');
  const stated = [...page.matchAll(/^\|[^|]+\| +(\d[\d,]*(?: MB)?) +\|/gm)].map(([, figure]) => figure);
  const held = Object.entries({ ...LIMITS, MAX_UNROLL, MAX_COPIES }).map(([name, limit]) =>
    name.endsWith('Bytes') ? inMegabytes(limit) : inDigits(limit),
  );
  expect(stated.sort()).toEqual(held.sort());
});

/** The scene of the jelly ball, with a shape moved on through transforms until it is `depth` nodes long. */
async function sceneWithChain(user, depth) {
  const document = drop();
  const { inputs } = node(document, user);
  for (let i = 2; i <= depth; i++) {
    document.nodes.push({ id: `move${i}`, type: 'transform', inputs: { geometry: inputs.geometry } });
    inputs.geometry = `move${i}`;
  }
  return (await planOf(document)).nodes.get('sim').value.scene;
}

it('the longest chain of geometry can be filled', async () => {
  const [{ geometry }] = (await sceneWithChain('fill', LIMITS.geometryChain)).emitters;
  expect([0.12, 0.3].map((y) => geometry.solidAt(0).contains(0, y, 0))).toEqual([true, false]);
});

it('a collider may be as deep as the limit, and a deeper one is refused by its node', async () => {
  const compile = async (depth) =>
    compileShapes([(await sceneWithChain('ground', depth)).colliders[0].geometry], 0.01);
  expect((await compile(LIMITS.shapeDepth)).templates).toHaveLength(1);
  const error = await compile(LIMITS.shapeDepth + 1).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(/node "move65": .* 65 deep, and the limit is 64/);
});
