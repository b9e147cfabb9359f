import { EventEmitter } from 'node:events';
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, it, vi } from 'vitest';
import { encodeMessage } from '../../src-engine/bridge/wire';
import { channels } from '../../src-main/electron/channels';

/** The main process against a double of Electron. It shows what is asked of Electron, not what Electron does. */
const home = realpathSync(mkdtempSync(join(tmpdir(), 'moraine-main-')));
const windows = [];
const handlers = new Map();
let becomeReady;

class BrowserWindow extends EventEmitter {
  static fromWebContents = (contents) => windows.find(({ webContents }) => webContents === contents);
  webContents = Object.assign(new EventEmitter(), { send: vi.fn(), reload: vi.fn() });
  loadURL = vi.fn();
  setMenu = vi.fn();
  setDocumentEdited = vi.fn();
  isFocused = () => true;
  closed = false;

  constructor(options) {
    super();
    this.options = options;
    windows.push(this);
  }

  close() {
    const event = new Event('close', { cancelable: true });
    this.emit('close', event);
    this.closed = !event.defaultPrevented;
  }
}

const electron = {
  BrowserWindow,
  app: Object.assign(new EventEmitter(), {
    setName: vi.fn(),
    enableSandbox: vi.fn(),
    commandLine: { appendSwitch: vi.fn() },
    getPath: () => home,
    whenReady: () => new Promise((resolve) => (becomeReady = resolve)),
  }),
  protocol: { registerSchemesAsPrivileged: vi.fn(), handle: vi.fn() },
  ipcMain: { handle: (channel, handler) => handlers.set(channel, handler) },
  Menu: { setApplicationMenu: vi.fn(), buildFromTemplate: (template) => template },
  dialog: { showSaveDialog: async () => ({ canceled: false, filePath: join(home, 'chosen/a.moraine') }) },
  session: { defaultSession: { setPermissionRequestHandler: vi.fn(), setPermissionCheckHandler: vi.fn() } },
  nativeTheme: {},
};

const invoke = (window, channel, argument, url = 'moraine://app/') =>
  handlers.get(channel)({ sender: window.webContents, senderFrame: { url, parent: null } }, argument);
const fetchFrom = (initiatorOrigin, path, init) =>
  electron.protocol.handle.mock.calls[0][1](
    Object.assign(new Request(`moraine://app/${path}`, init), { initiatorOrigin }),
  );

function newWindow() {
  invoke(windows[0], channels.openWindow);
  return windows.at(-1);
}

let beforeReady;
beforeAll(async () => {
  mkdirSync(join(home, 'page'));
  writeFileSync(join(home, 'page/index.html'), 'page');
  vi.doMock('electron', () => electron);
  vi.doMock('../../src-main/studio/places', () => ({
    built: (path) => join(home, path),
    installedPlaces: () => ({
      page: join(home, 'page'),
      examples: join(home, 'examples'),
      state: join(home, 'state'),
    }),
  }));
  process.argv = ['moraine'];
  await import('../../src-main/electron/main');
  beforeReady = {
    schemes: electron.protocol.registerSchemesAsPrivileged.mock.calls.flat(2),
    windows: windows.length,
  };
  becomeReady();
  await vi.waitUntil(() => windows.length > 0);
});
afterAll(() => rmSync(home, { recursive: true }));

it('registers a standard, secure scheme before it is ready, and then opens a sandboxed window on it', () => {
  expect(beforeReady).toMatchObject({
    windows: 0,
    schemes: [{ scheme: 'moraine', privileges: { standard: true, secure: true } }],
  });
  expect(windows[0].options.webPreferences).toMatchObject({
    sandbox: true,
    contextIsolation: true,
    nodeIntegration: false,
  });
  expect(windows[0].loadURL).toHaveBeenCalledWith('moraine://app/');
});

it('serves the isolated page to itself, and nothing to another origin', async () => {
  const page = await fetchFrom(undefined, '');
  expect([await page.text(), page.headers.get('cross-origin-embedder-policy')]).toEqual([
    'page',
    'require-corp',
  ]);
  for (const origin of ['https://site.example', 'null'])
    expect((await fetchFrom(origin, '')).status).toBe(403);
});

it('writes in a folder only once the user has chosen it in a dialog', async () => {
  const path = join(home, 'chosen/a.moraine');
  const body = encodeMessage([path, new TextEncoder().encode('saved')]);
  const write = () => fetchFrom('moraine://app', 'api/writeFile', { method: 'POST', body });
  const request = { title: 'Save', mode: 'save', folder: home, suffixes: ['.moraine'] };
  expect(() => invoke(windows[0], channels.pickPath, request, 'https://site.example/')).toThrow();
  expect((await write()).status).toBe(400);
  expect(await invoke(windows[0], channels.pickPath, request)).toBe(path);
  await write();
  expect(readFileSync(path, 'utf8')).toBe('saved');
});

it('asks the page before closing on unsaved work, and closes when told', () => {
  const window = newWindow();
  invoke(window, channels.report, { menus: [], unsaved: true });
  window.close();
  expect(window.closed).toBe(false);
  expect(window.webContents.send).toHaveBeenCalledWith(channels.command, 'file.closeWindow');
  invoke(window, channels.closeWindow);
  expect(window.closed).toBe(true);
});

it('closes a window that hangs, and reloads a crashed page once', () => {
  const [hung, crashed] = [newWindow(), newWindow()];
  for (const window of [hung, crashed]) invoke(window, channels.report, { menus: [], unsaved: true });
  hung.emit('unresponsive');
  hung.close();
  expect(hung.closed).toBe(true);
  for (let crash = 0; crash < 2; crash++)
    crashed.webContents.emit('render-process-gone', {}, { reason: 'oom' });
  expect(crashed.webContents.reload).toHaveBeenCalledOnce();
});
