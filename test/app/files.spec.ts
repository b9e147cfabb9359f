import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from './fixture';
import { nodeOf, tank } from './projects';

function autosaved(studio) {
  const folder = join(studio.env.MORAINE_STATE_DIR, 'autosave');
  try {
    return readdirSync(folder)
      .filter((name) => /^[\w-]+\.json$/.test(name))
      .map((name) => readFileSync(join(folder, name), 'utf8'));
  } catch {
    return [];
  }
}

test('unsaved work is recovered after a crash, and forgotten once it is saved', async ({ studio }) => {
  await studio.open(tank({ end: 2 }));
  await studio.node('view').click();
  await studio.type('Focal length', 123.5);
  await expect.poll(() => autosaved(studio).join()).toContain('123.5');
  await studio.crash();
  expect(nodeOf(studio.read('scene.moraine'), 'view').params).toBeUndefined();

  const page = await studio.open();
  await page.getByRole('button', { name: 'Recover' }).click();
  await expect(page).toHaveTitle('• scene – Moraine');
  await page.keyboard.press('ControlOrMeta+s');
  await studio.titled('scene');
  expect(nodeOf(studio.read('scene.moraine'), 'view').params).toEqual({ focalLength: 123.5 });
  await expect.poll(() => autosaved(studio)).toEqual([]);
});

test('nothing is lost to a new project, a broken file, an unknown node or a missing mesh', async ({
  studio,
}) => {
  const project = tank({ end: 2 });
  const strangers = [
    { id: 'future', type: 'teapot', params: { spout: { keys: [[1, 2]] } }, position: [0, 400], note: 'kept' },
    { id: 'mesh', type: 'file', params: { path: 'gone.obj' }, position: [240, 400] },
  ];
  project.nodes.push(...strangers);
  writeFileSync(join(studio.folder, 'broken.moraine'), '{\n  "format": "moraine",\n  "nodes": [}');
  const page = await studio.open(project);
  for (const { id } of strangers) await expect(studio.node(id).getByRole('note')).toBeVisible();
  await studio.cached('1-2');

  await studio.running.pick(join(studio.folder, 'broken.moraine'), () =>
    page.keyboard.press('ControlOrMeta+o'),
  );
  await expect(page.getByText(/broken\.moraine.*3/)).toBeVisible();

  await studio.type('End frame', 3);
  const question = page.getByRole('dialog', { name: 'Save changes?' });
  await studio.run('New');
  await question.getByRole('button', { name: 'Cancel' }).click();
  await expect(page).toHaveTitle('• scene – Moraine');
  await studio.run('New');
  await question.getByRole('button', { name: 'Save', exact: true }).click();
  await studio.titled('untitled');

  const saved = studio.read('scene.moraine');
  expect(saved.timeline.end).toBe(3);
  expect(saved.nodes.slice(-2)).toEqual(strangers);
  await studio.run('Open Recent: scene');
  await expect(studio.node('future')).toBeVisible();
});

test('an example that is saved takes its mesh along', async ({ studio }) => {
  studio.env.MORAINE_EXAMPLE = 'jelly-knot';
  await studio.open();
  await studio.titled('jelly-knot');
  await studio.saveAs('mine.moraine');
  const { path } = studio.read('mine.moraine').nodes.find(({ type }) => type === 'file').params;
  expect(path).toMatch(/^meshes\//);
  expect(readFileSync(join(studio.folder, path)).length).toBeGreaterThan(1000);
});
