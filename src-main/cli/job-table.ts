import { failureOf, isActive, type JobStatus, type StepStatus } from '../../src-engine/bridge/farm';
import { describeWritten } from './figures';

function rowOf({ name, slurmId = '-', state, tasks }: StepStatus): string[] {
  const share = tasks.reduce((sum, { progress }) => sum + progress, 0) / tasks.length;
  const done = tasks.filter((task) => task.state === 'done').length;
  const reason = state === 'waiting' && tasks.find((task) => task.state === state)?.reason;
  return [
    name,
    slurmId,
    `${done}/${tasks.length}`,
    `${Math.floor(100 * share)}%`,
    reason ? `${state} (${reason})` : state,
  ];
}

export function describeJob(job: JobStatus): string[] {
  const rows = [['step', 'Slurm job', 'tasks', 'done', 'state'], ...job.steps.map(rowOf)];
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  const failures = job.steps.flatMap((step) => {
    const task = failureOf(step);
    return task
      ? [`${step.name}, frames ${task.frames.join('-')}: ${task.reason}`, `  Log: ${task.log}`]
      : [];
  });
  const stopped = !isActive(job) && job.state !== 'done';
  return [
    `${job.name}, frames ${job.frames.join('-')}: ${job.state}`,
    job.folder,
    '',
    ...rows.map((row) =>
      row
        .map((cell, column) => cell.padEnd(widths[column]))
        .join('  ')
        .trimEnd(),
    ),
    ...(failures.length > 0 ? ['', ...failures] : []),
    ...(stopped ? ['', 'Submit the project again to do what is left.'] : []),
    ...(job.written ? ['', ...job.written.map(describeWritten)] : []),
  ];
}
