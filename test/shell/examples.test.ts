import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { expect, it, onTestFinished, vi } from 'vitest';
import { examples } from '../../src-main/cli/examples';

vi.mock('../../src-main/studio/places', () => ({
  installedPlaces: () => ({ examples: resolve('examples') }),
}));

vi.spyOn(console, 'log').mockReturnValue();
vi.spyOn(console, 'error').mockReturnValue();

it('copies an example with its mesh, and nothing over a copy that has been changed', async () => {
  const to = mkdtempSync(join(tmpdir(), 'moraine-examples-'));
  onTestFinished(() => rmSync(to, { recursive: true }));
  const [project, mesh] = [join(to, 'jelly-knot.moraine'), join(to, 'meshes/knot.obj')];
  await examples('jelly-knot', { to });
  await examples('jelly-knot.moraine', { to });
  expect(readFileSync(mesh, 'utf8')).toBe(readFileSync('examples/meshes/knot.obj', 'utf8'));

  rmSync(project);
  writeFileSync(mesh, 'mine');
  await expect(examples('jelly-knot', { to })).rejects.toThrow(/knot\.obj is there already.*--to/);
  expect([readFileSync(mesh, 'utf8'), existsSync(project)]).toEqual(['mine', false]);
});

it('offers the nearest name for one that is no example', async () => {
  await expect(examples('dambreak', {})).rejects.toThrow('Did you mean "dam-break"?');
});
