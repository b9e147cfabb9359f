import { spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { basename, join } from 'node:path';
import { decode } from 'fast-png';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { findFfmpeg } from '../../src-main/host/ffmpeg';
import { readFile, writeFile } from '../../src-main/host/files';
import { stagingPath } from '../../src-main/host/staging';
import { openVideo } from '../../src-main/host/video';
import { decodeVideo, namesIn, scratch } from './scratch';

afterEach(() => vi.unstubAllEnvs());

describe('writing a file', () => {
  it('never shows a reader a part of it', async () => {
    const path = join(scratch(), 'new folder', 'a.bin');
    const versions = [1, 2, 3, 4].map((byte) => new Uint8Array(4e6).fill(byte));
    await writeFile(path, versions[0]);
    let writing = true;
    const writes = Promise.all(versions.map((bytes) => writeFile(path, bytes))).finally(
      () => (writing = false),
    );
    while (writing) {
      const seen = await readFile(path);
      expect(versions.some((bytes) => Buffer.compare(bytes, seen) === 0)).toBe(true);
    }
    await writes;
    expect(namesIn(join(path, '..'))).toEqual(['a.bin']);
  });

  it('keeps a link a link, and the mode of the file', async () => {
    const folder = scratch();
    fs.writeFileSync(join(folder, 'real'), 'old', { mode: 0o600 });
    fs.symlinkSync('real', join(folder, 'link'));
    await writeFile(join(folder, 'link'), Buffer.from('new'));
    expect(fs.readFileSync(join(folder, 'real'), 'utf8')).toBe('new');
    expect(fs.statSync(join(folder, 'real')).mode & 0o777).toBe(0o600);
  });

  it('says why it cannot, and leaves nothing behind', async () => {
    const folder = scratch();
    fs.mkdirSync(join(folder, 'taken'));
    await expect(writeFile(join(folder, 'taken'), Buffer.from('x'))).rejects.toThrow(/taken: it is a folder/);
    expect(namesIn(folder)).toEqual(['taken']);
  });

  it('clears away what a killed process left, and not what a running one is writing', async () => {
    const live = basename(await stagingPath(join(scratch(), 'x')));
    const dead = live.replace(`-${process.pid}-`, `-${spawnSync(process.execPath, ['-v']).pid}-`);
    const folder = scratch();
    for (const name of [live, dead]) fs.writeFileSync(join(folder, name), '');
    await writeFile(join(folder, 'a'), Buffer.from('x'));
    expect(namesIn(folder)).toEqual([live, 'a']);
  });
});

const picture = (width, height, rgb) =>
  Uint8Array.from({ length: 4 * width * height }, (_, i) => rgb[i % 4] ?? 255);

describe.each([
  ['the ffmpeg on PATH, if any', process.env.PATH],
  ['the bundled ffmpeg', ''],
])('a video from %s', (_, PATH) => {
  it.each([
    ['mp4', 34, 18, /h264.*yuv420p\(tv, bt709.*34x18.*29.97 fps/],
    ['webm', 33, 17, /vp9.*yuv420p\(tv, bt709.*33x17.*29.97 fps/],
    ['mov', 33, 17, /prores.*yuva444p.*bt709.*33x17.*29.97 fps/],
    ['gif', 33, 17, /gif.*33x17/],
  ])(
    'keeps its colours up to the edge as %s, at an odd size and under an awkward name',
    async (suffix, width, height, stream) => {
      vi.stubEnv('PATH', PATH);
      const path = join(scratch(), `-é $(x) 100%d: a.${suffix}`);
      const colours = [
        [220, 40, 30],
        [30, 200, 60],
        [40, 90, 230],
      ];
      const encoder = await openVideo({ path, width: 33, height: 17, fps: 29.97 });
      for (const rgb of colours) await encoder.write(picture(33, 17, rgb));
      await encoder.finish();

      const frames = await decodeVideo(path, width, height);
      expect(frames).toHaveLength(3);
      frames.forEach((frame, f) => {
        expect(Math.max(...frame.map((value, i) => Math.abs(value - colours[f][i % 3])))).toBeLessThanOrEqual(
          4,
        );
      });
      const { stderr } = spawnSync((await findFfmpeg()).path, ['-i', path], { encoding: 'utf8' });
      expect(stderr).toMatch(stream);
      expect(namesIn(join(path, '..'))).toHaveLength(1);
    },
  );
});

describe('a video that is not finished', () => {
  const size = { width: 512, height: 512, fps: 24 };

  it('leaves the former one as it was', async () => {
    const folder = scratch();
    const path = join(folder, 'a.mp4');
    fs.writeFileSync(path, 'former');
    const encoder = await openVideo({ path, ...size });
    await encoder.write(picture(512, 512, [1, 2, 3]));
    await encoder.abort();
    expect(namesIn(folder)).toEqual(['a.mp4']);
    expect(fs.readFileSync(path, 'utf8')).toBe('former');
  });

  it("is reported in ffmpeg's own words when ffmpeg dies, and its pictures are kept", async () => {
    const [tools, folder] = [scratch(), scratch()];
    const script =
      '#!/bin/sh\n[ "$1" = -encoders ] && echo libx264 && exit\n/bin/cat >/dev/null\necho "No space left" >&2\nexit 3\n';
    fs.writeFileSync(join(tools, 'ffmpeg'), script, { mode: 0o755 });
    vi.stubEnv('PATH', tools);
    const encoder = await openVideo({ path: join(folder, 'a.mp4'), ...size });
    for (const red of [10, 20]) await encoder.write(picture(512, 512, [red, 2, 3]));
    await expect(encoder.finish()).rejects.toThrow(/exit status 3\). No space left\n.*a.mp4.frames/);
    expect(namesIn(folder)).toEqual(['a.mp4.frames']);
    const firstPixel = (name) => [
      ...decode(fs.readFileSync(join(folder, 'a.mp4.frames', name))).data.slice(0, 3),
    ];
    expect(['0001.png', '0002.png'].map(firstPixel)).toEqual([
      [10, 2, 3],
      [20, 2, 3],
    ]);
  });

  it('is reported at the next picture when ffmpeg dies early', async () => {
    const tools = scratch();
    fs.writeFileSync(join(tools, 'ffmpeg'), '#!/bin/sh\necho libx264\n[ "$1" = -encoders ]\n', {
      mode: 0o755,
    });
    vi.stubEnv('PATH', tools);
    const encoder = await openVideo({ path: join(scratch(), 'a.mp4'), ...size });
    await expect(encoder.write(picture(512, 512, [1, 2, 3]))).rejects.toThrow(/exit status 1/);
  });

  it('is refused at once when there is no ffmpeg', async () => {
    vi.stubEnv('MORAINE_FFMPEG', join(scratch(), 'absent'));
    await expect(openVideo({ path: join(scratch(), 'a.mp4'), ...size })).rejects.toThrow(/Install ffmpeg/);
  });
});
