import { FunctionText, Session } from '../../src-kernel';
import { THREADS, type Bench, type Part } from '../bench';
import { median } from '../figures';
import { ensurePython } from '../install';
import { kernelPrograms, noise, sizes } from '../kernel-programs';
import { converse } from '../taichi';

const WARM_UP_ROUNDS = 1;
const ROUNDS = 7;
const STEPS = 5;

/** Small programs on the CPU back end and on Taichi's. The two take turns, so that a change of load falls on both. */
async function raceKernels(bench: Bench): Promise<void> {
  const taichi = converse(ensurePython(), 'bench/taichi_kernels.py', THREADS);
  const device = await bench.cpu();
  console.log(`  Taichi ${await taichi.ask(sizes)}`);
  const ratios: number[] = [];
  for (const [name, program] of Object.entries(kernelPrograms)) {
    const session = new Session(device);
    const fields = program.fields(session);
    const scope = { ...sizes, ...fields, noise: new FunctionText(noise) };
    const [start, step] = [program.start, program.step].map((body) =>
      session.kernel(`() => { ${body} }`, { scope }),
    );
    await Promise.all([start(), taichi.ask({ start: name })]);
    const rounds: number[][] = [];
    for (let round = 0; round < WARM_UP_ROUNDS + ROUNDS; round++) {
      const started = performance.now();
      for (let count = 0; count < STEPS; count++) await step();
      rounds.push([performance.now() - started, 1000 * (await taichi.ask<number>({ steps: STEPS }))]);
    }
    const [ours, theirs] = [0, 1].map(
      (side) => median(rounds.slice(WARM_UP_ROUNDS).map((pair) => pair[side])) / STEPS,
    );
    ratios.push(theirs / ours);
    console.log(
      `  ${name}: Moraine ${ours.toFixed(2)} ms, Taichi ${theirs.toFixed(2)} ms a step: ${(theirs / ours).toFixed(2)}x`,
    );
    const values = (await fields[program.result].toTypedArray()) as Float32Array;
    const difference = Math.abs(
      values.reduce((sum, value) => sum + value * value, 0) / (await taichi.ask<number>({ result: true })) -
        1,
    );
    if (!(difference <= program.tolerance))
      bench.unfair(`the results differ by ${difference.toPrecision(2)}.`);
    await session.dispose();
  }
  const mean = ratios.reduce((a, b) => a * b) ** (1 / ratios.length);
  console.log(`  Moraine is ${mean.toFixed(2)}x Taichi in the geometric mean`);
  taichi.close();
}

export const kernels: Part = {
  name: 'kernels',
  title: `moraine/kernel against Taichi, ${THREADS} threads each`,
  run: raceKernels,
};
