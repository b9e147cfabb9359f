import { app, nativeImage, type NativeImage } from 'electron';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { desktopName, productName, version } from '../../package.json';
import { built } from '../studio/places';

/** X11 ignores an icon much larger than this. */
const iconPixels = 256;

export function appIcon(): NativeImage {
  return nativeImage.createFromPath(built('main/icon.png')).resize({ width: iconPixels });
}

/**
 * Tells the system which app this is. Until it is packaged it would pass for Electron itself, and
 * share a profile, and so the single-instance lock, with every other app that is run that way.
 */
export function claimIdentity(stateFolder: string): void {
  app.setName(productName);
  app.setAboutPanelOptions({ applicationName: productName, applicationVersion: version });
  if (process.platform === 'linux') app.setDesktopName(desktopName);
  if (process.platform === 'win32') app.setAppUserModelId(desktopName.replace(/\.desktop$/, ''));
  if (app.commandLine.hasSwitch('user-data-dir')) return;
  const profile = join(stateFolder, 'electron');
  try {
    mkdirSync(profile, { recursive: true });
    app.setPath('userData', profile);
  } catch {
    // Electron's own folder will do: only the layout of the panels is kept there.
  }
}
