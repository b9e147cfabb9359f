import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Part } from '../bench';
import { whole } from '../figures';
import { sizedInputs, type SizedInput } from '../sized-inputs';

/** Has the command tell its CPU time, on a descriptor of its own, as it ends. */
const CLOCK = `data:text/javascript,import { writeSync } from 'node:fs';
  process.on('exit', () => writeSync(3, JSON.stringify(process.cpuUsage())));`;

interface Cost {
  readonly seconds: number;
  readonly megabytes: number;
}

async function costOf({ command, files }: SizedInput, size: number): Promise<Cost> {
  mkdirSync('.cache', { recursive: true });
  const folder = mkdtempSync(resolve('.cache', 'limits-'));
  try {
    for (const [name, content] of Object.entries(await files(size)))
      writeFileSync(join(folder, name), content);
    const peak = join(folder, 'peak.txt');
    const node = [
      '--import',
      CLOCK,
      '--import',
      pathToFileURL('bench/peak-memory.js').href,
      resolve('bin/moraine.js'),
    ];
    const { status, stderr, output } = spawnSync(process.execPath, [...node, ...command.split(' ')], {
      cwd: folder,
      env: { ...process.env, MORAINE_PEAK_FILE: peak },
      stdio: ['ignore', 'ignore', 'pipe', 'pipe'],
    });
    if (status !== 0) throw new Error(`moraine ${command} failed at a size of ${size}. ${stderr}`);
    const { user, system }: NodeJS.CpuUsage = JSON.parse(String(output[3]));
    return { seconds: (user + system) / 1e6, megabytes: Number(readFileSync(peak, 'utf8')) / 1e6 };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

export const limits: Part = {
  name: 'limits',
  title: 'CPU time and peak memory at a usual size and at ten times it, less those of a tiny input',
  needs: 'command',
  async run(bench) {
    for (const input of sizedInputs) {
      const usual = bench.scale * input.usual;
      const costs: Cost[] = [];
      for (const factor of [0.001, 1, 10]) costs.push(await costOf(input, Math.ceil(factor * usual)));
      const growth = (measure: keyof Cost, digits: number, unit: string): string => {
        const [small, large] = [1, 2].map((run) => costs[run][measure] - costs[0][measure]);
        return `${small.toFixed(digits)} to ${large.toFixed(digits)} ${unit} (${(large / small).toFixed(1)}x)`;
      };
      bench.record({
        measure: `From ${whole(usual)} to ${whole(10 * usual)} ${input.name}`,
        figure: `${growth('seconds', 2, 's')}, ${growth('megabytes', 0, 'MB')}`,
      });
    }
  },
};
