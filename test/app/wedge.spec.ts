import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from './fixture';
import { nodeOf, tank } from './projects';

test('a parameter is varied from its menu, previewed without an edit, and rendered to a contact sheet', async ({
  studio,
}) => {
  const page = await studio.open(tank({ end: 2 }));
  await studio.node('block').click();
  await page.getByRole('button', { name: 'Size options' }).click();
  await page.getByRole('menuitem', { name: 'Vary in a Wedge' }).click();
  await studio.type('Values', '[0.24, 0.24, 0.24], [0.08, 0.08, 0.08]');
  await studio.type('Width', 320);
  await page.keyboard.press('ControlOrMeta+s');
  await studio.titled('scene');
  expect(nodeOf(studio.read('scene.moraine'), 'wedge').params.vary).toMatchObject([
    { node: 'block', param: 'size' },
  ]);

  await expect(studio.status).toContainText(/CPU\s*1,\d{3} particles/);
  await page.getByRole('button', { name: 'Preview wedge 2' }).click();
  await expect(page.getByRole('group', { name: 'Previewed wedge' })).toContainText('Wedge 2 of 2');
  await expect(studio.status).toContainText(/CPU\s*\d\d particles/);
  await studio.titled('scene');

  const job = await studio.renderRange(1, 2);
  expect(readdirSync(join(studio.folder, 'out')).sort()).toEqual(['wedge-1', 'wedge-2', 'wedges.png']);
  await job.getByRole('button', { name: 'Contact sheet' }).click();
  await expect(page.getByRole('img', { name: 'Frame 2 of the render' })).toHaveAttribute('width', '320');
});
