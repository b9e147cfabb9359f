import { execFile } from 'node:child_process';
import { access, chmod, constants } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { delimiter, isAbsolute, join } from 'node:path';
import { promisify } from 'node:util';
import { RunError } from '../../src-engine/errors';

export interface Ffmpeg {
  readonly path: string;
  readonly version: string;
}

const run = promisify(execFile);

/** Only absolute entries: a project's folder must not be able to supply the program. */
function onPath(): string[] {
  const folders = (process.env.PATH ?? '').split(delimiter).filter((folder) => isAbsolute(folder));
  return [...new Set(folders)].map((folder) =>
    join(folder, process.platform === 'win32' ? 'ffmpeg.exe' : 'ffmpeg'),
  );
}

async function bundled(): Promise<string | undefined> {
  try {
    const { path } = createRequire(import.meta.url)('@ffmpeg-installer/ffmpeg') as { path: string };
    // The package sets the mode in an install script, which npm may have been told not to run.
    await access(path, constants.X_OK).catch(() => chmod(path, 0o755));
    return path;
  } catch {
    return undefined;
  }
}

/** Some distributions build ffmpeg without x264, and such a one is passed over. */
async function probe(path: string, encoder: string): Promise<Ffmpeg | undefined> {
  try {
    await access(path, constants.X_OK);
    const { stdout, stderr } = await run(path, ['-encoders'], { timeout: 30_000, windowsHide: true });
    return stdout.split(/\s+/).includes(encoder)
      ? { path, version: /version (\S+)/.exec(stderr)?.[1] ?? 'unknown' }
      : undefined;
  } catch {
    return undefined;
  }
}

/** The ffmpeg that MORAINE_FFMPEG names, else the first on PATH that has the encoder, else the bundled one. */
export async function findFfmpeg(encoder: string = 'libx264'): Promise<Ffmpeg> {
  const named = process.env.MORAINE_FFMPEG;
  for (const path of named ? [named] : [...onPath(), await bundled()]) {
    const found = path && (await probe(path, encoder));
    if (found) return found;
  }
  const cause = named
    ? `MORAINE_FFMPEG names ${named}, which is no ffmpeg with ${encoder}`
    : `No ffmpeg with ${encoder} was found`;
  throw new RunError(
    `${cause}. Install ffmpeg, or write pictures instead with a path such as out/frame_$F4.png.`,
  );
}
