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

test('the start screen shows every example with its picture, and the manual lists the shortcuts', async ({
  studio,
  shell,
}) => {
  const page = await studio.open();
  const examples = page.getByRole('region', { name: 'Start screen' }).locator('.example');
  await expect(examples.first()).toBeVisible();
  await expect(examples.locator('.thumbnail')).toHaveCount(await examples.count());
  // The page is written from a browser's list, with Ctrl.
  if (shell !== 'browser' || process.platform === 'darwin') return;
  expect(await shortcutsPage(page), 'run `npm run manual`').toBe(readFileSync(shortcutsPath, 'utf8'));
});
