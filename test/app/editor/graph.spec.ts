import { expect, projectOf, test } from './editor';

const chain = [
  { id: 'ball', type: 'sphere', position: [0, 0] },
  { id: 'fill', type: 'emitter', inputs: { geometry: 'ball', material: 'sand' }, position: [400, 0] },
  { id: 'sand', type: 'material', params: { preset: 'sand' }, position: [0, 140] },
  { id: 'turn', type: 'transform', position: [200, 280] },
];

test('wires are refused with the reason, take a dropped node, and come off their inputs', async ({
  studio,
  editor,
}) => {
  const page = await editor.open(chain);
  await expect(studio.node('turn').getByRole('note')).toContainText('geometry');
  await expect(studio.node('fill').getByRole('note')).toHaveCount(0);

  await studio.wire('sand', 'turn', 'geometry');
  await expect(editor.toasts).toContainText('takes geometry, but "sand" gives a material');
  await studio.titled('scene.moraine');

  await studio.drag(editor.title('turn'), await editor.onWire('ball', 'fill', 'geometry'));
  let { nodes } = await editor.saved();
  expect([nodes.turn.inputs.geometry, nodes.fill.inputs.geometry]).toEqual(['ball', 'turn']);
  await expect(editor.canvas.getByRole('note')).toHaveCount(0);

  await page.keyboard.press('ControlOrMeta+z');
  await studio.drag(editor.offer('Transform'), await editor.onWire('ball', 'fill', 'geometry'));
  ({ nodes } = await editor.saved());
  expect([nodes.turn, nodes.fill.inputs.geometry]).toEqual([chain[3], 'transform']);

  await studio.drag(editor.socket('fill', 'material'), await editor.at(0.8, 0.9));
  expect((await editor.saved()).nodes.fill.inputs).toEqual({ geometry: 'transform' });

  await studio.drag(editor.socket('sand', 'output'), await editor.at(0.5, 0.1));
  await expect(page.getByRole('option', { name: 'Emitter' })).toBeVisible();
  await expect(page.getByRole('option', { name: 'Collider' })).toHaveCount(0);
  await page.keyboard.press('Escape');
  await studio.drag(editor.socket('sand', 'output'), editor.title('fill'));
  expect((await editor.saved()).nodes.fill.inputs.material).toBe('sand');

  await page.mouse.click(...(await editor.onWire('sand', 'fill', 'material')));
  await page.keyboard.press('Delete');
  expect((await editor.saved()).nodes.fill.inputs.material).toBeUndefined();
});

test('a boxed selection is moved, flagged, framed, duplicated, deleted and pasted into another window', async ({
  studio,
  editor,
}) => {
  const page = await editor.open(chain);
  const { keyboard, mouse } = page;
  await studio.drag(await editor.at(0.02, 0.02), editor.title('sand'));
  await expect(editor.selected).toHaveCount(2);
  await keyboard.press('b');
  await studio.node('fill').getByRole('button', { name: 'Display' }).click();
  await keyboard.press('Shift+N');
  await expect(page.getByLabel('Frame text')).toBeFocused();
  await keyboard.type('Sources\n');
  const label = editor.canvas.getByText('Sources');
  const [x, y] = await editor.pointIn(label, 0.5, 0.5);
  await studio.drag(label, [x + 30, y]);
  const { nodes, frames } = await editor.saved();
  expect([nodes.ball.bypass, nodes.sand.bypass, nodes.fill.display, frames[0].text]).toEqual([
    true,
    true,
    true,
    'Sources',
  ]);
  expect(nodes.ball.position[0]).toBeGreaterThan(29);
  expect([nodes.sand.position[0], nodes.turn.position[0]]).toEqual([nodes.ball.position[0], 200]);
  await keyboard.press('ControlOrMeta+z');
  expect((await editor.saved()).nodes.ball.position).toEqual([0, 0]);

  await mouse.move(...(await editor.at(0.55, 0.05)));
  await keyboard.press('n');
  await expect(page.getByLabel('Note text')).toBeFocused();
  await keyboard.type('Two\nlines');
  await editor.select('fill');
  await keyboard.press('ControlOrMeta+d');
  await editor.title('turn').click({ button: 'right' });
  await editor.menuItem('Delete');
  await expect(studio.node('turn')).toHaveCount(0);
  const project = await editor.saved();
  expect([project.notes[0].text, project.nodes.fill2.inputs]).toEqual(['Two\nlines', chain[1].inputs]);

  await editor.select('ball');
  await editor.title('fill2').click({ modifiers: ['Shift'] });
  await keyboard.press('ControlOrMeta+c');
  const [other] = await Promise.all([page.context().waitForEvent('page'), studio.run('New Window')]);
  await other.getByRole('button', { name: 'New project' }).click();
  await other.getByRole('application', { name: 'Graph' }).click();
  await other.keyboard.press('ControlOrMeta+v');
  await expect(other.locator('[data-item=nodes] .name')).toHaveText(['ball', 'fill2']);
  await expect(other.locator('[data-link]')).toHaveCount(1);
});

