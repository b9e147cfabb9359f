import { cpus } from 'node:os';
import { openDevice } from '../src-main/host/devices';
import { raceInBrowser } from './browser';
import { ensurePython, TAICHI_JS } from './install';
import { raceKernels } from './kernels';
import { startMoraine } from './moraine';
import { timePreview } from './preview';
import { MAX_DISAGREEMENT, race, WARM_UP_FRAMES, type Result } from './race';
import { benchScene, sceneNames } from './scenes';
import { timeQualities, timeSurfacing } from './surface';
import { startTaichi, timeTaichiExample } from './taichi';
import { raceMitsuba } from './tracer';

const THREADS = 2;
const TIMED_FRAMES = 2;

const asked = process.argv.slice(2);
const scenes = sceneNames.filter((name) => asked.includes(name));

const whole = (value: number): string => Math.round(value).toLocaleString('en');

/** Speeds are only reported. A comparison that is not a fair one fails the run. */
function unfair(reason: string): void {
  console.log(`  NOT A FAIR COMPARISON: ${reason}`);
  process.exitCode = 1;
}

function report(name: string, peer: string, result: Result): void {
  const { particles, step, timedSteps, ours, theirs, ratios, disagreement } = result;
  const spread = `${Math.min(...ratios).toFixed(2)} to ${Math.max(...ratios).toFixed(2)}`;
  console.log(
    `  ${name}: ${whole(particles)} particles, ${timedSteps} steps of ${(1000 * step).toFixed(3)} ms`,
  );
  console.log(`    Moraine ${whole(ours)} ns, ${peer} ${whole(theirs)} ns for each particle and step`);
  console.log(`    Moraine is ${(theirs / ours).toFixed(2)}x ${peer} (frame by frame, ${spread})`);
  console.log(`    centres of mass agree within ${(100 * disagreement).toFixed(2)}%`);
  if (!(disagreement <= MAX_DISAGREEMENT)) unfair('the two do not compute the same motion.');
}

async function cpu(): Promise<void> {
  const python = ensurePython();
  const example = timeTaichiExample(python, THREADS);
  console.log(`CPU back end against Taichi ${example.version}, ${THREADS} threads each`);
  console.log(
    `  Taichi's own mpm3d example: ${whole(example.particles)} particles, ${whole(example.nanoseconds)} ns`,
  );
  const device = await openDevice({ backend: 'cpu', threads: THREADS });
  for (const name of scenes) {
    const { problem, moraine } = await startMoraine(
      await benchScene(name, 64),
      device,
      WARM_UP_FRAMES + TIMED_FRAMES,
    );
    const result = await race(problem, moraine, await startTaichi(python, problem, THREADS), TIMED_FRAMES);
    report(name, 'Taichi', result);
    console.log(
      `    the Taichi program takes ${(result.theirs / example.nanoseconds).toFixed(2)} of mpm3d's time`,
    );
    // The example has no solids, and so no singular value decomposition to pay for.
    if (name === 'liquid' && result.theirs > example.nanoseconds) unfair('it is slower than the example.');
  }
  device.dispose();
}

async function webgpu(): Promise<void> {
  for (const name of scenes) {
    const result = await raceInBrowser(name, TIMED_FRAMES);
    if (name === scenes[0])
      console.log(`WebGPU back end against ${TAICHI_JS}, in ${result.browser} on ${result.adapter}`);
    report(name, 'taichi.js', result);
  }
}

async function preview(): Promise<void> {
  console.log(`Preview renderer, 640 x 360 with 4 samples, on the CPU back end with ${THREADS} threads`);
  const device = await openDevice({ backend: 'cpu', threads: THREADS });
  let first: number | undefined;
  for (const cellsPerMetre of [48, 96, 128]) {
    const { particles, seconds } = await timePreview(device, cellsPerMetre);
    first ??= seconds;
    console.log(
      `  ${whole(particles)} particles: ${seconds.toFixed(2)} s, ${(seconds / first).toFixed(1)}x the first`,
    );
  }
  device.dispose();
}

async function surface(): Promise<void> {
  console.log(`Surfacing, on the CPU back end with ${THREADS} threads`);
  const device = await openDevice({ backend: 'cpu', threads: THREADS });
  const { particles, substeps, quads, simulating, surfacing } = await timeSurfacing(device);
  console.log(
    `  ${whole(particles)} particles: a frame of ${substeps} substeps takes ${simulating.toFixed(2)} s`,
  );
  console.log(
    `    its ${whole(quads)} quads take ${surfacing.toFixed(2)} s, ${(surfacing / simulating).toFixed(2)} of that`,
  );
  const times = await timeQualities(device);
  console.log(
    `  water, jelly and snow at 640 x 360, with the default samples; surfacing takes ${times.surfacing.toFixed(2)} s`,
  );
  console.log(`    preview ${times.preview.toFixed(2)} s, path traced ${times.pathtraced.toFixed(2)} s`);
  const counted = (times.pathtraced + times.surfacing) / (times.preview + times.surfacing);
  console.log(
    `    preview is ${(times.pathtraced / times.preview).toFixed(1)}x as fast, or ${counted.toFixed(1)}x with the surfacing`,
  );
  device.dispose();
}

async function tracer(): Promise<void> {
  const device = await openDevice({ backend: 'cpu', threads: THREADS });
  await raceMitsuba(device, ensurePython(), THREADS);
  device.dispose();
}

const kernels = (): Promise<void> => raceKernels(THREADS, unfair);

const parts: Record<string, () => Promise<void>> = { cpu, webgpu, preview, kernels, surface, tracer };
console.log(`${cpus()[0].model}, ${cpus().length} cores, Node ${process.versions.node}`);
for (const [name, run] of Object.entries(parts)) if (asked.includes(name)) await run();
