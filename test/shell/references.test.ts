import { expect, it } from 'vitest';
import { movedPath } from '../../src-renderer/files/references';

it.each([
  ['meshes/a.obj', '/p/old', '/p/new', '../old/meshes/a.obj'],
  ['..\\lib\\a.obj', '/p/old', '/p', 'lib/a.obj'],
  ['/library/a.obj', '/p/old', '/p/new', '/library/a.obj'],
  ['/p/new/meshes/a.obj', '/p/old', '/p/new', 'meshes/a.obj'],
  ['/p/newer/a.obj', '/p/old', '/p/new', '/p/newer/a.obj'],
])('%s, saved from %s to %s, becomes %s', (path, from, to, expected) => {
  expect(movedPath(path, from, to)).toBe(expected);
});
