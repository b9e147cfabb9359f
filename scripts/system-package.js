import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { say, step } from './project.js';

/** @param {string} name */
export const onPath = (name) =>
  (process.env.PATH ?? '')
    .split(delimiter)
    .map((folder) => join(folder, name))
    .find(existsSync);

/**
 * Installs Debian packages, where that needs nobody's password. Says whether it did.
 * @param {string[]} names
 */
export function installSystemPackage(...names) {
  if (process.getuid?.() !== 0 || !onPath('apt-get')) return false;
  say(`installing what the system lacks (apt-get install ${names.join(' ')})`);
  const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' };
  step('apt-get', ['update', '-qq'], { env });
  return step('apt-get', ['install', '-y', '-qq', '--no-install-recommends', ...names], { env });
}
