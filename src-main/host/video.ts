import { spawn } from 'node:child_process';
import { rename, writeFile } from 'node:fs/promises';
import { RunError } from '../../src-engine/errors';
import type { VideoEncoder, VideoOptions } from '../../src-engine/host';
import { codecFor, encoderArguments } from './codecs';
import { findFfmpeg } from './ffmpeg';
import { describeFileError } from './file-errors';
import { realPath } from './files';
import { Spool } from './spool';
import { discard, stagingPath } from './staging';

const LOG_TAIL = 2000;

export async function openVideo(options: VideoOptions): Promise<VideoEncoder> {
  const codec = codecFor(options);
  const ffmpeg = await findFfmpeg(codec.encoder);
  const path = await realPath(options.path);
  const unwritable = (error: unknown): never => {
    throw new RunError(describeFileError('write', path, error));
  };
  const staged = await stagingPath(path).catch(unwritable);
  await writeFile(staged, '', { flag: 'wx' }).catch(unwritable);
  const spool = new Spool(await stagingPath(path), options);

  // In a process group of its own, ffmpeg does not get the terminal's Ctrl-C; it ends when we say so.
  const child = spawn(ffmpeg.path, encoderArguments(options, codec, staged), {
    stdio: ['pipe', 'ignore', 'pipe'],
    detached: process.platform !== 'win32',
    windowsHide: true,
  });
  let log = '';
  child.stderr.on('data', (chunk: Buffer) => (log = (log + chunk.toString()).slice(-LOG_TAIL)));
  // A broken pipe reaches the write's callback, and the exit status says more than it does.
  child.stdin.on('error', () => undefined);
  const exit = new Promise<string | undefined>((resolve) => {
    child.on('error', (error) => resolve(error.message));
    child.on('close', (code, signal) => resolve(signal ?? (code === 0 ? undefined : `exit status ${code}`)));
  });

  let aborted = false;
  const fail = async (cause: string): Promise<never> => {
    await discard(staged);
    const kept = aborted ? '' : await spool.rescue(`${path}.frames`);
    throw new RunError([cause, kept].filter(Boolean).join('\n'));
  };
  const died = async (): Promise<never> =>
    fail(`ffmpeg failed to encode ${path} (${(await exit) ?? 'it ended early'}). ${log.trim()}`.trimEnd());
  return {
    async write(pixels) {
      if (pixels.length !== 4 * options.width * options.height)
        throw new RangeError('The picture is the wrong size.');
      const [broken] = await Promise.all([
        new Promise((resolve) => child.stdin.write(pixels, resolve)),
        spool.add(pixels),
      ]);
      if (broken) await died();
    },
    async finish() {
      child.stdin.end();
      if (await exit) await died();
      await rename(staged, path).catch((error: unknown) => fail(describeFileError('write', path, error)));
      await spool.remove();
    },
    async abort() {
      aborted = true;
      child.kill('SIGKILL');
      await exit;
      await Promise.all([discard(staged), spool.remove()]);
    },
  };
}
