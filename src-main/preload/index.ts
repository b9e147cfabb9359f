import { contextBridge, ipcRenderer, webUtils } from 'electron';
import type { Desktop } from '../../src-engine/bridge/desktop';
import { channels } from '../electron/channels';

const desktop: Desktop = {
  pickPath: (request) => ipcRenderer.invoke(channels.pickPath, request),
  // The page cannot forge this path: a File that it makes itself has none.
  pathOfDropped: (file) => ipcRenderer.invoke(channels.dropped, webUtils.getPathForFile(file)),
  report: (state) => ipcRenderer.invoke(channels.report, state),
  openWindow: () => ipcRenderer.invoke(channels.openWindow),
  closeWindow: () => ipcRenderer.invoke(channels.closeWindow),
  onCommand(listener) {
    // The event stays here, as it would hand ipcRenderer itself to the page.
    ipcRenderer.on(channels.command, (_event, id: string) => listener(id));
  },
};

contextBridge.exposeInMainWorld('moraineDesktop', desktop);
