import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it, vi } from 'vitest';
import { decodeMessage, encodeMessage } from '../../src-engine/bridge/wire';
import { channels } from '../../src-main/electron/channels';

const home = realpathSync(mkdtempSync(join(tmpdir(), 'moraine-main-')));
mkdirSync(join(home, 'page'));
writeFileSync(join(home, 'page/index.html'), 'page');
afterAll(() => rmSync(home, { recursive: true }));

vi.doMock('../../src-main/studio/places', () => ({
  built: (path) => join(home, path),
  installedPlaces: () => ({
    page: join(home, 'page'),
    examples: join(home, 'examples'),
    state: join(home, 'state'),
  }),
}));

let electron;

/** Loads the main process against a new double of Electron, which is not yet ready. */
async function load(args, appState = {}) {
  vi.resetModules();
  electron = await import('./electron-double.js');
  Object.assign(electron.app, { paths: { documents: home }, ...appState });
  vi.doMock('electron', () => electron);
  process.argv = ['moraine', ...args];
  await import('../../src-main/electron/main');
}

const invoke = (window, channel, argument, url = 'moraine://app/') =>
  electron.handlers.get(channel)(
    { sender: window.webContents, senderFrame: { url, parent: null } },
    argument,
  );
const service = (name, ...args) =>
  electron.fetchFrom('moraine://app', `api/${name}`, { method: 'POST', body: encodeMessage(args) });
const startup = async () => decodeMessage(await (await service('startup')).arrayBuffer())[0];
const write = (path) => service('writeFile', path, new TextEncoder().encode('saved'));
const fileOpenedBy = (window) => new URL(window.loaded[0]).searchParams.get('open');

function newWindow(state) {
  invoke(electron.windows[0], channels.openWindow);
  const window = electron.windows.at(-1);
  if (state) invoke(window, channels.report, { menus: [], unsaved: false, ...state });
  return window;
}

describe('a running app', () => {
  beforeAll(async () => {
    await load([]);
    await electron.app.becomeReady();
  });

  it('has registered a standard, secure scheme, and opened on it a sandboxed window that fits the screen', () => {
    expect(electron.calls.registerSchemesAsPrivileged.flat(2)).toMatchObject([
      { scheme: 'moraine', privileges: { standard: true, secure: true } },
    ]);
    expect(electron.windows[0]).toMatchObject({
      loaded: ['moraine://app/'],
      options: {
        width: 1366,
        height: 728,
        webPreferences: { sandbox: true, contextIsolation: true, nodeIntegration: false },
      },
    });
  });

  it('serves the isolated page to itself, and nothing to another origin', async () => {
    const page = await electron.fetchFrom(undefined, '');
    expect([await page.text(), page.headers.get('cross-origin-embedder-policy')]).toEqual([
      'page',
      'require-corp',
    ]);
    for (const origin of ['https://site.example', 'null'])
      expect((await electron.fetchFrom(origin, '')).status).toBe(403);
  });

  const saving = { title: 'Save', mode: 'save', folder: home, suffixes: ['.moraine'] };

  it('writes in a folder only once the user has chosen it in a dialog', async () => {
    const path = join(home, 'chosen/a.moraine');
    electron.dialog.typed = [path];
    expect(() => invoke(electron.windows[0], channels.pickPath, saving, 'https://site.example/')).toThrow();
    expect((await write(path)).status).toBe(400);
    expect(await invoke(electron.windows[0], channels.pickPath, saving)).toBe(path);
    await write(path);
    expect(readFileSync(path, 'utf8')).toBe('saved');
  });

  it('adds a suffix that the dialog left off, but asks again before that replaces a file', async () => {
    const pick = () => invoke(electron.windows[0], channels.pickPath, saving);
    electron.dialog.typed = [join(home, 'b'), join(home, 'b')];
    expect(await pick()).toBe(join(home, 'b.moraine'));
    writeFileSync(join(home, 'b.moraine'), '');
    expect(await pick()).toBeUndefined();
    expect(electron.calls.showSaveDialog.at(-1)[0].defaultPath).toBe(join(home, 'b.moraine'));
  });

  it('refuses a message of the wrong shape', () => {
    expect(() => invoke(electron.windows[0], channels.pickPath, { ...saving, mode: 'run' })).toThrow(/mode/);
    expect(() => invoke(electron.windows[0], channels.report, { menus: [] })).toThrow(/unsaved/);
  });

  it('asks the page before closing on unsaved work, and closes when told', () => {
    const window = newWindow({ unsaved: true });
    window.close();
    expect(window).toMatchObject({
      closed: false,
      raised: true,
      sent: [[channels.command, 'file.closeWindow']],
    });
    invoke(window, channels.closeWindow);
    expect(window.closed).toBe(true);
  });

  it('closes a window that hangs', () => {
    const window = newWindow({ unsaved: true });
    window.emit('unresponsive');
    window.close();
    expect(window.closed).toBe(true);
  });

  it('loads a crashed page again without its project, and gives up on one that cannot start', async () => {
    const [window] = electron.windows;
    const crash = () => {
      window.webContents.emit('render-process-gone', {}, { reason: 'oom' });
      return new Promise(setImmediate);
    };
    invoke(window, channels.report, { menus: [], unsaved: true });
    await crash();
    expect(window).toMatchObject({ closed: false, loaded: ['moraine://app/', 'moraine://app/?empty'] });
    await crash();
    expect([window.closed, window.loaded.length]).toEqual([true, 2]);
    expect(electron.calls.showErrorBox[0][1]).toContain('oom');
  });
});

describe('one instance', () => {
  it("hands its projects to the one that is running, under Moraine's own lock, and quits", async () => {
    await load(['--some-switch', 'a.moraine'], { firstInstance: false });
    await electron.app.becomeReady();
    expect(electron.calls.requestSingleInstanceLock).toEqual([
      [{ projects: [join(process.cwd(), 'a.moraine')] }, join(home, 'state/electron')],
    ]);
    expect([electron.calls.quit.length, electron.windows.length]).toEqual([1, 0]);
  });

  it("opens another's project in a window that can save it, or raises the window that has it", async () => {
    await load([]);
    await electron.app.becomeReady();
    const secondInstance = (data) => electron.app.emit('second-instance', {}, [], '/', data);
    const file = join(home, 'shots/a & b #2.moraine');
    secondInstance({ projects: [file] });
    const [first, second] = electron.windows;
    expect(fileOpenedBy(second)).toBe(file);
    expect((await write(file)).status).toBe(200);

    invoke(second, channels.report, { menus: [], unsaved: false, file });
    second.minimized = true;
    secondInstance({ projects: [file] });
    expect(electron.windows).toMatchObject([{ raised: false }, { raised: true, minimized: false }]);
    secondInstance(null);
    expect(first.raised).toBe(true);
  });

  it('opens the projects that the Finder names, before it is ready and after', async () => {
    await load([]);
    const [a, b, c] = ['a', 'b', 'c'].map((name) => join(home, `${name}.moraine`));
    const openFile = (path) => electron.app.emit('open-file', new Event('open-file'), path);
    [a, b].forEach(openFile);
    await electron.app.becomeReady();
    openFile(c);
    expect((await startup()).file).toBe(a);
    expect(electron.windows.map(fileOpenedBy)).toEqual([null, b, c]);
  });
});

it('starts where the system has no folder for documents', async () => {
  await load([], { paths: {} });
  await electron.app.becomeReady();
  expect((await startup()).folders).toEqual([expect.stringMatching(/\/Moraine$/)]);
});
