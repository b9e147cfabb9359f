import { spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { findFfmpeg } from '../../src-main/host/ffmpeg';
import { openVideo } from '../../src-main/host/video';
import { decodeVideo, namesIn, scratch } from '../cook/scratch';
import { fill, lock } from './obstacles';

afterEach(() => vi.unstubAllEnvs());

const size = { width: 32, height: 32, fps: 24 };
const noise = () => randomBytes(4 * 32 * 32);

/** Puts a shell script in the place of ffmpeg, and gives its folder. */
function ffmpegThat(script) {
  const folder = scratch();
  fs.writeFileSync(join(folder, 'ffmpeg'), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
  vi.stubEnv('MORAINE_FFMPEG', join(folder, 'ffmpeg'));
  return folder;
}

const ENCODERS = '[ "$1" = -encoders ] && echo libx264 libvpx-vp9 prores_ks gif && exit\n';
const FAKE = `${ENCODERS}/bin/cat >/dev/null\n`;

async function encode(path, count, options = {}) {
  const encoder = await openVideo({ path, ...size, ...options });
  for (let i = 0; i < count; i++) await encoder.write(noise());
  await encoder.finish();
}

describe.each([
  ['the ffmpeg on PATH, if any,', process.env.PATH],
  ['the bundled ffmpeg', ''],
])('%s', (_, PATH) => {
  let real;
  // Starting a distribution's ffmpeg is slow, so it is searched for once.
  beforeEach(async () => {
    vi.stubEnv('PATH', PATH);
    real ??= (await findFfmpeg()).path;
  });

  it.each(['mp4', 'webm', 'mov', 'gif'])(
    'that runs out of room for a %s replaces no video, and loses no picture',
    async (suffix) => {
      // With the signal ignored, a write past the limit fails as one to a full disk does.
      ffmpegThat(`${ENCODERS}trap '' XFSZ\nulimit -f 1\nexec '${real}' "$@"`);
      const path = join(scratch(), `a.${suffix}`);
      fs.writeFileSync(path, 'former');
      await expect(encode(path, 2)).rejects.toThrow(/^ffmpeg failed to encode[^]*too large[^]*\.frames\.$/);
      expect(fs.readFileSync(path, 'utf8')).toBe('former');
      expect(namesIn(`${path}.frames`)).toEqual(['0001.png', '0002.png']);
      expect(namesIn(join(path, '..'))).toHaveLength(2);
    },
  );

  it('gives a GIF no more frames a second than players show', async () => {
    const path = join(scratch(), 'a.gif');
    await encode(path, 12, { fps: 100 });
    expect(await decodeVideo(path, 32, 32)).toHaveLength(6);
  });

  it('writes 23.976 frames a second as 24000/1001', async () => {
    const path = join(scratch(), 'a.mov');
    await encode(path, 2, { fps: 23.976 });
    expect(spawnSync(real, ['-i', path]).stderr.toString()).toContain('24k tbn');
  });
});

it('an ffmpeg that is killed is reported, with the pictures so far', async () => {
  ffmpegThat(`${FAKE}kill -9 $$`);
  await expect(encode(join(scratch(), 'a.mp4'), 1)).rejects.toThrow(
    /\(SIGKILL\)\.\nThe pictures made so far are in/,
  );
});

it('an ffmpeg that could not close its file is not believed when it exits with 0', async () => {
  ffmpegThat(`${FAKE}echo "Error closing file a: Disk quota exceeded" >&2`);
  const path = join(scratch(), 'a.mp4');
  await expect(encode(path, 1)).rejects.toThrow('Disk quota exceeded');
  expect(fs.existsSync(path)).toBe(false);
});

it('pictures that do not fit beside their video are kept in the temporary folder', async () => {
  ffmpegThat(`${FAKE}exit 1`);
  const [folder, temporary] = [scratch(), scratch()];
  vi.stubEnv('TMPDIR', temporary);
  fill(folder);
  await expect(encode(join(folder, 'a.mp4'), 1)).rejects.toThrow(
    `so far are in ${temporary}/moraine-frames-`,
  );
  expect(namesIn(join(temporary, namesIn(temporary)[0]))).toEqual(['0001.png']);
});

it('a video in a read-only folder is refused before its first picture', async () => {
  const folder = scratch();
  const clear = lock(folder);
  await expect(openVideo({ path: join(folder, 'a.mp4'), ...size }).finally(clear)).rejects.toThrow(
    'permission is denied',
  );
});

it('an ffmpeg on PATH that is too old for our filters is passed over', async () => {
  const folder = ffmpegThat('echo libx264; echo "ffmpeg version 3.4.13 Copyright" >&2');
  await expect(findFfmpeg()).rejects.toThrow('no ffmpeg 4.1 or later');
  vi.stubEnv('MORAINE_FFMPEG', '');
  vi.stubEnv('PATH', folder);
  expect((await findFfmpeg()).path).toContain('@ffmpeg-installer');
});
