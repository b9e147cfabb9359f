import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from '../../test/app/editor/editor';
import { shortcutsPage, shortcutsPath } from '../../test/app/editor/shortcut-page';
import { root } from '../project.js';

function photograph(subject, name, options) {
  return subject.screenshot({ path: join(root, 'docs/images', `${name}.jpg`), quality: 82, ...options });
}

async function seek(studio, frame) {
  await studio.page.getByRole('spinbutton', { name: 'Current frame' }).fill(String(frame));
  await studio.page.keyboard.press('Enter');
  await studio.shows(frame);
}

test('shortcuts', async ({ studio }) => {
  writeFileSync(shortcutsPath, await shortcutsPage(await studio.open()));
});

test('studio', async ({ studio, editor }) => {
  studio.viewport = { width: 1600, height: 900 };
  const page = await studio.open();
  await page.getByRole('button', { name: 'New project' }).click();
  for (const name of ['Pour Liquid', 'Drop Object', 'Heap Sand', 'Add Collider'])
    await page.getByRole('button', { name }).click();
  await editor.select('solver');
  await editor.enter('Cell size', '14 mm');
  await seek(studio, 11);
  await page.keyboard.press('Space');
  await expect(page.getByRole('button', { name: 'Pause' })).toBeVisible();
  await page.mouse.move(800, 15);
  await expect(editor.canvas.getByRole('note')).toHaveCount(0, { timeout: 1000 });
  await photograph(page, 'studio');
});

test('tutorial', async ({ studio, editor }) => {
  const page = await studio.open();
  await page.getByRole('button', { name: 'New project' }).click();
  await page.getByRole('button', { name: 'Drop Object' }).click();
  await page.getByRole('button', { name: 'Pour Liquid' }).click();
  await page.mouse.move(640, 15);
  await seek(studio, 14);
  await photograph(page, 'tutorial-shelf');

  await page.keyboard.press('Home');
  await editor.enter('Radius', '4 cm');
  await editor.enter('Center Z', '0.15 * sin(6 * $T)');
  await page.getByRole('button', { name: 'Key center' }).click();
  await page.keyboard.press('End');
  await editor.enter('Center X', '-0.1');
  await page.getByRole('button', { name: 'Edit curve' }).click();
  await page.mouse.move(640, 15);
  await seek(studio, 30);
  await photograph(page, 'tutorial-animate');

  await page.mouse.move(...(await editor.at(0.14, 0.87)));
  await page.keyboard.press('Tab');
  await editor.pick('sphere');
  await editor.enter('Center X', '0.25');
  await editor.enter('Center Y', '0');
  await studio.drag(editor.socket('sphere', 'output'), await editor.at(0.3, 0.85));
  await page.keyboard.type('col');
  await photograph(page, 'tutorial-wire', { clip: { x: 486, y: 120, width: 482, height: 450 } });
  await page.keyboard.press('Enter');
  await studio.wire('collider', 'solver', 'colliders');
  await page.keyboard.press('l');

  await studio.saveAs('first.moraine');
  const job = await studio.startRender(16, 24);
  await page.getByRole('button', { name: 'Dismiss' }).click({ timeout: 600_000 });
  await job.getByRole('button', { name: 'Flipbook' }).click();
  const flipbook = page.getByRole('dialog', { name: /Flipbook/ });
  await flipbook.getByRole('slider').click();
  await expect(flipbook.locator('canvas')).toHaveAttribute('data-frame', /^(19|2\d)$/);
  await photograph(flipbook, 'tutorial-flipbook');
});

test('fit', async ({ studio, editor }) => {
  studio.viewport = { width: 1600, height: 900 };
  const page = await studio.open(JSON.parse(readFileSync(join(root, 'examples/jelly-toss.moraine'), 'utf8')));
  await editor.select('aim');
  await page.getByRole('group', { name: 'Fit run' }).getByRole('button', { name: 'Fit' }).click();
  await page.getByRole('button', { name: 'Dismiss' }).click({ timeout: 800_000 });
  await seek(studio, 19);
  await photograph(page, 'fit');
});
