import { dialog, type BrowserWindow } from 'electron';
import { existsSync } from 'node:fs';
import { basename, dirname, extname, join } from 'node:path';
import type { PathRequest } from '../../src-engine/bridge/desktop';

/** Undefined if the user cancels. */
export async function pickPath(window: BrowserWindow, request: PathRequest): Promise<string | undefined> {
  const { title, mode, folder, name = '', suffixes } = request;
  const extensions = suffixes.map((suffix) => suffix.slice(1));
  const filters = extensions.length > 0 ? [{ name: suffixes.join(', '), extensions }] : [];
  // macOS shows the message, and the others the title.
  const options = { title, message: title, defaultPath: join(folder, name), filters };
  if (mode === 'save') {
    const { canceled, filePath } = await dialog.showSaveDialog(window, {
      ...options,
      properties: ['createDirectory', 'showOverwriteConfirmation'],
    });
    if (canceled) return undefined;
    if (suffixes.length === 0 || suffixes.includes(extname(filePath).toLowerCase())) return filePath;
    // GTK adds no suffix, and so has not asked about replacing the file that has one.
    const path = filePath + suffixes[0];
    return existsSync(path)
      ? pickPath(window, { ...request, folder: dirname(path), name: basename(path) })
      : path;
  }
  const { canceled, filePaths } = await dialog.showOpenDialog(window, {
    ...options,
    properties: mode === 'folder' ? ['openDirectory', 'createDirectory'] : ['openFile'],
  });
  return canceled ? undefined : filePaths[0];
}
