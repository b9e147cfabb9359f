import { dialog, type BrowserWindow } from 'electron';
import { join } from 'node:path';
import type { PathRequest } from '../../src-engine/bridge/desktop';

/** Undefined if the user cancels. */
export async function pickPath(window: BrowserWindow, request: PathRequest): Promise<string | undefined> {
  const { title, mode, folder, name = '', suffixes } = request;
  const extensions = suffixes.map((suffix) => suffix.slice(1));
  const filters = extensions.length > 0 ? [{ name: suffixes.join(', '), extensions }] : [];
  const options = { title, defaultPath: join(folder, name), filters };
  if (mode === 'save') {
    const { canceled, filePath } = await dialog.showSaveDialog(window, {
      ...options,
      properties: ['createDirectory', 'showOverwriteConfirmation'],
    });
    return canceled ? undefined : filePath;
  }
  const { canceled, filePaths } = await dialog.showOpenDialog(window, {
    ...options,
    properties: mode === 'folder' ? ['openDirectory', 'createDirectory'] : ['openFile'],
  });
  return canceled ? undefined : filePaths[0];
}
