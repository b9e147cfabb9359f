import { readFileSync } from 'node:fs';
import { expect, test } from './editor';
import { shortcutsPage, shortcutsPath } from './shortcut-page';

test('panels are docked and resized, remembered after a restart, and reset', async ({ studio, editor }) => {
  const page = await editor.open([]);
  const panel = (name) => page.getByRole('region', { name: `${name} panel` });
  const initial = await panel('Parameters').boundingBox();
  await studio.drag([initial.x - 3, initial.y + 100], [initial.x - 103, initial.y + 100]);
  await studio.drag(page.getByRole('tab', { name: 'Log' }), panel('Parameters'));
  await expect.poll(async () => (await panel('Log').boundingBox())?.x).toBeCloseTo(initial.x - 100, -1);

  await page.reload();
  await expect.poll(async () => (await panel('Log').boundingBox())?.x).toBeCloseTo(initial.x - 100, -1);
  await studio.run('Reset Layout');
  await expect.poll(() => panel('Parameters').boundingBox()).toEqual(initial);

  await page.getByRole('tab', { name: 'Palette' }).click({ button: 'right' });
  await editor.menuItem('Close');
  await expect(panel('Palette')).toHaveCount(0);
  await page.keyboard.press('Alt+4');
  await expect(page.getByLabel('Filter nodes')).toBeFocused();
});

test('the start screen shows every example with its picture', async ({ studio }) => {
  const page = await studio.open();
  const examples = page.getByRole('region', { name: 'Start screen' }).locator('.example');
  await expect(examples.first()).toBeVisible();
  const bare = examples.filter({ hasNot: page.locator('.thumbnail') }).locator('strong');
  expect(await bare.allTextContents(), 'examples with no NAME.png').toEqual([]);
});

test("the manual lists the app's shortcuts", async ({ studio, shell }) => {
  test.skip(
    shell !== 'browser' || process.platform === 'darwin',
    "The page gives a browser's keys, with Ctrl.",
  );
  const written = await shortcutsPage(await studio.open());
  expect(written, 'run `npm run manual -- -g shortcuts`').toBe(readFileSync(shortcutsPath, 'utf8'));
});
