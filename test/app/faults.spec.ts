import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { FATAL } from '../faults/failing-disk.js';
import { fill, obstacles, WITH_FAILING_DISK } from '../faults/obstacles';
import { expect, test } from './fixture';
import { find, isWater } from './pixels';
import { nodeOf, tank } from './projects';

test.skip(
  ({ shell }) => shell === 'electron',
  'Playwright hands Electron no NODE_OPTIONS, by which the disk is made to fail',
);

const flat = (end) => tank({ end, solver: { dimension: 2 } });

test('the open project outlives changes to its file, a failing disk and a kill during a save', async ({
  studio,
}) => {
  studio.env.NODE_OPTIONS = WITH_FAILING_DISK;
  const sketch = (end) => ({ ...tank({ end }), nodes: [{ id: 'view', type: 'camera' }] });
  const page = await studio.open(sketch(2));
  const file = join(studio.folder, 'scene.moraine');
  const change = (end) => writeFileSync(file, JSON.stringify(sketch(end)));
  const endOnDisk = () => studio.read('scene.moraine').timeline.end;
  const endIs = (end) => expect(page.getByLabel('End frame', { exact: true })).toHaveValue(String(end));
  const unsaved = () => expect(page).toHaveTitle('• scene – Moraine');
  const save = () => page.keyboard.press('ControlOrMeta+s');
  const answer = (title, name) =>
    page.getByRole('dialog', { name: title }).getByRole('button', { name, exact: true }).click();
  await studio.titled('scene');

  await test.step('a file that breaks leaves the project open, and is reloaded once it is mended', async () => {
    writeFileSync(file, '{\n<<<<<<< HEAD');
    await expect(page.getByText('has changed on disk and cannot be read')).toBeVisible();
    await unsaved();
    change(3);
    await endIs(3);
    await studio.titled('scene');
    await page.keyboard.press('ControlOrMeta+z');
    await endIs(2);
  });

  await test.step('when both have changed, neither version is lost without a word', async () => {
    change(4);
    await answer('The file has changed', 'Keep mine');
    await save();
    await answer('Overwrite the changed file?', 'Cancel');
    expect(endOnDisk()).toBe(4);
    await save();
    await answer('Overwrite the changed file?', 'Overwrite');
    await studio.titled('scene');
    expect(endOnDisk()).toBe(2);
  });

  await test.step('a deleted file is written again', async () => {
    rmSync(file);
    await unsaved();
    await save();
    await studio.titled('scene');
    expect(endOnDisk()).toBe(2);
  });

  await studio.type('End frame', 7);
  for (const [obstacle, obstruct, words] of obstacles) {
    await test.step(`${obstacle} leaves the file whole, and offers a way out`, async () => {
      const clear = obstruct(studio.folder);
      await save();
      await expect(page.getByRole('dialog', { name: 'The project was not saved' })).toContainText(words);
      const [copy] = await Promise.all([
        page.waitForEvent('download'),
        answer('The project was not saved', 'Download a copy'),
      ]);
      expect(JSON.parse(readFileSync(await copy.path(), 'utf8')).timeline.end).toBe(7);
      clear();
      await unsaved();
      expect(endOnDisk()).toBe(2);
    });
  }

  await test.step('a kill half way through a save leaves the file whole, and the autosave', async () => {
    const autosaves = join(studio.env.MORAINE_STATE_DIR, 'autosave');
    const autosaved = () =>
      readdirSync(autosaves)
        .filter((name) => name.endsWith('.json'))
        .map(
          (name) =>
            JSON.parse(JSON.parse(readFileSync(join(autosaves, name), 'utf8')).autosave.text).timeline.end,
        );
    await expect.poll(autosaved).toEqual([7]);
    writeFileSync(join(studio.folder, FATAL), '');
    await save();
    await expect(page.getByRole('dialog', { name: 'The project was not saved' })).toContainText(
      'cannot be reached',
    );
    expect([endOnDisk(), autosaved()]).toEqual([2, [7]]);
  });
});

test('cooking and rendering outlive a full cache, a lost canvas and crashed workers', async ({ studio }) => {
  studio.env.NODE_OPTIONS = WITH_FAILING_DISK;
  mkdirSync(studio.env.MORAINE_CACHE_DIR);
  const makeRoom = fill(studio.env.MORAINE_CACHE_DIR);
  const project = flat(2);
  Object.assign(nodeOf(project, 'movie').params, { width: 32, height: 18 });
  const page = await studio.open(project);
  const told = (words) => expect(page.getByRole('alert').filter({ hasText: words }).first()).toBeVisible();
  const workerOf = (kind) => page.workers().findLast((worker) => worker.url().includes(`${kind}.worker`));
  const crash = (kind) =>
    workerOf(kind).evaluate(() => void setTimeout(() => reportError(new Error('a test crash'))));

  await told(/not cached.*the disk is full/);
  await studio.cached('1-2');
  makeRoom();

  await studio.shows(1);
  await studio.scene.evaluate(async (scene) => {
    const canvas = scene.querySelector('canvas') ?? scene;
    const switcher = canvas.getContext('webgl2').getExtension('WEBGL_lose_context');
    const after = (name, act) =>
      new Promise((done) => (canvas.addEventListener(name, () => setTimeout(done)), act()));
    await after('webglcontextlost', () => switcher.loseContext());
    await after('webglcontextrestored', () => switcher.restoreContext());
  });
  expect(find(await studio.picture(), isWater).count).toBeGreaterThan(1000);

  const first = workerOf('engine');
  await crash('engine');
  await told('The engine was started again');
  await studio.type('End frame', 3);
  await studio.cached('1-3');
  expect(workerOf('engine')).not.toBe(first);

  await crash('engine');
  await told('Restart Engine');
  await studio.run('Cook Ahead');
  await studio.type('End frame', 400);
  await studio.run('Restart Engine');
  await studio.cached('1-1');

  const job = await studio.startRender(1, 400);
  const out = join(studio.folder, 'out');
  await expect.poll(() => existsSync(join(out, 'p_0003.ply')), { intervals: [50] }).toBe(true);
  await crash('render');
  await expect(job).toContainText(/crashed.*pictures made so far are in .*movie\.mp4\.frames/);
  expect(readdirSync(join(out, 'movie.mp4.frames'))).toContain('0001.png');
  expect(readdirSync(out).filter((name) => !name.endsWith('.ply'))).toEqual(['movie.mp4.frames']);

  studio.errors = studio.errors.filter((text) => !text.includes('a test crash'));
});
