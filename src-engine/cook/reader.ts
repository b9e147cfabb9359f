import { resolve } from 'pathe';
import type { Kernel } from '../../src-kernel';
import { DiskCache } from '../cache/disk';
import type { FrameCache } from '../cache/memory';
import { messageOf } from '../errors';
import { FieldRun } from '../fields/run';
import { refusal } from '../graph/planner';
import type { Host } from '../host';
import { profiled } from '../profile';
import { Simulation } from '../simulation';
import type { ParticleFrame } from '../simulation/frame';
import type { Scene } from '../simulation/scene';
import type { FieldSource, ParticleSource, RecordedSource } from './source';

/** A checkpoint is several frames in size, so one is kept this often, or sooner when frames are slow. */
const CHECKPOINT_FRAMES = 10;
const CHECKPOINT_MILLISECONDS = 20_000;

export interface ReaderContext {
  readonly host: Host;
  /** The project's. */
  readonly folder: string;
  readonly memory?: FrameCache;
  readonly onWarning?: (message: string) => void;
}

export interface ReadOptions {
  readonly signal?: AbortSignal;
  /** Called for each frame that is simulated on the way, the one asked for included. */
  readonly onFrame?: (frame: number) => void;
}

/** The solver's work, not counting frames that came from a cache. */
export interface Work {
  readonly substeps: number;
  readonly particleSteps: number;
  readonly simulateSeconds: number;
}

export function totalWork(parts: readonly Work[]): Work {
  const sum = (key: keyof Work): number => parts.reduce((total, part) => total + part[key], 0);
  return {
    substeps: sum('substeps'),
    particleSteps: sum('particleSteps'),
    simulateSeconds: sum('simulateSeconds'),
  };
}

/** Gives any frame of a source: from memory, else from disk, else by simulating from the nearest known state. */
export class FrameReader {
  /** The solver's, once a frame has been simulated. */
  kernels: readonly Kernel[] = [];
  private simulation?: Simulation;
  private fieldRun?: FieldRun;
  private disk?: DiskCache;
  private checkpointed = { frame: 0, time: 0 };
  private earlierWork = totalWork([]);
  private queue: Promise<unknown> = Promise.resolve();
  private readonly disposal = new AbortController();

  constructor(
    private readonly source: ParticleSource,
    private readonly context: ReaderContext,
  ) {}

  get stats(): Work {
    return totalWork(this.simulation ? [this.earlierWork, this.simulation.stats] : [this.earlierWork]);
  }

  /** A frame in memory comes at once; other calls take turns. The reader outlives an abort or a failure. */
  async read(frame: number, options: ReadOptions = {}): Promise<ParticleFrame> {
    return this.context.memory?.get(this.source.hash, frame) ?? this.inTurn(() => this.fetch(frame, options));
  }

  /** Keeps the present state on disk, so that a later run can go on from it. */
  checkpoint(): Promise<void> {
    return this.inTurn(() => this.keepCheckpoint());
  }

  /** Stops a read that is under way. Resolves when the solver's memory is free and the cache is written. */
  dispose(): Promise<void> {
    this.disposal.abort();
    return this.inTurn(async () => {
      this.dropSimulation();
      await this.fieldRun?.dispose();
      await this.disk?.flush();
    });
  }

  private inTurn<T>(task: () => Promise<T>): Promise<T> {
    const result = this.queue.then(task);
    this.queue = result.catch(() => undefined);
    return result;
  }

  private async fetch(frame: number, options: ReadOptions): Promise<ParticleFrame> {
    const { source } = this;
    const { host, memory, onWarning } = this.context;
    this.checkStop(options);
    if (source.fields) return this.compute(source, frame, options);
    if (!source.scene) return this.load(source, frame);
    if (host.cache)
      this.disk ??= await DiskCache.open(host.cache, source.hash, await host.openDevice(), onWarning);
    const cached = memory?.get(source.hash, frame) ?? (await this.disk?.frame(frame));
    if (!cached) return this.simulate(source.scene, frame, options);
    memory?.set(source.hash, cached);
    return cached;
  }

