import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { CookSummary } from '../src-engine/cook/cook';
import { THREADS } from './bench';
import { whole } from './figures';

export interface Rendered extends CookSummary {
  /** Of the whole process, from its start to its end. */
  readonly seconds: number;
  readonly peakBytes: number;
}

/** A record of the default channels. */
const PLY_BYTES = 36;

/** Runs `moraine render` on the CPU as a user would, with an empty cache, in a process of its own. */
export function renderProject(text: string): Rendered {
  // Not the system's folder for temporary files, which may be in memory.
  mkdirSync('.cache', { recursive: true });
  const folder = mkdtempSync(resolve('.cache', 'render-'));
  try {
    const [project, peak] = [join(folder, 'scene.moraine'), join(folder, 'peak.txt')];
    writeFileSync(project, text);
    const node = ['--import', pathToFileURL('bench/peak-memory.js').href, 'bin/moraine.js'];
    const flags = [
      '--backend',
      'cpu',
      '--threads',
      `${THREADS}`,
      '--cache-dir',
      join(folder, 'cache'),
      '--json',
    ];
    const started = performance.now();
    const { status, stdout, stderr } = spawnSync(process.execPath, [...node, 'render', project, ...flags], {
      encoding: 'utf8',
      env: { ...process.env, MORAINE_PEAK_FILE: peak },
    });
    const seconds = (performance.now() - started) / 1000;
    if (status !== 0) throw new Error(`moraine render did not finish. ${stderr}`);
    const summary = JSON.parse(stdout) as CookSummary;
    const { particles, frames, substeps, outputs } = summary;
    if (statSync(outputs.at(-1)!).size < PLY_BYTES * particles)
      throw new Error('The last file lacks particles.');
    const peakBytes = Number(readFileSync(peak, 'utf8'));
    console.log(
      `  ${whole(particles)} particles, ${frames} frames, ${substeps} steps: ${seconds.toFixed(1)} s, ${whole(peakBytes / 1e6)} MB at the peak`,
    );
    return { ...summary, seconds, peakBytes };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
