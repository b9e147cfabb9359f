import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, it } from 'vitest';
import { createFileHost } from '../../src-main/host/file-host';
import { scratch } from '../cook/scratch';
import { planOf, project, TETRAHEDRON } from './projects';

const host = createFileHost({ cacheDir: false });

function folderOf(names) {
  const folder = join(scratch(), 'shot');
  for (const name of names) {
    fs.mkdirSync(dirname(join(folder, name)), { recursive: true });
    fs.writeFileSync(join(folder, name), TETRAHEDRON);
  }
  return folder;
}

const planFile = (path, folder) =>
  planOf(project([{ id: 'rock', type: 'file', params: { path } }]), host, folder);

it('a project that moves with its meshes keeps its hash, and so its cache', async () => {
  const before = folderOf(['meshes/rock.obj']);
  const { hash } = (await planFile('meshes\\rock.obj', before)).nodes.get('rock');
  const after = join(scratch(), 'new place (2)');
  fs.renameSync(before, after);
  const plan = await planFile('meshes\\rock.obj', after);
  expect([plan.nodes.get('rock').hash, plan.hints]).toEqual([hash, []]);
});

it.each([
  [
    'its old folder in full',
    '/gone/shot/meshes/rock.obj',
    ['rock.obj', 'meshes/rock.obj'],
    'meshes/rock.obj',
  ],
  ['a folder on Windows', 'C:\\Users\\Me\\shot\\meshes\\rock.obj', ['meshes/rock.obj'], 'meshes/rock.obj'],
  ['the old folder of a sequence', '/gone/seq/r_$F2.obj', ['seq/r_01.obj', 'seq/r_02.obj'], 'seq/r_$F2.obj'],
])(
  'a project that names %s finds the mesh that came with it, and offers the path',
  async (_, path, names, found) => {
    const plan = await planFile(path, folderOf(names));
    expect(plan.problems).toEqual([]);
    expect(plan.hints).toMatchObject([{ node: 'rock', param: 'path', value: found }]);
  },
);

it('a name that differs in letter case or in its accents still finds its mesh', async () => {
  const plan = await planFile('Meshes/Bo\u00eete.OBJ', folderOf(['meshes/boi\u0302te.obj']));
  expect(plan.problems).toEqual([]);
});

it('a mesh that is where the project says is preferred to one beside the project', async () => {
  const library = join(folderOf(['rock.obj']), 'rock.obj');
  const plan = await planFile(library, folderOf(['rock.obj']));
  expect([plan.inputFiles, plan.hints]).toEqual([[library], []]);
});

it('a relative path is not shortened to find some other mesh', async () => {
  const plan = await planFile('meshes/rock.obj', folderOf(['rock.obj']));
  expect(plan.problems[0].message).toMatch(/meshes\/rock.obj: there is no such file/);
});