  private async compute(source: FieldSource, frame: number, options: ReadOptions): Promise<ParticleFrame> {
    this.fieldRun ??= new FieldRun(source, await this.context.host.openDevice());
    const computed = await this.fieldRun.read(frame, async (reached) => {
      options.onFrame?.(reached);
      // Kernels on the CPU never leave this thread, so an abort could not otherwise get in.
      await new Promise<void>((resume) => setTimeout(resume, 0));
      this.checkStop(options);
    });
    this.context.memory?.set(source.hash, computed);
    return computed;
  }

  /** Not cached: the source's hash does not cover these files, which may be exported again at any time. */
  private async load(source: RecordedSource, frame: number): Promise<ParticleFrame> {
    const { host, folder } = this.context;
    try {
      return source.decode(await host.readFile(resolve(folder, source.pathAt(frame))), frame);
    } catch (error) {
      throw refusal([{ node: source.node, message: `frame ${frame}: ${messageOf(error)}` }]);
    }
  }

  private checkStop({ signal }: ReadOptions): void {
    signal?.throwIfAborted();
    this.disposal.signal.throwIfAborted();
  }

  private async simulate(scene: Scene, frame: number, options: ReadOptions): Promise<ParticleFrame> {
    if (!Number.isInteger(frame) || frame < scene.startFrame)
      throw new RangeError(`There is no frame ${frame}.`);
    const before = this.simulation;
    const simulation = await this.nearestState(scene, frame);
    if (simulation !== before && simulation.frame < frame) await this.pass(simulation, options);
    while (simulation.frame < frame) {
      await this.advance(simulation, options);
      if (simulation.frame < frame) await this.pass(simulation, options);
    }
    const particles = await this.keep(simulation);
    options.onFrame?.(frame);
    return particles;
  }

  private async nearestState(scene: Scene, frame: number): Promise<Simulation> {
    if (this.simulation && this.simulation.frame > frame) this.dropSimulation();
    const reached = this.simulation?.frame ?? -Infinity;
    const checkpoint = reached < frame - 1 ? await this.disk?.checkpoint(reached, frame) : undefined;
    if (this.simulation && !checkpoint) return this.simulation;
    this.dropSimulation();
    this.simulation = await Simulation.create(scene, await this.context.host.openDevice(), checkpoint);
    this.kernels = this.simulation.kernels;
    this.checkpointed = { frame: this.simulation.frame, time: performance.now() };
    return this.simulation;
  }

  private async advance(simulation: Simulation, options: ReadOptions): Promise<void> {
    this.checkStop(options);
    // AbortSignal.any would do, but Node 20 keeps every signal made that way alive.
    const either = new AbortController();
    const signals = [options.signal, this.disposal.signal];
    const stop = (): void => either.abort();
    for (const signal of signals) signal?.addEventListener('abort', stop);
    try {
      const device = await this.context.host.openDevice();
      await profiled(device, this.source.node, () => simulation.advance(either.signal));
    } catch (error) {
      this.dropSimulation();
      this.checkStop(options);
      throw error;
    } finally {
      for (const signal of signals) signal?.removeEventListener('abort', stop);
    }
  }

  /** A frame on the way to another is read back only if there is somewhere to keep it. */
  private async pass(simulation: Simulation, options: ReadOptions): Promise<void> {
    if (this.context.memory || this.disk) await this.keep(simulation);
    options.onFrame?.(simulation.frame);
  }

  private async keep(simulation: Simulation): Promise<ParticleFrame> {
    const particles = await simulation.snapshot();
    this.context.memory?.set(this.source.hash, particles);
    await this.disk?.keepFrame(particles);
    const { frame, time } = this.checkpointed;
    if (simulation.frame - frame >= CHECKPOINT_FRAMES || performance.now() - time > CHECKPOINT_MILLISECONDS) {
      await this.keepCheckpoint();
    }
    return particles;
  }

  private async keepCheckpoint(): Promise<void> {
    const { simulation } = this;
    if (!simulation || simulation.frame === this.checkpointed.frame) return;
    await this.disk?.keepCheckpoint(simulation.frame, () => simulation.checkpoint());
    this.checkpointed = { frame: simulation.frame, time: performance.now() };
  }

  private dropSimulation(): void {
    this.earlierWork = this.stats;
    this.simulation?.dispose();
    this.simulation = undefined;
  }
}
