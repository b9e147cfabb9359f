import { execFileSync, spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import type { Contender, Problem } from './race';

/** Taichi greets on standard output, so the scripts mark their answers. */
const ANSWER = 'answer ';
const env = { ...process.env, TI_SKIP_VERSION_CHECK: 'ON', TI_OFFLINE_CACHE: '0' };

/** Runs a script that answers one line for each line that it is sent. */
export function converse(
  python: string,
  script: string,
  threads: number,
): { ask<T>(request: unknown): Promise<T>; close(): void } {
  const child = spawn(python, [script, `${threads}`], {
    stdio: ['pipe', 'pipe', 'inherit'],
    env,
  });
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  // If it has died, the missing answer says so.
  child.stdin.on('error', () => undefined);
  async function ask<T>(request: unknown): Promise<T> {
    child.stdin.write(`${JSON.stringify(request)}\n`);
    for (let line = await lines.next(); !line.done; line = await lines.next()) {
      if (line.value.startsWith(ANSWER)) return JSON.parse(line.value.slice(ANSWER.length)) as T;
    }
    throw new Error('Taichi stopped. Its own message is above.');
  }
  return { ask, close: () => child.stdin.end() };
}

export async function startTaichi(python: string, problem: Problem, threads: number): Promise<Contender> {
  const { ask, close } = converse(python, 'bench/taichi_mpm.py', threads);
  await ask(problem);
  return { advance: () => ask('advance'), positions: () => ask('positions'), close };
}

/** The version of Taichi, and the nanoseconds for each particle and step of the mpm3d example in its wheel. */
export function timeTaichiExample(
  python: string,
  threads: number,
): { version: string; particles: number; nanoseconds: number } {
  const output = execFileSync(python, ['bench/taichi_example.py', `${threads}`], { encoding: 'utf8', env });
  return JSON.parse(output.slice(output.lastIndexOf(ANSWER) + ANSWER.length));
}
