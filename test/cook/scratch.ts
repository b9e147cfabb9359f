import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, readdirSync, readFileSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { findFfmpeg } from '../../src-main/host/ffmpeg';

/** A folder that lasts for one test. */
export function scratch() {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'moraine-')));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export const namesIn = (folder) => (existsSync(folder) ? readdirSync(folder).sort() : []);

/** Each file's bytes by name, as text so that a difference prints briefly. */
export const contentsOf = (folder) =>
  Object.fromEntries(namesIn(folder).map((name) => [name, readFileSync(join(folder, name), 'base64')]));

/** A video's pictures, as RGB bytes. */
export async function decodeVideo(path, width, height) {
  const args = ['-v', 'error', '-i', path, '-vsync', '0', '-f', 'rawvideo', '-pix_fmt', 'rgb24', '-'];
  const bytes = execFileSync((await findFfmpeg()).path, args, { maxBuffer: 2 ** 28 });
  const size = 3 * width * height;
  return Array.from({ length: Math.ceil(bytes.length / size) }, (_, i) =>
    bytes.subarray(i * size, (i + 1) * size),
  );
}
