import { expect, test } from './editor/editor';

/** A ball of jelly in 2D, which falls straight down. */
const falling = [
  { id: 'ball', type: 'sphere', params: { center: [0, 0.5, 0], radius: 0.08 } },
  { id: 'jelly', type: 'material', params: { preset: 'elastic' } },
  { id: 'throw', type: 'emitter', inputs: { geometry: 'ball', material: 'jelly' } },
  { id: 'sim', type: 'mpm', inputs: { emitters: ['throw'] }, params: { dimension: 2, cellSize: 0.03 } },
];

test('a fit is set up from a parameter, plots its miss, writes back one step of undo, and can be stopped', async ({
  editor,
}) => {
  const page = await editor.open(falling);
  const run = page.getByRole('group', { name: 'Fit run' });
  const dots = run.getByRole('img', { name: 'Miss by iteration' }).locator('circle');
  await editor.select('throw');
  await page.getByRole('button', { name: 'Velocity options', exact: true }).click();
  await editor.menuItem('Fit to a Goal');
  await expect(page.getByRole('group', { name: 'throw · Velocity' })).toBeVisible();

  await page.getByRole('button', { name: 'Add parameter' }).click();
  await page.getByRole('combobox', { name: 'Parameter to vary' }).fill('ball center');
  await page.keyboard.press('Enter');
  const place = page.getByRole('group', { name: 'ball · Center' });
  await place.getByRole('button', { name: 'Vary y' }).click();
  await place.getByRole('button', { name: 'Limits' }).click();
  await place.getByLabel('Most').fill('10 cm');
  await page.keyboard.press('Enter');
  await editor.enter('Point X', '0.6');
  await editor.enter('Point Y', '0.5');
  const before = await editor.saved();
  expect(before.nodes.fit.params.vary[1]).toEqual({
    node: 'ball',
    param: 'center',
    components: 'xz',
    max: 0.1,
  });

  await run.getByRole('button', { name: 'Fit' }).click();
  await expect(run).toContainText('Reached the goal', { timeout: 90_000 });
  expect(await dots.count()).toBeGreaterThan(1);
  const { nodes } = await editor.saved();
  const [[x, y], [vx, vy]] = [nodes.ball.params.center, nodes.throw.params.velocity];
  expect(y).toBe(0.5);
  expect(x).toBeGreaterThan(0);
  expect(x).toBeLessThanOrEqual(0.1);
  expect(x + (vx * 11) / 24).toBeCloseTo(0.6, 2);
  expect(vy).toBeCloseTo((9.81 * 11) / 48, 1);
  await page.keyboard.press('ControlOrMeta+z');
  expect(await editor.saved()).toEqual(before);

  // So far off that it would take hundreds of iterations.
  await editor.enter('Point X', '9000');
  await editor.enter('Iterations', '1000');
  await editor.saved();
  await run.getByRole('button', { name: 'Fit' }).click();
  await expect(run).toContainText(/Iteration ([3-9]|\d\d+) of 1000/, { timeout: 90_000 });
  await run.getByRole('button', { name: 'Stop' }).click();
  await expect(run).toContainText('Stopped after');
  expect((await editor.saved()).nodes.throw.params.velocity[0]).toBeGreaterThan(2);
});
