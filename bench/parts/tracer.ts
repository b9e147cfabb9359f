import type { Device } from '../../src-kernel';
import { THREADS, type Part } from '../bench';
import { ensurePython } from '../install';
import { mitsubaTakes, moraineTakes, SIDE, type Take } from '../cornell';

const SAMPLES = 64;
/** The first picture warms up, and is left out. */
const SEEDS = [0, 1, 2, 3, 4];
/** Keeps the darkest pixels from counting for too much. */
const DARK = 0.01;

const mean = (values: readonly number[]): number => values.reduce((a, b) => a + b) / values.length;

/** Both renderers converge on the true picture, so a picture's error is its variance from seed to seed. */
function score([, ...takes]: readonly Take[]): { error: number; seconds: number; processorSeconds: number } {
  const errors = Array.from(takes[0].linear, (_, word) => {
    const values = takes.map(({ linear }) => linear[word]);
    const middle = mean(values);
    const variance = (mean(values.map((value) => (value - middle) ** 2)) * takes.length) / (takes.length - 1);
    return variance / (middle ** 2 + DARK);
  });
  return {
    error: mean(errors.filter((_, word) => word % 4 < 3)),
    seconds: mean(takes.map(({ seconds }) => seconds)),
    processorSeconds: mean(takes.map(({ processorSeconds }) => processorSeconds)),
  };
}

async function raceMitsuba(device: Device, python: string, threads: number): Promise<void> {
  const ours = score(await moraineTakes(device, SAMPLES, SEEDS));
  const describe = ({ seconds, error }: typeof ours): string =>
    `${seconds.toFixed(2)} s, relative mean squared error ${error.toFixed(4)}`;
  console.log(
    `Path tracer, a Cornell box at ${SIDE} x ${SIDE} with ${SAMPLES} samples, ${threads} threads each`,
  );
  console.log(`  Moraine: ${describe(ours)}`);
  for (const sampler of ['independent', 'ldsampler']) {
    const { version, takes } = mitsubaTakes(python, { sampler, samples: SAMPLES, seeds: SEEDS, threads });
    const theirs = score(takes);
    // Squared error falls as the inverse of time.
    const ratio = (time: 'seconds' | 'processorSeconds'): string =>
      ((theirs.error * theirs[time]) / (ours.error * ours[time])).toFixed(2);
    console.log(`  Mitsuba ${version} scalar_rgb, ${sampler}: ${describe(theirs)}`);
    console.log(
      `    to equal error Moraine is ${ratio('seconds')}x Mitsuba (${ratio('processorSeconds')}x in processor time)`,
    );
  }
}

export const tracer: Part = {
  name: 'tracer',
  title: 'the path tracer against Mitsuba',
  run: async (bench) => raceMitsuba(await bench.cpu(), ensurePython(), THREADS),
};
