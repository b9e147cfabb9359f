import { chmodSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { FULL } from './failing-disk.js';

/** For a child process's NODE_OPTIONS. */
export const WITH_FAILING_DISK = `--import=${new URL('./failing-disk.js', import.meta.url)}`;

/** Each obstructs a folder, and gives the way to clear it again. */
export function fill(folder) {
  writeFileSync(join(folder, FULL), '');
  return () => rmSync(join(folder, FULL));
}

export function lock(folder) {
  chmodSync(folder, 0o555);
  return () => chmodSync(folder, 0o755);
}

/** With what the user must be told. */
export const obstacles = [
  ['a full disk', fill, 'the disk is full. Make room'],
  ['a read-only folder', lock, 'permission is denied. Make the file and its folder writable'],
];
