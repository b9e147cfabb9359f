import { spawn } from 'node:child_process';
import { rename, writeFile } from 'node:fs/promises';
import { RunError } from '../../src-engine/errors';
import type { VideoEncoder, VideoOptions } from '../../src-engine/host';
import { findFfmpeg } from './ffmpeg';
import { describeFileError } from './file-errors';
import { realPath } from './files';
import { discard, stagingPath } from './staging';

const LOG_TAIL = 2000;

function encoderArguments({ width, height, fps }: VideoOptions, file: string): string[] {
  // 4:2:0 has no odd sizes. Repeating the last row or column blurs nothing and draws no black line.
  const [right, bottom] = [width % 2, height % 2];
  const padding = `pad=${width + right}:${height + bottom}:0:0,format=gbrp,fillborders=right=${right}:bottom=${bottom}:mode=smear,`;
  const colour =
    'scale=out_color_matrix=bt709:out_range=tv:flags=bicubic+accurate_rnd+full_chroma_int,format=yuv420p';
  return [
    ['-hide_banner', '-loglevel', 'error', '-y'],
    [
      '-f',
      'rawvideo',
      '-pixel_format',
      'rgba',
      '-video_size',
      `${width}x${height}`,
      '-framerate',
      `${fps}`,
      '-i',
      'pipe:0',
    ],
    ['-vf', (right || bottom ? padding : '') + colour],
    // The bytes depend on x264's number of threads, so it must not follow the machine's.
    ['-c:v', 'libx264', '-crf', '16', '-threads', '4'],
    ['-colorspace', 'bt709', '-color_primaries', 'bt709', '-color_trc', 'bt709', '-color_range', 'tv'],
    // With `file:`, no name can be taken for an option or a protocol.
    ['-movflags', '+faststart', '-f', 'mp4', `file:${file}`],
  ].flat();
}

export async function openVideo(options: VideoOptions): Promise<VideoEncoder> {
  const ffmpeg = await findFfmpeg();
  const path = await realPath(options.path);
  const unwritable = (error: unknown): never => {
    throw new RunError(describeFileError('write', path, error));
  };
  const staged = await stagingPath(path).catch(unwritable);
  await writeFile(staged, '', { flag: 'wx' }).catch(unwritable);

  // In a process group of its own, ffmpeg does not get the terminal's Ctrl-C; it ends when we say so.
  const child = spawn(ffmpeg.path, encoderArguments(options, staged), {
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

  const abort = async (): Promise<void> => {
    child.kill('SIGKILL');
    await exit;
    await discard(staged);
  };
  const fail = async (): Promise<never> => {
    const status = (await exit) ?? 'it ended early';
    await discard(staged);
    throw new RunError(`ffmpeg failed to encode ${path} (${status}). ${log.trim()}`.trimEnd());
  };
  return {
    async write(pixels) {
      if (pixels.length !== 4 * options.width * options.height)
        throw new RangeError('The picture is the wrong size.');
      if (await new Promise((resolve) => child.stdin.write(pixels, resolve))) await fail();
    },
    async finish() {
      child.stdin.end();
      if (await exit) await fail();
      await rename(staged, path).catch((error: unknown) => discard(staged).then(() => unwritable(error)));
    },
    abort,
  };
}
