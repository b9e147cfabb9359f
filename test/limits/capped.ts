import { spawnSync } from 'node:child_process';
import { join } from 'node:path';

const bin = join(import.meta.dirname, '../../bin/moraine.js');
const HEAP_MB = 96;
const DATA_MB = 400;

/** Runs the built command with a small heap and, on Linux, a cap on all the memory that it may write to. */
export function runCapped(folder, ...args) {
  const node = [process.execPath, `--max-old-space-size=${HEAP_MB}`, bin, ...args];
  const [program, ...rest] =
    process.platform === 'linux'
      ? ['sh', '-c', `ulimit -d ${1024 * DATA_MB} && exec "$@"`, 'sh', ...node]
      : node;
  return spawnSync(program, rest, { cwd: folder, encoding: 'utf8', timeout: 100_000 });
}
