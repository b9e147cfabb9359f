import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { dracoGlb } from '../formats/draco-sample';
import { faces, vertices } from '../formats/samples';
import { expect, test } from './fixture';
import { nodeOf } from './projects';

test('a mesh from CAD is mended in one click and one undo, Draco is read, and comments outlast the save', async ({
  studio,
}, info) => {
  const lines = [
    ...vertices.map(([x, y, z]) => `v ${100 * x} ${-100 * z} ${100 * y}`),
    ...faces.map((face) => `f ${face.map((corner) => corner + 1).join(' ')}`),
  ];
  writeFileSync(join(studio.folder, 'part.obj'), lines.join('\n'));
  writeFileSync(join(studio.folder, 'packed.glb'), await dracoGlb());
  writeFileSync(
    join(studio.folder, 'cad.moraine'),
    `{ "format": "moraine", "version": 1, "nodes": [
      // From the drawing office.
      { "id": "part", "type": "file", "params": { "path": "part.obj" }, "display": true },
      { "id": "packed", "type": "file", "params": { "path": "/gone/packed.glb" } } ] }`,
  );
  const page = await studio.open({ format: 'moraine', version: 1, nodes: [] });
  await studio.openFile('cad.moraine');
  const hints = page.getByRole('group', { name: 'Hint' });

  // A mesh that failed to read would show its problem here instead.
  await expect(studio.node('packed').getByRole('note')).toContainText('"packed.glb" is read in its place');
  await studio.node('packed').click();
  await hints.getByRole('button', { name: 'Use this path' }).click();
  await expect(studio.node('packed').getByRole('note')).toBeHidden();

  await studio.node('part').click();
  await expect(hints).toHaveText([/300 m across/, /Z-up/]);
  await hints.getByRole('button', { name: 'Use millimetres' }).click();
  await expect(hints).toHaveText([/Z-up/]);
  await expect(page.getByText(/^Grid \d+ [cm]m$/)).toBeVisible();
  await page.screenshot({ path: info.outputPath('hints.png') });
  await page.keyboard.press('ControlOrMeta+z');
  await expect(hints).toHaveCount(2);
  await hints.getByRole('button', { name: 'Use Z-up' }).click();
  await expect(hints).toHaveCount(1);
  await hints.getByRole('button', { name: 'Keep as it is' }).click();
  await expect(hints).toHaveCount(0);

  await page.keyboard.press('ControlOrMeta+s');
  await studio.titled('cad.moraine');
  const [before, after] = readFileSync(join(studio.folder, 'cad.moraine'), 'utf8').split(
    '// From the drawing office.',
  );
  const saved = JSON.parse(before + after);
  expect(nodeOf(saved, 'part').params).toEqual({ path: 'part.obj', scale: 1, up: 'z' });
  expect(nodeOf(saved, 'packed').params).toEqual({ path: 'packed.glb' });
});
