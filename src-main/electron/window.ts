import { BrowserWindow, dialog, Menu, screen } from 'electron';
import { CLOSE_COMMAND, type WindowState } from '../../src-engine/bridge/desktop';
import { built } from '../studio/places';
import { origin } from './address';
import { channels } from './channels';
import { appIcon } from './identity';
import { menuTemplate } from './menus';

const emptyPage = `${origin}/?empty`;

/** What each window's page last said of itself. */
const states = new WeakMap<BrowserWindow, WindowState>();

function showMenus(window: BrowserWindow): void {
  const mac = process.platform === 'darwin';
  const run = (id: string): void => {
    // On macOS a menu outlives its window until another has the focus.
    if (!window.isDestroyed()) window.webContents.send(channels.command, id);
  };
  const menu = Menu.buildFromTemplate(menuTemplate(states.get(window)?.menus ?? [], mac, run));
  if (!mac) window.setMenu(menu);
  else if (window.isFocused()) Menu.setApplicationMenu(menu);
}

export function noteState(window: BrowserWindow, state: WindowState): void {
  states.set(window, state);
  if (process.platform === 'darwin') {
    window.setDocumentEdited(state.unsaved);
    window.setRepresentedFilename(state.file ?? '');
  }
  showMenus(window);
}

export function closeWithoutAsking(window: BrowserWindow): void {
  states.delete(window);
  window.close();
}

/** The page comes back empty, as its project may be what it died of, and offers the autosave. */
function recover(window: BrowserWindow, reason: string): void {
  if (window.isDestroyed()) return;
  // Only a page that had started is loaded again, so that one which cannot start does not loop.
  if (states.delete(window)) return void window.loadURL(emptyPage);
  dialog.showErrorBox(
    'Moraine could not open a window',
    `Its page stopped (${reason}). Try "moraine serve".`,
  );
  window.close();
}

function openWindow(address: string): void {
  const room = screen.getPrimaryDisplay().workAreaSize;
  const window = new BrowserWindow({
    title: 'Moraine',
    icon: appIcon(),
    width: Math.min(1600, room.width),
    height: Math.min(960, room.height),
    minWidth: Math.min(960, room.width),
    minHeight: Math.min(600, room.height),
    backgroundColor: '#121417',
    webPreferences: {
      preload: built('preload/index.cjs'),
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      spellcheck: false,
      // A render goes on behind other windows.
      backgroundThrottling: false,
    },
  });
  let answering = true;
  window.on('unresponsive', () => (answering = false));
  window.on('responsive', () => (answering = true));
  window.on('focus', () => showMenus(window));
  window.on('close', (event) => {
    // A page that hangs cannot be asked. Its autosave is offered at the next start.
    if (!answering || !states.get(window)?.unsaved) return;
    event.preventDefault();
    raiseWindow(window);
    window.webContents.send(channels.command, CLOSE_COMMAND);
  });
  window.webContents.on('render-process-gone', (_event, { reason }) => {
    // A page that hung and was killed never says that it is responsive again.
    answering = true;
    // Later, as Chromium is still taking the old page apart.
    if (reason !== 'clean-exit') setImmediate(recover, window, reason);
  });
  void window.loadURL(address);
}

/** It opens the file or the example that the app was started with. */
export function openFirstWindow(): void {
  openWindow(`${origin}/`);
}

export function openEmptyWindow(): void {
  openWindow(emptyPage);
}

export function raiseWindow(window: BrowserWindow | undefined = BrowserWindow.getAllWindows()[0]): void {
  if (window?.isMinimized()) window.restore();
  window?.focus();
}

/** A project has one window, so that two cannot save over each other. */
export function showProject(file: string): void {
  const window = BrowserWindow.getAllWindows().find((each) => states.get(each)?.file === file);
  if (window) raiseWindow(window);
  else openWindow(`${origin}/?${new URLSearchParams({ open: file })}`);
}
