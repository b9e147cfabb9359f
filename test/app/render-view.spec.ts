import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from './fixture';
import { find, isWater } from './pixels';
import { nodeOf, tank } from './projects';

test('the render view refines, stops, follows the playhead, and shows a job that can be cancelled', async ({
  studio,
}) => {
  const project = tank({ end: 6 });
  Object.assign(nodeOf(project, 'movie').params, {
    quality: 'pathtraced',
    samples: 4096,
    width: 96,
    height: 54,
  });
  const page = await studio.open(project);
  await studio.cached('1-6');
  await page.getByRole('button', { name: 'Render View' }).click();
  const view = page.getByRole('group', { name: 'Render view' });
  const samples = async () => Number(/(\d+) of 4096/.exec(await view.textContent())?.[1] ?? 0);
  const water = async () => find(await view.getByRole('img').screenshot(), isWater);

  await expect.poll(samples, { timeout: 90_000 }).toBeGreaterThan(1);
  await view.getByRole('button', { name: 'Stop' }).click();
  await expect(view).toContainText(/frame 1 .* stopped/);
  expect(await samples()).toBeLessThan(4096);
  const falling = await water();

  await page.keyboard.press('End');
  await expect(view).toContainText('frame 6');
  await expect.poll(async () => (await water()).y).toBeGreaterThan(falling.y + 0.05);
  expect(existsSync(join(studio.folder, 'out'))).toBe(false);

  const job = await studio.startRender(2, 6);
  await expect(view).toContainText('frame 2', { timeout: 90_000 });
  await view.getByRole('button', { name: 'Cancel job' }).click();
  await expect(job).toContainText('Cancelled');
});
