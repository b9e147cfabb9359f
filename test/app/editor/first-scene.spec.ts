import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from './editor';

test('a scene built by hand plays, undoes and redoes every step, reopens equal and renders as the command line does', async ({
  studio,
  editor,
}) => {
  const page = await studio.open();
  const { keyboard, mouse } = page;
  await page.getByRole('button', { name: 'New project' }).click();
  await studio.saveAs('hand.moraine');
  await mouse.move(...(await editor.at(0.5, 0.5)));
  for (let times = 0; times < 3; times++) await keyboard.press('-');

  const pull = async (id, socket, x, y, type) => {
    await studio.drag(editor.socket(id, socket), await editor.at(x, y));
    await editor.pick(type);
  };
  const tab = async (x, y, type) => {
    await mouse.move(...(await editor.at(x, y)));
    await keyboard.press('Tab');
    await editor.pick(type);
  };
  const steps = [
    async () => studio.drag(editor.offer('Sphere'), await editor.at(0.12, 0.15)),
    () => editor.enter('Radius', '15 cm'),
    () => pull('sphere', 'output', 0.27, 0.2, 'emitter'),
    () => tab(0.12, 0.35, 'sand'),
    () => studio.wire('sand', 'emitter', 'material'),
    () => pull('emitter', 'output', 0.52, 0.3, 'solver'),
    () => editor.enter('Cell size', '0,04'),
    () => pull('mpm', 'colliders', 0.44, 0.55, 'collider'),
    () => pull('collider', 'geometry', 0.2, 0.55, 'plane'),
    async () => studio.drag(editor.title('plane'), await editor.at(0.12, 0.7)),
    () => pull('mpm', 'output', 0.78, 0.15, 'export ply'),
    () => tab(0.86, 0.45, 'render'),
    () => editor.enter('Width', '80*2'),
    () => editor.enter('Height', '90'),
    () => studio.wire('mpm', 'render', 'sources'),
  ];
  const unsaved = page.getByRole('img', { name: 'Unsaved changes' });
  const saveChange = async () => {
    await expect(unsaved).toBeVisible();
    return editor.savedText('hand.moraine');
  };
  const texts = [await editor.savedText('hand.moraine')];
  for (const step of steps) {
    await step();
    texts.push(await saveChange());
  }
  await expect(editor.canvas.getByRole('note')).toHaveCount(0);

  await studio.shows(1);
  const before = await studio.picture();
  await keyboard.press('Space');
  await expect.poll(async () => Number(await studio.scene.getAttribute('data-frame'))).toBeGreaterThan(5);
  await keyboard.press('Space');
  expect((await studio.picture()).equals(before)).toBe(false);

  for (const text of texts.toReversed().slice(1)) {
    await keyboard.press('ControlOrMeta+z');
    expect(await saveChange()).toBe(text);
  }
  await expect(editor.canvas.getByText('An empty graph')).toBeVisible();
  for (const text of texts.slice(1)) {
    await keyboard.press('ControlOrMeta+Shift+z');
    expect(await saveChange()).toBe(text);
  }

  await studio.run('New');
  await expect(editor.canvas.getByText('An empty graph')).toBeVisible();
  await studio.openFile('hand.moraine');
  await studio.saveAs('again.moraine');
  expect(readFileSync(join(studio.folder, 'again.moraine'), 'utf8')).toBe(texts.at(-1));

  await studio.renderRange(8, 10);
  await studio.cli([
    'render',
    'hand.moraine',
    '--frames',
    '8-10',
    '--no-cache',
    '--backend',
    'cpu',
    '--out-dir',
    'cli',
  ]);
  const [fromApp, fromCli] = [join(studio.folder, 'out'), join(studio.folder, 'cli', 'out')];
  const names = readdirSync(fromApp).sort();
  expect(names.map((name) => name.split('.').at(-1)).sort()).toEqual(['mp4', 'ply', 'ply', 'ply']);
  for (const name of names)
    expect(readFileSync(join(fromApp, name)).equals(readFileSync(join(fromCli, name))), name).toBe(true);
});

test('a dropped mesh and one click on the shelf give a scene that is estimated and renders to a video', async ({
  studio,
  editor,
}) => {
  const page = await editor.open([]);
  const inMillimetres = 'v 0 0 0\nv 200 0 0\nv 0 200 0\nv 0 0 200\nf 1 3 2\nf 1 2 4\nf 1 4 3\nf 2 3 4\n';
  await editor.dropFile('spike.obj', inMillimetres, await editor.at(0.5, 0.5));
  await expect(page.getByRole('region', { name: 'Spreadsheet panel' })).toContainText('200');
  await page.getByRole('button', { name: 'Heap Sand' }).click();
  await editor.select('solver');
  // A sixth of a cube 0.4 m wide, at a million particles to the cubic metre.
  await expect(editor.parameters.getByRole('group', { name: 'Estimate' })).toContainText(
    /Particles\s*1[01],\d{3}.*Memory.*B.*Substeps/,
  );
  await expect(editor.canvas.getByRole('note')).toHaveCount(0);
  await studio.renderRange(1, 1);
  expect(readdirSync(join(studio.folder, 'out'))).toEqual(['render.mp4']);
});
