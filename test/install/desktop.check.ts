import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { encodeMessage } from '../../src-engine/bridge/wire';
import { root, run, scratchFolder } from './commands';

/**
 * electron-builder packs the real build around a stand-in for Electron's download, which has only the
 * bytes that hold the fuses. So this shows what an installer would hold, not that Electron runs it.
 */
const scratch = scratchFolder();
const app = join(scratch, 'dist/linux-unpacked');
const archive = join(app, 'resources/app.asar');
const fuseWire = 'dL7pKGdnNz796PbbjQWNKmHXBZaB9tsX\x01\x09';
const tool = createRequire(join(root, 'packaging/package.json'));

beforeAll(async () => {
  const electron = join(scratch, 'electron');
  for (const folder of ['resources', 'locales']) mkdirSync(join(electron, folder), { recursive: true });
  writeFileSync(join(electron, 'locales/en-US.pak'), '');
  writeFileSync(join(electron, 'electron'), `${fuseWire}101100011`);
  const places = [`-c.electronDist=${electron}`, `-c.directories.output=${join(scratch, 'dist')}`];
  await run(root, 'npm', ['run', 'dist', '--', '--linux', 'dir', '--x64', ...places]);
});

it("has a configuration that electron-builder's own schema accepts, and that it could refuse", async () => {
  const { validateConfiguration } = tool('app-builder-lib/out/util/config/config');
  const { default: config } = await import('../../packaging/config.js');
  const validate = (given) => validateConfiguration(given, { isEnabled: false });
  await expect(validate(config)).resolves.toBeUndefined();
  await expect(validate({ ...config, nsis: { perMachines: true } })).rejects.toThrow(/nsis/);
});

it('packs the three bundles and no packages, and leaves the examples and notices where they can be read', () => {
  const tops = tool('@electron/asar')
    .listPackage(archive)
    .map((path) => path.split('/')[1]);
  expect([...new Set(tops)].sort()).toEqual(['main', 'package.json', 'preload', 'renderer']);
  expect(readdirSync(join(app, 'resources'))).toEqual([
    'LICENSE',
    'THIRD-PARTY-NOTICES.md',
    'app.asar',
    'examples',
  ]);
  expect(existsSync(join(app, 'resources/examples/meshes/knot.obj'))).toBe(true);
});

it('turns off the fuses that would run other code, and ties the app to its archive', async () => {
  const { getCurrentFuseWire, FuseV1Options } = tool('@electron/fuses');
  const wire = await getCurrentFuseWire(join(app, 'moraine-studio'));
  const on = [0, 1, 2, 3, 4, 5, 6, 7].filter((fuse) => wire[fuse] === '1'.charCodeAt(0));
  expect(on.map((fuse) => FuseV1Options[fuse])).toEqual([
    'EnableEmbeddedAsarIntegrityValidation',
    'OnlyLoadAppFromAsar',
  ]);
});

it('has a main process that starts with no package but Electron, and serves the page and the examples', async () => {
  const folder = join(app, 'resources/app');
  tool('@electron/asar').extractAll(archive, folder);
  const electron = join(folder, 'node_modules/electron');
  cpSync(join(root, 'test/shell/electron-double.js'), join(electron, 'index.js'));
  writeFileSync(join(electron, 'package.json'), '{ "type": "module", "exports": "./index.js" }');
  const { main } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const script = `
    import { app, fetchFrom, windows } from 'electron';
    app.isPackaged = true;
    process.resourcesPath = ${JSON.stringify(join(app, 'resources'))};
    await import('./${main}');
    await app.becomeReady();
    const page = await fetchFrom(undefined, '');
    const examples = await fetchFrom('moraine://app', 'api/examples', { method: 'POST', body: new Uint8Array([${[...encodeMessage([])]}]) });
    const { icon, webPreferences } = windows[0].options;
    console.log(JSON.stringify([await page.text(), await examples.text(), icon.path, webPreferences.preload]));`;
  const printed = await run(folder, process.execPath, ['--input-type=module', '-e', script], {
    MORAINE_STATE_DIR: join(scratch, 'state'),
  });
  const [page, examples, ...files] = JSON.parse(printed);
  expect(page).toContain('id="app"');
  expect(examples).toContain(join(app, 'resources/examples/dam-break.moraine'));
  expect(files.map(existsSync)).toEqual([true, true]);
});
