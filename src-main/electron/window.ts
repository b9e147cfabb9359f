import { BrowserWindow, Menu } from 'electron';
import { CLOSE_COMMAND, type WindowState } from '../../src-engine/bridge/desktop';
import { built } from '../studio/places';
import { origin } from './address';
import { channels } from './channels';
import { menuTemplate } from './menus';

/** What each window's page last said of itself. */
const states = new WeakMap<BrowserWindow, WindowState>();

function showMenus(window: BrowserWindow): void {
  const mac = process.platform === 'darwin';
  const run = (id: string): void => window.webContents.send(channels.command, id);
  const menu = Menu.buildFromTemplate(menuTemplate(states.get(window)?.menus ?? [], mac, run));
  if (!mac) window.setMenu(menu);
  else if (window.isFocused()) Menu.setApplicationMenu(menu);
}

export function noteState(window: BrowserWindow, state: WindowState): void {
  states.set(window, state);
  if (process.platform === 'darwin') window.setDocumentEdited(state.unsaved);
  showMenus(window);
}

export function closeWithoutAsking(window: BrowserWindow): void {
  states.delete(window);
  window.close();
}

/** Only the first window opens the file or the example that the app was started with. */
export function openWindow(first: boolean): void {
  const window = new BrowserWindow({
    title: 'Moraine',
    width: 1600,
    height: 960,
    minWidth: 960,
    minHeight: 600,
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
    window.webContents.send(channels.command, CLOSE_COMMAND);
  });
  window.webContents.on('render-process-gone', (_event, { reason }) => {
    // Only a page that had started is loaded again, so that one which cannot start does not loop.
    if (states.delete(window) && reason !== 'clean-exit') window.webContents.reload();
  });
  void window.loadURL(first ? `${origin}/` : `${origin}/?empty`);
}
