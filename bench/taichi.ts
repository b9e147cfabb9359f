import { execFileSync } from 'node:child_process';
import { ANSWER, startPeer, talkTo, type Conversation } from './peer-process';
import type { Contender, Problem } from './race';

const env = { ...process.env, TI_SKIP_VERSION_CHECK: 'ON', TI_OFFLINE_CACHE: '0' };

export function converse(python: string, script: string, threads: number): Conversation {
  return talkTo('Taichi', python, [script, `${threads}`], env);
}

export function startTaichi(python: string, problem: Problem, threads: number): Promise<Contender> {
  return startPeer(problem, async (file) => {
    const taichi = converse(python, 'bench/taichi_mpm.py', threads);
    const inFile = { position: undefined, velocity: undefined, material: undefined };
    await taichi.ask({ ...problem, ...inFile, file, count: problem.material.length });
    return taichi;
  });
}

/** The version of Taichi, and the nanoseconds for each particle and step of the mpm3d example in its wheel. */
export function timeTaichiExample(
  python: string,
  threads: number,
): { version: string; particles: number; nanoseconds: number } {
  const output = execFileSync(python, ['bench/taichi_example.py', `${threads}`], { encoding: 'utf8', env });
  return JSON.parse(output.slice(output.lastIndexOf(ANSWER) + ANSWER.length));
}
