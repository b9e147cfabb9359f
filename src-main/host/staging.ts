import { createHash, randomInt } from 'node:crypto';
import { readlinkSync } from 'node:fs';
import { mkdir, readdir, rm, stat } from 'node:fs/promises';
import { hostname } from 'node:os';
import { dirname, join } from 'node:path';
import { isRunning } from './processes';

/** Farm nodes share folders, and a process id means something on one machine only, and there in one container. */
function processSpace(): string {
  try {
    return `${hostname()} ${readlinkSync('/proc/self/ns/pid')}`;
  } catch {
    return hostname();
  }
}

const SPACE = createHash('sha256').update(processSpace()).digest('hex').slice(0, 8);
const STAGED = /^\.moraine-([0-9a-f]{8})-(\d+)-\d+\.tmp$/;
/** A video may wait days for its next picture. */
const ABANDONED_MILLISECONDS = 7 * 24 * 3600_000;

const swept = new Set<string>();
/** Process ids come round again, and what their last holder left must not be in the way. */
let count = randomInt(2 ** 40);

/**
 * Removes what processes that were killed in the middle of a write have left behind: at once if the process is
 * known to be gone, and else when the file has been untouched for `patience` milliseconds. Never rejects.
 */
export async function sweep(folder: string, patience: number = ABANDONED_MILLISECONDS): Promise<void> {
  for (const name of await readdir(folder).catch(() => [])) {
    const [, space, pid] = STAGED.exec(name) ?? [];
    if (!space) continue;
    const path = join(folder, name);
    const touched = (await stat(path).catch(() => undefined))?.mtimeMs ?? Infinity;
    if ((space === SPACE && !isRunning(Number(pid))) || Date.now() - touched > patience) await discard(path);
  }
}

/** A fresh name beside `path`, to write under and then rename. Makes the folder if need be. */
export async function stagingPath(path: string): Promise<string> {
  const folder = dirname(path);
  await mkdir(folder, { recursive: true });
  if (!swept.has(folder)) {
    swept.add(folder);
    await sweep(folder);
  }
  return join(folder, `.moraine-${SPACE}-${process.pid}-${count++}.tmp`);
}

/** Never rejects: it runs when something else has already gone wrong. */
export function discard(path: string): Promise<void> {
  return rm(path, { force: true }).catch(() => undefined);
}
