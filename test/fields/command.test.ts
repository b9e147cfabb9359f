import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished, vi } from 'vitest';
import { namesIn, scratch } from '../cook/scratch';
import { field, kernel } from './graphs';

const bin = join(import.meta.dirname, '../../bin/moraine.js');

function render(code, ...flags) {
  const folder = scratch();
  const nodes = [
    field('f', 'f32', 64, 64),
    kernel('k', ['f'], code, { loopLimit: 1e9 }),
    { id: 'movie', type: 'export-image', inputs: { picture: 'k' }, params: { path: 'out/a.mp4' } },
  ];
  const timeline = { fps: 24, start: 1, end: 2 };
  writeFileSync(
    join(folder, 'a.moraine'),
    JSON.stringify({ format: 'moraine', version: 1, timeline, nodes }),
  );
  const args = [bin, 'render', 'a.moraine', '--backend', 'cpu', '--no-cache', ...flags];
  const child = spawn(process.execPath, args, { cwd: folder });
  onTestFinished(() => void child.kill('SIGKILL'));
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) child[name].on('data', (chunk) => (output[name] += chunk));
  return { folder, child, output, ended: once(child, 'close').then(([status]) => status) };
}

it('Ctrl-C ends a kernel that would run for hours, and leaves no unfinished video', async () => {
  // Each of the 4,096 loops keeps within the limit.
  const { folder, child, output, ended } = render(`print('frame', frame);
    for (const I of f) for (const n of range((frame - 1) * 900000000)) f[I] = sin(f[I] + 1);`);
  await vi.waitUntil(() => output.stderr.includes('k: frame 1'), { timeout: 100_000, interval: 5 });
  // Nothing can be heard from inside the second frame, which begins at once.
  await new Promise((resume) => setTimeout(resume, 1000));
  child.kill('SIGINT');
  expect(await ended, output.stderr).toBe(130);
  expect(output.stderr).toContain('interrupted');
  expect(namesIn(join(folder, 'out'))).toEqual([]);
});

it("what a kernel prints, and the compiler's warnings, go to standard error under the node's name", async () => {
  const { output, ended } = render("let n = 0;\nn += 0.5 + time;\nprint('n is', n + frame);", '--json');
  expect(await ended, output.stderr).toBe(0);
  expect(JSON.parse(output.stdout).frames).toBe(2);
  expect(output.stderr).toMatch(/warning: node "k": line 2, column \d+: Storing f32 in i32/);
  expect(output.stderr).toContain('k: n is 2\n');
});
