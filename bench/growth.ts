import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { inDigits } from '../src-engine/limits';
import { growths, type Growth } from './growth-inputs';

/** Has the command tell what it has used, on a descriptor of its own, as it ends. */
const REPORTER = `data:text/javascript,import { writeSync } from 'node:fs';
  process.on('exit', () => writeSync(3, JSON.stringify(process.resourceUsage())));`;

interface Cost {
  readonly seconds: number;
  readonly megabytes: number;
}

/** A process for each run, since the peak of memory is a process's own. */
async function costOf({ command, files }: Growth, size: number): Promise<Cost> {
  const folder = mkdtempSync(join(tmpdir(), 'moraine-growth-'));
  try {
    for (const [name, content] of Object.entries(await files(size)))
      writeFileSync(join(folder, name), content);
    const args = ['--import', REPORTER, resolve('bin/moraine.js'), ...command.split(' ')];
    const { status, stderr, output } = spawnSync(process.execPath, args, {
      cwd: folder,
      stdio: ['ignore', 'ignore', 'pipe', 'pipe'],
    });
    if (status !== 0) throw new Error(`moraine ${command} failed at a size of ${size}: ${stderr}`);
    const { userCPUTime, systemCPUTime, maxRSS }: NodeJS.ResourceUsage = JSON.parse(String(output[3]));
    return { seconds: (userCPUTime + systemCPUTime) / 1e6, megabytes: maxRSS / 1024 };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Prints how CPU time and peak memory grow when each kind of input is made ten times its usual size. */
export async function measureGrowth(kinds: readonly Growth[] = growths): Promise<void> {
  execFileSync(process.execPath, ['scripts/build.js', 'cli']);
  console.log(
    'Growth at ten times the usual size, beyond the cost of a thousandth of it; 10x is in proportion',
  );
  for (const kind of kinds) {
    const costs: Cost[] = [];
    for (const factor of [0.001, 1, 10]) costs.push(await costOf(kind, Math.ceil(factor * kind.usual)));
    const growth = (measure: keyof Cost, digits: number, unit: string): string => {
      const [usual, tenfold] = [1, 2].map((run) => costs[run][measure] - costs[0][measure]);
      return `${usual.toFixed(digits)} to ${tenfold.toFixed(digits)} ${unit} (${(tenfold / usual).toFixed(1)}x)`;
    };
    console.log(
      `  ${inDigits(kind.usual)} ${kind.name}: ${growth('seconds', 2, 's')}, ${growth('megabytes', 0, 'MB')}`,
    );
  }
}
