import { expect, test } from './fixture';
import { find, isWater } from './pixels';
import { tank } from './projects';

test('a large scene is thinned while the camera moves, keeps its outline, and is whole again at rest', async ({
  studio,
}) => {
  const page = await studio.open(tank({ end: 1, solver: { cellSize: 0.007 } }));
  await studio.shows(1);
  const points = async () => Number(await studio.scene.getAttribute('data-points'));
  await expect.poll(points).toBeGreaterThan(80_000);
  const all = await points();

  const { x, y } = await studio.scene.boundingBox();
  await page.mouse.move(x + 100, y + 100);
  await page.mouse.down();
  await page.mouse.move(x + 130, y + 105);
  await expect.poll(points).toBeLessThan(all / 2);
  const moving = find(await studio.picture(), isWater);
  await page.mouse.up();
  await expect.poll(points).toBe(all);
  const resting = find(await studio.picture(), isWater);
  expect(moving.count / resting.count).toBeCloseTo(1, 1);
});
