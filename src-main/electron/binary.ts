import { execFile } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';

export type ElectronSearch = { readonly path: string } | { readonly reason: string };

const downloadMinutes = 5;

function packageFolder(): string | undefined {
  try {
    return dirname(createRequire(import.meta.url).resolve('electron/package.json'));
  } catch {
    return undefined;
  }
}

/** Reads the package's own record: importing the package would start a download. */
export function findElectron(): ElectronSearch {
  const folder = packageFolder();
  if (!folder) return { reason: 'the electron package is not installed' };
  const record = join(folder, 'path.txt');
  const name = existsSync(record) ? readFileSync(record, 'utf8') : 'electron';
  const path = join(process.env.ELECTRON_OVERRIDE_DIST_PATH ?? join(folder, 'dist'), name);
  if (existsSync(path)) return { path };
  return { reason: 'its binary has not been downloaded' };
}

/** The command that mends a missing Electron. It does not go through npx, which would fetch any package of that name. */
export function electronInstaller(): string {
  const folder = packageFolder();
  return folder ? `node "${join(folder, 'install.js')}"` : 'npm install electron@45';
}

/** Finds Electron, or else has its package download it. */
export async function obtainElectron(): Promise<ElectronSearch> {
  const [found, folder] = [findElectron(), packageFolder()];
  if ('path' in found || !folder || process.env.ELECTRON_SKIP_BINARY_DOWNLOAD) return found;
  console.error('Downloading Electron...');
  try {
    await promisify(execFile)(process.execPath, [join(folder, 'install.js')], {
      timeout: downloadMinutes * 60_000,
    });
    return findElectron();
  } catch {
    return { reason: `its binary could not be downloaded (to see why, run: ${electronInstaller()})` };
  }
}
