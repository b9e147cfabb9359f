import { hostname } from 'node:os';
import { resolve } from 'pathe';
import { JobFolder } from '../farm/job-folder';
import { runTask } from '../farm/run-task';
import { counted, formatClock } from './figures';
import { ProgressBar } from './progress';
import { interruptible } from './terminal';

/** What a job's scripts run. All that it prints goes to the task's log. */
export async function task(folder: string, step: string, chunk: number): Promise<void> {
  const bar = new ProgressBar(process.stderr);
  bar.say(
    `${new Date().toISOString()} ${step}, task ${chunk}, started on ${hostname()} as process ${process.pid}`,
  );
  const { substeps } = await interruptible((signal) =>
    runTask(new JobFolder(resolve(folder)), step, chunk, {
      signal,
      onProgress: (progress) => bar.update(progress),
      onWarning: (message) => bar.say(`moraine: warning: ${message}`),
    }),
  );
  bar.say(`Done in ${formatClock(process.uptime())}, with ${counted(substeps, 'substep')} simulated.`);
}