test('a selection collapses into a subnetwork, whose promoted parameter edits the node inside', async ({
  studio,
  editor,
}) => {
  const page = await editor.open(chain);
  await editor.select('ball');
  await editor.title('sand').click({ modifiers: ['Shift'] });
  await page.keyboard.press('Shift+C');
  await expect(studio.node('ball')).toHaveCount(0);
  await expect(editor.canvas.locator('[data-link]')).toHaveCount(2);

  await editor.title('subnetwork').dblclick();
  await expect(studio.node('fill, outside')).toBeVisible();
  await editor.select('ball');
  await page.getByRole('button', { name: 'Radius options' }).click();
  await editor.menuItem('Promote to subnetwork');
  await page.getByRole('navigation', { name: 'Subnetworks' }).getByRole('button', { name: 'Scene' }).click();
  await expect(editor.parameters.getByRole('spinbutton')).toHaveCount(1);
  await editor.enter('Radius', '0.3');
  const { nodes } = await editor.saved();
  expect(nodes.ball).toMatchObject({ parent: 'subnetwork', params: { radius: 0.3 } });
  expect(nodes.fill.inputs).toEqual(chain[1].inputs);
});

test('dropped files become nodes or open, and a node named like markup stays text', async ({
  studio,
  editor,
}) => {
  const markup = '<img src=x onerror=alert(1)>';
  const future = {
    id: 'later',
    type: 'from-the-future',
    inputs: { source: 'ball' },
    params: { mood: [1, 'a'] },
    position: [300, 0],
  };
  const page = await editor.open([chain[0], future]);
  const alerts = [];
  page.on('dialog', (dialog) => alerts.push(dialog.message()));
  await expect(studio.node('later').getByRole('note')).toContainText('unknown node type');

  await editor.title('ball').dblclick();
  await expect(page.getByLabel('New name')).toBeFocused();
  await page.keyboard.type(`${markup}\n`);
  await expect(editor.title(markup)).toHaveText(markup);
  await editor.select('later');
  await expect(page.getByRole('button', { name: 'Source input' })).toHaveText(markup);
  await studio.type('Node name', markup);
  await expect(editor.toasts).toContainText(`Another node is named "${markup}"`);
  await page.keyboard.press('ControlOrMeta+k');
  await page.getByRole('dialog').getByRole('combobox').fill('onerror');
  await expect(page.getByRole('dialog').getByRole('option')).toContainText([markup]);
  await expect(page.locator('img[src=x]')).toHaveCount(0);
  await page.keyboard.press('Escape');
  expect(alerts).toEqual([]);

  const tetrahedron = 'v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\nf 1 3 2\nf 1 2 4\nf 1 4 3\nf 2 3 4\n';
  await editor.dropFile('Spike.OBJ', tetrahedron, await editor.at(0.5, 0.8));
  await expect(studio.node('Spike')).toBeVisible();
  const { nodes } = await editor.saved();
  expect(nodes.Spike).toMatchObject({ type: 'file', params: { path: expect.stringMatching(/Spike\.OBJ$/) } });
  expect(nodes.later).toEqual({ ...future, inputs: { source: markup } });

  await editor.dropFile('other.moraine', JSON.stringify(projectOf([{ id: 'dropped', type: 'box' }])), [5, 5]);
  await expect(editor.canvas.locator('[data-item=nodes] .name')).toHaveText(['dropped']);
});

test('the keyboard alone adds, wires and lays out nodes, and the view pans, zooms and frames them', async ({
  studio,
  editor,
}) => {
  const page = await editor.open([chain[0]]);
  const { keyboard, mouse } = page;
  await keyboard.press('Alt+2');
  await expect(editor.canvas).toBeFocused();
  await keyboard.press('Tab');
  await editor.pick('collider');
  await keyboard.press('F6');
  const input = page.getByRole('button', { name: 'Geometry input' });
  await expect(async () => {
    await keyboard.press('Tab');
    await expect(input).toBeFocused({ timeout: 50 });
  }).toPass({ intervals: [0] });
  await keyboard.press('Enter');
  await expect(page.getByRole('menuitem', { name: 'ball' })).toBeVisible();
  await keyboard.press('Home');
  await keyboard.press('Enter');
  await expect(input).toHaveText('ball');
  await keyboard.press('Alt+2');
  await expect(editor.canvas).toBeFocused();
  await keyboard.press('l');
  await keyboard.press('Alt+ArrowLeft');
  await expect(editor.selected).toHaveAccessibleName('ball');

  const minimap = page.getByRole('img', { name: 'Minimap' });
  const framed = await studio.node('ball').boundingBox();
  await expect(minimap).toBeHidden();
  await studio.drag(await editor.at(0.9, 0.2), await editor.at(0.1, 0.2), { button: 'middle' });
  await expect(studio.node('ball')).not.toBeInViewport();
  await minimap.click({ position: { x: 30, y: 45 } });
  await expect(studio.node('ball')).toBeInViewport();
  await mouse.move(...(await editor.at(0.5, 0.2)));
  await mouse.wheel(0, 120);
  await expect.poll(async () => (await studio.node('ball').boundingBox()).width).toBeLessThan(framed.width);
  await keyboard.press('h');
  await expect.poll(() => studio.node('ball').boundingBox()).toEqual(framed);
});
