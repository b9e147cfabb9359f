import { basename, dirname, resolve } from 'pathe';
import type { SiteOptions } from '../../src-engine/bridge/farm';
import { scriptOf, shellWord } from '../farm/script';
import { squeue } from '../farm/slurm';
import { statusOf } from '../farm/status';
import { Submission, type SubmitOrder } from '../farm/submit';
import { createFileHost } from '../host/file-host';
import { counted } from './figures';
import { describeJob } from './job-table';
import { loadProject } from './project';
import type { RenderFlags } from './render';
import { interruptible, print, printJson } from './terminal';

interface SubmitFlags
  extends SiteOptions, Pick<RenderFlags, 'outDir' | 'json' | 'frames' | 'output' | 'wedge' | 'set'> {
  readonly backend?: SubmitOrder['backend'];
  readonly cacheDir?: string;
  readonly sbatch?: string[];
  readonly dryRun?: boolean;
}

function showPlan(submission: Submission, json?: boolean): void {
  const { folder, steps } = submission;
  const ids = Object.fromEntries(steps.map(({ name }) => [name, `<${name}>`]));
  const jobs = steps.map((step) => ({
    name: step.name,
    needs: step.needs.filter((need) => need in ids),
    chunks: submission.chunksOf(step).map((chunk) => step.chunks[chunk]),
    command: ['sbatch', ...submission.argumentsOf(step, ids)],
    script: scriptOf(folder, step),
  }));
  if (json) return printJson({ folder: folder.path, steps: jobs, outputs: submission.files });
  const tasks = jobs.reduce((sum, { chunks }) => sum + chunks.length, 0);
  print([
    ...jobs.flatMap(({ name, chunks, command, script }) => [
      `# ${name}: ${counted(chunks.length, 'task')}, frames ${chunks[0][0]}-${chunks.at(-1)![1]}`,
      command.map(shellWord).join(' '),
      script.replace(/^(?=.)/gm, '    '),
    ]),
    `${counted(tasks, 'task')} in ${counted(jobs.length, 'Slurm job')}, for ${counted(submission.files.length, 'file')}. Nothing was submitted or written.`,
  ]);
}

export async function submit(file: string, flags: SubmitFlags): Promise<void> {
  const cacheDir = flags.cacheDir ?? (process.env.MORAINE_CACHE_DIR || undefined);
  const order: SubmitOrder = {
    name: basename(resolve(file)),
    folder: dirname(resolve(file)),
    outDir: flags.outDir && resolve(flags.outDir),
    frames: flags.frames,
    outputs: flags.output,
    wedges: flags.wedge,
    site: flags,
    backend: flags.backend,
    cacheDir: cacheDir && resolve(cacheDir),
    extra: flags.sbatch,
  };
  const files = createFileHost({ cacheDir: false });
  const submission = await Submission.plan(order, files, (host) => loadProject(file, host, flags.set));
  if (flags.dryRun) return showPlan(submission, flags.json);
  await interruptible((signal) => submission.send(signal));
  const job = await statusOf(submission.folder, await squeue());
  if (flags.json) return printJson(job);
  const again = [file, ...(flags.outDir ? ['--out-dir', flags.outDir] : [])].map(shellWord).join(' ');
  const advice =
    submission.steps.length > 0
      ? `Follow it with: moraine status ${again}`
      : 'All its files were there already.';
  print([...describeJob(job), '', advice]);
}
