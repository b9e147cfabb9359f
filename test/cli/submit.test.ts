import { execFileSync } from 'node:child_process';
import * as fs from 'node:fs';
import { basename, join } from 'node:path';
import { afterEach, expect, it, vi } from 'vitest';
import { createProgram } from '../../src-main/cli/program';
import { JobFolder } from '../../src-main/farm/job-folder';
import { scriptOf } from '../../src-main/farm/script';
import { asSubmitted, Recorder } from '../../src-main/farm/snapshot';
import { createFileHost } from '../../src-main/host/file-host';
import { namesIn, scratch } from '../cook/scratch';
import { wedged } from './wedged';

afterEach(() => void (vi.unstubAllEnvs(), vi.restoreAllMocks()));

/** Runs on a machine with no Slurm. */
async function submit(folder, ...args) {
  fs.writeFileSync(join(folder, 'a.moraine'), JSON.stringify(wedged()));
  vi.stubEnv('PATH', folder);
  const printed = vi.spyOn(console, 'log').mockImplementation(() => undefined);
  await createProgram().parseAsync(['submit', join(folder, 'a.moraine'), ...args], { from: 'user' });
  return printed.mock.calls.join('\n');
}

it('a dry run shows each job with its site options and dependencies, and writes nothing', async () => {
  const folder = scratch();
  const options = '--chunk 3 --max-running 5 --cores 16 --memory 8G --gpus 1 --account fx --sbatch=--nice=9';
  const { steps } = JSON.parse(await submit(folder, '--dry-run', '--json', ...options.split(' ')));
  const commandOf = (wanted) => steps.find(({ name }) => name === wanted).command;
  const common = ['--cpus-per-task=16', '--mem=8G', '--account=fx', '--nice=9', '--requeue'];
  expect(commandOf('render-2')).toEqual(
    expect.arrayContaining([...common, '--gpus=1', '--array=0-1%5', '--dependency=afterok:<simulate-2>']),
  );
  expect(commandOf('sheet')).toEqual(
    expect.arrayContaining([...common, '--dependency=afterok:<render-1>:<render-2>']),
  );
  expect(commandOf('sheet')).not.toContain('--gpus=1');
  expect(namesIn(folder)).toEqual(['a.moraine']);
});

it('without Slurm, a submission names the way out and writes nothing', async () => {
  const folder = scratch();
  await expect(submit(folder)).rejects.toThrow(/sbatch is not on PATH.*moraine render/);
  expect(namesIn(folder)).toEqual(['a.moraine']);
});

it("a jobs folder that came with the project cannot lead out of the project's own", async () => {
  const folder = scratch();
  fs.mkdirSync(join(folder, 'moraine-jobs/cache'), { recursive: true });
  fs.symlinkSync(scratch(), join(folder, 'moraine-jobs/cache/abc'));
  await expect(submit(folder)).rejects.toThrow(/cache\/abc is a symbolic link/);
});

it.each([`it's "a" $(touch ran) \`touch ran\``, "'; touch ran; '", 'a\ntouch ran\n', '*$HOME!'])(
  'a script hands on the name %j as text',
  (name) => {
    const folder = scratch();
    const echo = join(folder, name);
    fs.writeFileSync(echo, '#!/bin/sh\nprintf "%s|" "$@"\n', { mode: 0o755 });
    vi.stubEnv('MORAINE_FARM_COMMAND', echo);
    const job = JobFolder.named(`/${name}`, name, '0123456789');
    const input = scriptOf(job, { name: 'render-1', stage: 'render' });
    const env = { ...process.env, SLURM_ARRAY_TASK_ID: '7' };
    expect(`${execFileSync('sh', { input, cwd: folder, env })}`).toBe(`task|${job.path}|render-1|7|`);
    expect(basename(job.path)).toMatch(/^[\w-]+$/);
    expect(namesIn(folder)).toEqual([name]);
  },
);

it('a task sees files as they were at submission, and refuses a recording that has changed', async () => {
  const [folder, host] = [scratch(), createFileHost({ cacheDir: false })];
  const [mesh, later, recording] = ['mesh1.obj', 'mesh2.obj', 'p.ply'].map((name) => join(folder, name));
  fs.writeFileSync(mesh, 'before');
  const recorder = new Recorder(host);
  await Promise.all([recorder.host.readFile(mesh), recorder.host.stat(later), recorder.host.namesIn(folder)]);
  const job = new JobFolder(scratch());
  const task = asSubmitted(host, job, { ...(await recorder.copyTo(job)), stamps: [[recording, '5 0']] });
  for (const path of [mesh, later, recording]) fs.writeFileSync(path, 'after');

  expect(new TextDecoder().decode(await task.readFile(mesh))).toBe('before');
  expect(await task.stat(later)).toBeUndefined();
  expect(await task.namesIn(folder)).toHaveLength(1);
  await expect(task.readFile(recording)).rejects.toThrow('has changed since the job was submitted');
});
