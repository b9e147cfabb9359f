// A double of Electron. It shows what is asked of Electron, and throws where Electron's documentation
// says that a call comes too early, too late or with a folder that is not there.
import { EventEmitter } from 'node:events';
import { statSync } from 'node:fs';
import { tmpdir } from 'node:os';

let ready = false;
let markReady;
const whenReady = new Promise((resolve) => (markReady = resolve));

const onlyIf = (wanted, name) => {
  if (ready !== wanted) throw new Error(`${name} is for ${wanted ? 'after' : 'before'} the app is ready.`);
};

export const windows = [];
export const handlers = new Map();
/** The arguments of each call that has no other effect, by the method's name. */
export const calls = {};

const noted =
  (name, whenReadyIs) =>
  (...args) => {
    if (whenReadyIs !== undefined) onlyIf(whenReadyIs, name);
    (calls[name] ??= []).push(args);
  };

export class BrowserWindow extends EventEmitter {
  static fromWebContents = (contents) => windows.find(({ webContents }) => webContents === contents);
  static getAllWindows = () => windows.filter(({ closed }) => !closed);
  sent = [];
  loaded = [];
  closed = false;
  minimized = false;
  raised = false;
  webContents = Object.assign(new EventEmitter(), { send: (...message) => this.sent.push(message) });
  loadURL = (url) => this.loaded.push(url);
  setMenu = (menu) => (this.menu = menu);
  setDocumentEdited = noted('setDocumentEdited');
  setRepresentedFilename = noted('setRepresentedFilename');
  isFocused = () => true;
  isDestroyed = () => this.closed;
  isMinimized = () => this.minimized;
  restore = () => (this.minimized = false);
  focus = () => (this.raised = true);

  constructor(options) {
    super();
    onlyIf(true, 'BrowserWindow');
    this.options = options;
    windows.push(this);
  }

  close() {
    const event = new Event('close', { cancelable: true });
    this.emit('close', event);
    this.closed = !event.defaultPrevented;
  }
}

export const app = Object.assign(new EventEmitter(), {
  isPackaged: false,
  firstInstance: true,
  paths: { documents: tmpdir() },
  setName: noted('setName'),
  setAboutPanelOptions: noted('setAboutPanelOptions'),
  setAppUserModelId: noted('setAppUserModelId'),
  setDesktopName: noted('setDesktopName', false),
  enableSandbox: noted('enableSandbox', false),
  quit: noted('quit'),
  exit: noted('exit'),
  commandLine: {
    appendSwitch: noted('appendSwitch', false),
    hasSwitch: () => false,
    getSwitchValue: () => '',
  },
  getPath(name) {
    if (!app.paths[name]) throw new Error(`Failed to get '${name}' path`);
    return app.paths[name];
  },
  setPath(name, path) {
    statSync(path);
    app.paths[name] = path;
  },
  requestSingleInstanceLock(data) {
    noted('requestSingleInstanceLock')(data, app.paths.userData);
    return app.firstInstance;
  },
  whenReady: () => whenReady,
  becomeReady() {
    ready = true;
    markReady();
    return new Promise(setImmediate);
  },
});

export const protocol = {
  registerSchemesAsPrivileged: noted('registerSchemesAsPrivileged', false),
  handle: noted('handle', true),
};
export const ipcMain = { handle: (channel, handler) => handlers.set(channel, handler) };
export const Menu = {
  setApplicationMenu: noted('setApplicationMenu'),
  buildFromTemplate: (template) => template,
};
export const dialog = {
  /** What the user types in each save dialog to come. */
  typed: [],
  showErrorBox: noted('showErrorBox'),
  async showSaveDialog(_window, options) {
    noted('showSaveDialog')(options);
    const filePath = dialog.typed.shift() ?? '';
    return { canceled: filePath === '', filePath };
  },
};
export const session = {
  defaultSession: {
    setPermissionRequestHandler: noted('setPermissionRequestHandler', true),
    setPermissionCheckHandler: noted('setPermissionCheckHandler', true),
    setSpellCheckerEnabled: noted('setSpellCheckerEnabled', true),
  },
};
export const screen = { getPrimaryDisplay: () => ({ workAreaSize: { width: 1366, height: 728 } }) };
export const nativeImage = { createFromPath: (path) => ({ resize: () => ({ path }) }) };
export const nativeTheme = {};

export const fetchFrom = (initiatorOrigin, path, init) =>
  calls.handle[0][1](Object.assign(new Request(`moraine://app/${path}`, init), { initiatorOrigin }));
