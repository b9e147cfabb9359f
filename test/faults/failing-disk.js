/**
 * Makes a folder fail as a disk does, with no privileges, while it holds one of the marker files below.
 * Import it, or give it to a child process with `--import`.
 */
import { existsSync, statSync } from 'node:fs';
import fs from 'node:fs/promises';
import { syncBuiltinESMExports } from 'node:module';
import { dirname, join } from 'node:path';
import process from 'node:process';

/** A write in or below the folder gets half way, and then finds no room. */
export const FULL = '.disk-is-full';
/** A write in or below the folder gets half way, and then the process is killed. */
export const FATAL = '.write-is-fatal';

const failure = (code) => Object.assign(new Error(code), { code });

const isMarked = (path, marker) =>
  existsSync(join(path, marker)) || (dirname(path) !== path && isMarked(dirname(path), marker));

/** Holds root to a folder's mode, as the system holds everyone else. */
function checkMode(folder) {
  if (!existsSync(folder)) return checkMode(dirname(folder));
  if (process.getuid?.() === 0 && !(statSync(folder).mode & 0o200)) throw failure('EACCES');
}

const { mkdir, open } = fs;

fs.mkdir = async (path, options) => {
  if (!existsSync(path)) checkMode(dirname(path));
  return mkdir(path, options);
};

fs.open = async (path, flags, mode) => {
  if (flags !== 'wx') return open(path, flags, mode);
  checkMode(dirname(path));
  const file = await open(path, flags, mode);
  const write = file.write.bind(file);
  file.write = async (bytes, offset, length) => {
    const [full, fatal] = [FULL, FATAL].map((marker) => isMarked(dirname(path), marker));
    if (!full && !fatal) return write(bytes, offset, length);
    await write(bytes, offset, length >> 1);
    if (fatal) process.kill(process.pid, 'SIGKILL');
    throw failure('ENOSPC');
  };
  return file;
};

syncBuiltinESMExports();
