import { createHash } from 'node:crypto';
import { mkdir, readdir, rm } from 'node:fs/promises';
import { hostname } from 'node:os';
import { dirname, join } from 'node:path';
import { codeOf } from './file-errors';

/** Farm nodes share folders, and a process id means something on one machine only. */
const PREFIX = `.moraine-${createHash('sha256').update(hostname()).digest('hex').slice(0, 8)}`;
const STAGED = new RegExp(`^\\${PREFIX}-(\\d+)-\\d+\\.tmp$`);

const swept = new Set<string>();
let count = 0;

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) !== 'ESRCH';
  }
}

/** Removes what processes that were killed in the middle of a write have left behind. */
async function sweep(folder: string): Promise<void> {
  for (const name of await readdir(folder)) {
    const pid = STAGED.exec(name)?.[1];
    if (pid && !isRunning(Number(pid))) await rm(join(folder, name), { force: true });
  }
}

/** A fresh name beside `path`, to write under and then rename. Makes the folder if need be. */
export async function stagingPath(path: string): Promise<string> {
  const folder = dirname(path);
  await mkdir(folder, { recursive: true });
  if (!swept.has(folder)) {
    swept.add(folder);
    await sweep(folder).catch(() => undefined);
  }
  return join(folder, `${PREFIX}-${process.pid}-${count++}.tmp`);
}

/** Never rejects: it runs when something else has already gone wrong. */
export function discard(path: string): Promise<void> {
  return rm(path, { force: true }).catch(() => undefined);
}
