import { expect, test } from './editor';

test('parameters are typed, scrubbed, slid, overridden, refused and reset', async ({ studio, editor }) => {
  const page = await editor.open([
    { id: 'ball', type: 'sphere', params: { radius: 0.1 } },
    { id: 'stuff', type: 'material' },
  ]);
  await editor.select('ball');
  await editor.enter('Center X', '1,5');
  await editor.enter('Center Y', '90*2');
  await editor.enter('Center Z', '2 cm');
  await editor.enter('Radius', '-1');
  await expect(editor.toasts).toContainText('Radius must be more than 0');
  expect((await editor.saved()).nodes.ball.params).toEqual({ center: [1.5, 180, 0.02], radius: 0.1 });

  const [x, y] = await editor.pointIn(editor.field('Radius'), 0.5, 0.5);
  await studio.drag([x, y], [x + 30, y]);
  await expect(editor.field('Radius')).toHaveValue('0.2');
  const slider = editor.parameters.locator('[data-parameter=radius] .slider');
  await studio.drag(slider, await editor.pointIn(slider, 1.2, 0.5));
  await expect(editor.field('Radius')).toHaveValue('1');
  for (const value of ['0.2', '0.1']) {
    await page.keyboard.press('ControlOrMeta+z');
    await expect(editor.field('Radius')).toHaveValue(value);
  }
  await page.getByRole('button', { name: 'Reset center' }).click();

  // Text that is left without Enter belongs to the node that it was typed for.
  await editor.field('Radius').fill('0.25');
  await editor.select('stuff');
  await editor.parameters.getByRole('combobox', { name: 'Preset' }).selectOption('sand');
  const inherited = Number(await editor.field('Density').inputValue());
  expect(inherited).toBeGreaterThan(1000);
  await editor.enter('Density', '2 g/cm3');
  await page.getByLabel('Pick color').fill('#ff0033');
  const { nodes } = await editor.saved();
  expect([nodes.ball.params, nodes.stuff.params]).toEqual([
    { radius: 0.25 },
    { preset: 'sand', density: 2000, color: [1, 0, 0.2] },
  ]);
});

test('a number takes an expression or keys, which the curve editor moves, adds and deletes', async ({
  studio,
  editor,
}) => {
  const page = await editor.open([{ id: 'ball', type: 'sphere', params: { radius: 0.1 } }]);
  await editor.select('ball');
  await editor.enter('Center X', '$F * 10 cm');
  await expect(page.getByLabel('Center X expression')).toHaveValue('$F * 0.1');
  await page.getByRole('button', { name: 'Key radius' }).click();
  await page.keyboard.press('End');
  await expect(editor.field('Center X')).toHaveValue('1.2');
  await editor.enter('Radius', '0.5');
  expect((await editor.saved()).nodes.ball.params).toEqual({
    center: [{ expr: '$F * 0.1' }, 0.5, 0],
    radius: {
      keys: [
        [1, 0.1],
        [12, 0.5],
      ],
    },
  });

  await page.getByRole('button', { name: 'Edit curve' }).click();
  const curves = page.getByRole('region', { name: 'Curves panel' });
  const plot = curves.getByRole('img', { name: 'Curve of Radius' });
  await expect(plot).toBeVisible();
  await studio.drag(plot.locator('[data-key="12"]'), await editor.pointIn(plot, 0.75, 0.4));
  await page.mouse.dblclick(...(await editor.pointIn(plot, 0.4, 0.5)));
  await curves.getByRole('combobox', { name: 'Interpolation' }).selectOption('smooth');
  const { keys, interpolation } = (await editor.saved()).nodes.ball.params.radius;
  expect([keys.map(([frame]) => frame), interpolation]).toEqual([[1, 5, 9], 'smooth']);
  expect(keys[2][1]).toBeLessThan(0.5);

  await plot.locator('[data-key="1"]').click();
  await page.keyboard.press('Delete');
  expect((await editor.saved()).nodes.ball.params.radius.keys).toEqual(keys.slice(1));
});

test('code is completed, coloured and underlined where it is wrong, and its parameters join the panel', async ({
  editor,
}) => {
  const code = ["v = v * ch('keep', 1);"];
  const page = await editor.open([{ id: 'script', type: 'wrangle', params: { code, keep: 0.5 } }]);
  const { keyboard } = page;
  await editor.select('script');
  const text = editor.parameters.getByRole('textbox', { name: 'Code' });
  const colorOf = (element) => element.evaluate((node) => getComputedStyle(node).color);
  expect(await colorOf(text.getByText("'keep'"))).not.toBe(await colorOf(text));
  await expect(editor.field('Keep')).toHaveValue('0.5');

  await text.click();
  await keyboard.press('ControlOrMeta+a');
  await keyboard.type("P.y += ch('lift', 2) * dt;\nv = normali");
  await page.getByRole('option', { name: 'normalize' }).click();
  await keyboard.type('(vel);');
  await expect(text.locator('.cm-lintRange-error')).toHaveText('vel');
  await expect(editor.field('Keep')).toHaveCount(0);
  for (let times = 0; times < 4; times++) await keyboard.press('Backspace');
  await keyboard.type(');');
  await editor.enter('Lift', '3');
  await expect(text.locator('.cm-lintRange-error')).toHaveCount(0);
  expect((await editor.saved()).nodes.script.params).toEqual({
    code: ["P.y += ch('lift', 2) * dt;", 'v = normalize(v);'],
    lift: 3,
  });

  await keyboard.press('ControlOrMeta+z');
  await keyboard.press('ControlOrMeta+z');
  await expect(text).toHaveText(code[0]);
  await expect(editor.field('Keep')).toHaveValue('0.5');
});
