import { homedir } from 'node:os';
import { resolve } from 'pathe';

/** Where the app's own files are. */
export interface Places {
  readonly page: string;
  readonly examples: string;
  /** Recent files and autosaves, shared by both shells. */
  readonly state: string;
}

function stateFolder(): string {
  const { MORAINE_STATE_DIR, APPDATA, XDG_STATE_HOME } = process.env;
  if (MORAINE_STATE_DIR) return resolve(MORAINE_STATE_DIR);
  if (process.platform === 'darwin') return resolve(homedir(), 'Library/Application Support/Moraine');
  if (process.platform === 'win32') return resolve(APPDATA ?? homedir(), 'Moraine');
  return resolve(XDG_STATE_HOME || resolve(homedir(), '.local/state'), 'moraine');
}

/** A path in the build, whose parts are folders side by side. */
export function built(path: string): string {
  return resolve(import.meta.dirname, '..', path);
}

export function installedPlaces(): Places {
  return { page: built('renderer'), examples: built('examples'), state: stateFolder() };
}
