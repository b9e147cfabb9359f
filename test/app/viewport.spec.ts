import { expect, test } from './fixture';
import { find, isWater } from './pixels';
import { nodeOf, tank } from './projects';

const water = async (studio) => find(await studio.picture(), isWater);

async function middleOf(studio) {
  const { x, y, width, height } = await studio.scene.boundingBox();
  return [x + width / 2, y + height / 2];
}

test('a click selects a shape, the gizmo moves it in one step of undo, and the view sets a camera', async ({
  studio,
}) => {
  const page = await studio.open(tank({ end: 2 }));
  await studio.cached('1-2');
  const [x, y] = await middleOf(studio);
  await page.mouse.move(x, y);
  await page.keyboard.press('1');
  await page.mouse.click(x + 8, y + 8);
  await expect(page.getByLabel('Size X', { exact: true })).toBeVisible();
  await page.keyboard.press('f');
  const before = await water(studio);

  await studio.drag([x + 40, y], [x + 100, y + 15]);
  await expect.poll(async () => (await water(studio)).x).toBeGreaterThan(before.x + 0.03);
  await page.keyboard.press('ControlOrMeta+s');
  await studio.titled('scene');
  const [moved, ...others] = nodeOf(studio.read('scene.moraine'), 'block').params.center;
  expect(moved).toBeGreaterThan(0.01);
  expect(others).toEqual([0.3, 0]);
  await page.keyboard.press('ControlOrMeta+z');
  await expect.poll(async () => (await water(studio)).x).toBeCloseTo(before.x, 2);

  await page.keyboard.press('Shift+C');
  await page.keyboard.press('ControlOrMeta+s');
  await studio.titled('scene');
  const { position, target } = nodeOf(studio.read('scene.moraine'), 'view').params;
  expect([target, position.slice(0, 2)]).toEqual([
    [0, 0.3, 0],
    [0, 0.3],
  ]);

  await page.keyboard.press('7');
  await page.keyboard.press('0');
  await expect(page.getByRole('button', { name: 'view', exact: true })).toBeVisible();
  const through = await water(studio);
  await page.mouse.down({ button: 'right' });
  await page.keyboard.down('s');
  await expect.poll(async () => (await water(studio)).count).toBeLessThan(0.6 * through.count);
  await page.keyboard.up('s');
  await page.mouse.up({ button: 'right' });
  await expect(page.getByRole('button', { name: 'Perspective' })).toBeVisible();
});

test('particles are coloured by speed, listed in the spreadsheet, and their kernels shown', async ({
  studio,
}) => {
  const page = await studio.open(tank({ end: 4 }));
  await page.keyboard.press('End');
  await studio.shows(4);
  await page.getByRole('region', { name: 'Viewport' }).getByRole('button', { name: 'Material' }).click();
  await page
    .getByRole('menuitemcheckbox', { name: 'Speed' })
    .or(page.getByRole('menuitem', { name: 'Speed' }))
    .click();
  await expect(page.getByLabel('Legend')).toContainText('Speed, m/s');
  expect((await water(studio)).count).toBe(0);

  await page.getByRole('tab', { name: 'Spreadsheet' }).click();
  const sheet = page.getByRole('region', { name: 'Spreadsheet' });
  await sheet.getByRole('button', { name: 'id', exact: true }).dblclick();
  const cells = sheet.locator('tbody tr').first().getByRole('cell');
  await expect(cells.first()).toHaveText(/^1\d{3}$/);
  // Three frames of free fall.
  expect(Number(await cells.nth(5).textContent())).toBeCloseTo((-9.81 * 3) / 24, 2);

  await page.getByRole('tab', { name: /code/i }).click();
  await expect(page.getByRole('region', { name: 'Generated code' })).toContainText('@group');
});

test('in live mode the mouse pushes a flat scene', async ({ studio }) => {
  const page = await studio.open(
    tank({ end: 2, solver: { dimension: 2, cellSize: 0.02, gravity: [0, 0, 0] } }),
  );
  await studio.cached('1-2');
  await expect(page.getByRole('button', { name: '2D' })).toBeVisible();
  await page.getByRole('button', { name: 'Live Mode' }).click();
  await expect.poll(async () => Number(await studio.scene.getAttribute('data-frame'))).toBeGreaterThan(4);
  const before = await water(studio);
  const [x, y] = await middleOf(studio);
  const near = (png) => find(png, isWater).count;
  const underBrush = () =>
    page.screenshot({ clip: { x: x - 15, y: y - 15, width: 30, height: 30 } }).then(near);
  expect(await underBrush()).toBeGreaterThan(600);
  await page.mouse.move(x, y);
  await page.mouse.down();
  await expect.poll(underBrush).toBeLessThan(200);
  await page.mouse.up();

  await page.getByRole('button', { name: 'Live Mode' }).click();
  await studio.shows(1);
  expect((await water(studio)).count / before.count).toBeCloseTo(1, 1);
});
