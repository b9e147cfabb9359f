import { CapacityError, f32, pack, unpack, type Device, type Field, type Kernel } from '../../src-kernel';
import type { Vec3 } from '../vector';
import { decodeCheckpoint, encodeCheckpoint } from './checkpoint';
import { compileKernels, type SolverKernels } from './compile';
import { Emission, latticeOrigin, launchSpeed } from './emission';
import { checkScene } from './estimate';
import { MOST_SUBSTEPS_PER_FRAME, notFinite, outOfRoom, runaway, tooStiff } from './failures';
import type { ParticleFrame } from './frame';
import { Pacer } from './pacer';
import type { Scene } from './scene';
import { fastestEmitter, toFrame } from './snapshot';
import { Specialisation, type Brush } from './specialise';
import { LIMITS, longestStep } from './step-size';
import { Store } from './store';

export interface SimulationOptions {
  /** For comparisons with other solvers: the step, in seconds, in place of the automatic one. */
  readonly fixedStep?: number;
}

export interface SimulationStats {
  substeps: number;
  particleSteps: number;
  simulateSeconds: number;
  particles: number;
}

/** The kernels' `Monitor`. */
interface Monitor {
  peaks: number[];
  speed: number;
  culprit: number;
  live: number;
}

/** With the store's contents, all that the future depends on. */
interface State {
  frame: number;
  /** The particles are at `time`. The grid already holds their velocities for the substep up to `next`. */
  time: number;
  next: number;
  nextId: number;
  /** The fastest of this frame's new particles, in cells per second. */
  launchSpeed: number;
  /** When crowding was last measured, and how many cells the fastest material has gone since. */
  counted: number;
  travelled: number;
  offsets: Vec3[];
  monitor: Monitor;
}

const CELLS_BETWEEN_COUNTS = 4;
const MOST_SUBSTEPS_PER_BATCH = 32;
/** Keeps a batch short enough to cancel. */
const PARTICLE_STEPS_PER_BATCH = 8_000_000;

const fromBits = (bits: number): number => new Float32Array(Int32Array.of(bits).buffer)[0];

/** A scene in motion on a device. */
export class Simulation {
  readonly stats: SimulationStats = { substeps: 0, particleSteps: 0, simulateSeconds: 0, particles: 0 };
  readonly kernels: readonly Kernel[];
  private readonly store: Store;
  private readonly emission: Emission;
  private readonly fields: Record<'control' | 'monitor' | 'sources' | 'volumes', Field>;
  private readonly pacer = new Pacer();
  private brush: Brush | undefined;

  private constructor(
    private readonly scene: Scene,
    private readonly device: Device,
    private readonly special: Specialisation,
    private readonly compiled: SolverKernels,
    private readonly state: State,
    private readonly options: SimulationOptions,
  ) {
    const { program, shapes, sourceType } = special;
    this.kernels = Object.values(compiled);
    this.store = new Store(scene, device, special, compiled);
    this.emission = new Emission(scene, state.offsets);
    this.fields = {
      control: device.field(program.type('Control'), 1),
      monitor: device.field(program.type('Monitor'), 1),
      sources: device.field(sourceType, scene.emitters.length),
      volumes: device.field(f32, shapes.volumes.length),
    };
    this.fields.volumes.write(shapes.volumes);
    this.fields.sources.write(pack(sourceType, special.sourcesAt(0)));
    this.fields.monitor.write(pack(this.fields.monitor.type, [state.monitor]));
    this.stats.particles = state.monitor.live;
  }

  /** At the scene's first frame, or where a checkpoint of the same scene and back end left off. */
  static async create(
    scene: Scene,
    device: Device,
    checkpoint?: Uint8Array,
    options: SimulationOptions = {},
  ): Promise<Simulation> {
    const saved = checkpoint && decodeCheckpoint<State>(checkpoint);
    if (!saved) checkScene(scene, device);
    const special = new Specialisation(scene, device.backend);
    const state: State = saved?.state ?? {
      ...{
        frame: scene.startFrame - 1,
        time: 0,
        next: 0,
        nextId: 0,
        launchSpeed: 0,
        counted: 0,
        travelled: 0,
      },
      offsets: scene.emitters.map((emitter) => latticeOrigin(scene, emitter)),
      monitor: { peaks: [0, 0, 0], speed: 0, culprit: 0, live: 0 },
    };
    const simulation = new Simulation(
      scene,
      device,
      special,
      await compileKernels(device, special.program),
      state,
      options,
    );
    try {
      if (saved) simulation.store.restore(saved.contents);
      else await simulation.advance();
      simulation.stats.substeps = 0;
      return simulation;
    } catch (error) {
      simulation.dispose();
      throw error;
    }
  }

  get frame(): number {
    return this.state.frame;
  }

  setBrush(brush: Brush | undefined): void {
    this.brush = brush;
  }

  /** Goes one frame on. After a failure or an abort, only `dispose` may be called. */
  async advance(signal?: AbortSignal): Promise<void> {
    const { scene, state } = this;
    const began = performance.now();
    const frame = state.frame + 1;
    const end = this.secondsAt(frame);
    try {
      await this.emit(this.secondsAt(state.frame), end);
      do {
        signal?.throwIfAborted();
        await this.runBatch(frame);
      } while (state.time < end);
    } catch (error) {
      throw error instanceof CapacityError ? outOfRoom(scene, frame, error.message) : error;
    }
    state.frame = frame;
    this.stats.simulateSeconds += (performance.now() - began) / 1000;
  }

  async snapshot(): Promise<ParticleFrame> {
    return toFrame(this.scene, this.frame, await this.reports());
  }

