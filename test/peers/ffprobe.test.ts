import { execFileSync, spawnSync } from 'node:child_process';
import { chmodSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { ensurePackage } from '../../bench/install';
import { cook } from '../../src-engine/cook/cook';
import { createNodeHost } from '../../src-main/host/node-host';
import { scratch } from '../cook/scratch';
import { drop, planOf } from '../graph/projects';

function findFfprobe() {
  if (spawnSync('ffprobe', ['-version']).status === 0) return 'ffprobe';
  const { path } = createRequire(import.meta.url)(ensurePackage('@ffprobe-installer/ffprobe@2.1.2'));
  // The package sets the mode in an install script, which npm may have been told not to run.
  chmodSync(path, 0o755);
  return path;
}

it.each([
  ['the timeline', undefined, '9'],
  ['a range', [3, 7], '5'],
])(
  'ffprobe counts the frames of %s in a rendered video, at its size and rate',
  async (_what, frames, count) => {
    const [folder, host] = [scratch(), createNodeHost({ backend: 'cpu', cacheDir: false })];
    onTestFinished(() => host.dispose());
    await cook(await planOf(drop(9), host, folder), host, { frames, outputs: ['movie'] });
    const args = [
      '-v',
      'error',
      '-count_frames',
      '-show_streams',
      '-of',
      'json',
      join(folder, 'out/movie.mp4'),
    ];
    expect(JSON.parse(execFileSync(findFfprobe(), args, { encoding: 'utf8' })).streams).toMatchObject([
      { codec_name: 'h264', width: 64, height: 48, r_frame_rate: '24/1', nb_read_frames: count },
    ]);
  },
);