  async checkpoint(): Promise<Uint8Array> {
    return encodeCheckpoint(this.state, await this.store.contents());
  }

  dispose(): void {
    this.store.dispose();
    for (const field of Object.values(this.fields)) field.dispose();
  }

  private secondsAt(frame: number): number {
    return (frame - this.scene.startFrame) / this.scene.fps;
  }

  private async reports(): Promise<ArrayBuffer> {
    const reports = this.device.field(this.special.program.type('Report'), this.store.count);
    try {
      this.compiled.report.launch({ ...this.store.arguments, reports, cellSize: this.scene.cellSize });
      return await reports.read();
    } finally {
      reports.dispose();
    }
  }

  /** A frame's particles join the store together, and each waits there for its moment. */
  private async emit(from: number, to: number): Promise<void> {
    const { scene, state, store } = this;
    const broods = this.emission.between(from, to);
    state.launchSpeed = broods.reduce(
      (most, brood) => Math.max(most, launchSpeed(brood, scene.cellSize) / scene.cellSize),
      0,
    );
    const manyDead = store.count > 1.25 * state.monitor.live;
    if (broods.length === 0 && !manyDead) return;
    await this.sort(broods);
    state.nextId += broods.reduce((sum, { points }) => sum + points.length / 3, 0);
  }

  private async sort(broods?: Parameters<Store['sort']>[0]): Promise<void> {
    await this.store.sort(broods, this.state.nextId);
    this.state.monitor.peaks[0] = new Int32Array(Float32Array.of(this.store.shape.side / 2).buffer)[0];
  }

  /** The step to take now. A scene that would need an absurd one is stopped. */
  private async chooseStep(frame: number, speed: number): Promise<number> {
    const { scene, state, special } = this;
    const seconds = state.next;
    // Material that is born in this frame or the next has had no say in the monitor yet.
    const horizon = this.secondsAt(frame + 1);
    const rates = scene.emitters.map(({ start }, index) =>
      start <= horizon ? special.restingRate(index, seconds) : 0,
    );
    const rate = Math.max(fromBits(state.monitor.peaks[1]), ...rates);
    const step = longestStep(scene, seconds, speed, rate);
    const substeps = 1 / (step * scene.fps);
    if (substeps <= MOST_SUBSTEPS_PER_FRAME) return this.options.fixedStep ?? step;
    if (longestStep(scene, seconds, speed, 0) > step)
      throw tooStiff(scene, frame, rates.indexOf(Math.max(...rates)), substeps);
    throw runaway(scene, frame, fastestEmitter(await this.reports()), speed * scene.cellSize);
  }

  /** Plans some substeps of one length, launches them all, and then learns how many the device admitted. */
  private async runBatch(frame: number): Promise<void> {
    const { state, store, compiled, special, fields } = this;
    const end = this.secondsAt(frame);
    const speed = Math.max(fromBits(state.monitor.speed), state.launchSpeed);
    const longest = await this.chooseStep(frame, speed);
    const room = (): number => store.shape.side - 1.001 - fromBits(state.monitor.peaks[0]);
    if (LIMITS.drift * speed * (state.next - state.time) > room()) await this.sort();
    const most = Math.min(
      MOST_SUBSTEPS_PER_BATCH,
      PARTICLE_STEPS_PER_BATCH / store.count,
      (2 * room()) / (speed * longest),
    );

    if (special.hasFluids && state.travelled >= CELLS_BETWEEN_COUNTS) {
      const { particlesPerCell } = this.scene;
      compiled.relieveCrowding.launch({
        ...store.arguments,
        ...fields,
        particlesPerCell,
        elapsed: state.time - state.counted,
      });
      Object.assign(state, { counted: state.time, travelled: 0 });
    }

    const times = [state.time, state.next];
    do {
      const time = times.at(-1)!;
      const goal = time < end ? end : this.secondsAt(frame + 1);
      const steps = store.count === 0 && time < end ? 1 : Math.ceil((goal - time) / longest - 1e-6);
      times.push(steps <= 1 ? goal : time + (goal - time) / steps);
    } while (times.at(-2)! < end && times.length - 2 < most);

    const shared = { ...store.arguments, ...fields };
    for (let at = 1; at < times.length - 1; at++) {
      await this.pacer.breathe();
      const time = times[at];
      const step = { advance: time - times[at - 1], time, dt: times[at + 1] - time };
      const args = {
        ...shared,
        step,
        dt: step.dt,
        world: special.worldAt(time, this.brush),
        first: at === 1,
        launchSpeed: state.launchSpeed,
      };
      if (special.sourcesVary) fields.sources.write(pack(special.sourceType, special.sourcesAt(time)));
      for (const kernel of [compiled.admit, compiled.transfer, compiled.updateGrid]) kernel.launch(args);
    }

    const [[control], [monitor]] = await Promise.all([
      this.read<{ substeps: number; particleSteps: number }>(fields.control),
      this.read<Monitor>(fields.monitor),
    ]);
    state.travelled += speed * (times[control.substeps] - state.time);
    Object.assign(state, { time: times[control.substeps], next: times[control.substeps + 1], monitor });
    this.stats.substeps += control.substeps;
    this.stats.particleSteps += control.particleSteps;
    this.stats.particles = monitor.live;
    if (![...monitor.peaks, monitor.speed].map(fromBits).every(Number.isFinite)) {
      throw notFinite(this.scene, frame, monitor.culprit > 0 ? monitor.culprit - 1 : undefined);
    }
  }

  private async read<T>(field: Field): Promise<T[]> {
    return unpack<T>(field.type, await field.read());
  }
}
