import { resolve } from 'pathe';
import type { Device } from '../../src-kernel';
import type { FrameCache } from '../cache/memory';
import { messageOf } from '../errors';
import { FieldRun } from '../fields/run';
import { refusal } from '../graph/planner';
import type { Host } from '../host';
import type { ParticleFrame } from '../simulation/frame';
import { takingTurns } from '../turns';
import { despiteLoss } from './recovery';
import { SolverRun } from './solver-run';
import { isRecorded, type FieldSource, type ParticleSource, type RecordedSource } from './source';
import { totalWork, type Work } from './work';

export interface ReaderContext {
  readonly host: Host;
  /** The project's. */
  readonly folder: string;
  readonly memory?: FrameCache;
  /** Resolves when the frames read so far have been written, and so are no longer needed. */
  readonly stored?: () => Promise<unknown>;
  readonly onWarning?: (message: string) => void;
}

export interface ReadOptions {
  readonly signal?: AbortSignal;
  /** Called for each frame that is simulated on the way, the one asked for included. */
  readonly onFrame?: (frame: number) => void;
}

/** Gives any frame of a source: from memory, else from disk, else by working it out, on whichever device is alive. */
export class FrameReader {
  private solver?: SolverRun;
  private fields?: { readonly run: FieldRun; readonly device: Device };
  private readonly inTurn = takingTurns();
  private readonly disposal = new AbortController();

  constructor(
    private readonly source: ParticleSource,
    private readonly context: ReaderContext,
  ) {}

  get stats(): Work {
    return this.solver?.stats ?? totalWork([]);
  }

  /** A frame in memory comes at once; other calls take turns. The reader outlives an abort or a failure. */
  async read(frame: number, options: ReadOptions = {}): Promise<ParticleFrame> {
    return this.context.memory?.get(this.source.hash, frame) ?? this.inTurn(() => this.fetch(frame, options));
  }

  /** Keeps the present state on disk, so that a later run can go on from it. */
  checkpoint(): Promise<void> {
    return this.inTurn(async () => this.solver?.checkpoint());
  }

  /** Stops a read that is under way. Resolves when the solver's memory is free and the cache is written. */
  dispose(): Promise<void> {
    this.disposal.abort();
    return this.inTurn(async () => {
      await this.fields?.run.dispose();
      await this.solver?.dispose();
    });
  }

  private async fetch(frame: number, { signal, onFrame }: ReadOptions): Promise<ParticleFrame> {
    const { source, context } = this;
    const signals = [signal, this.disposal.signal];
    const checkStop = (): void => signals.forEach((one) => one?.throwIfAborted());
    checkStop();
    if (isRecorded(source)) return this.load(source, frame);
    // AbortSignal.any would do, but Node 20 keeps every signal made that way alive.
    const either = new AbortController();
    const stop = (): void => either.abort();
    const options = { signal: either.signal, onFrame };
    for (const one of signals) one?.addEventListener('abort', stop);
    try {
      return await despiteLoss(context.host, (device) =>
        source.fields
          ? this.compute(source, frame, device, options)
          : (this.solver ??= new SolverRun(source, context)).read(frame, device, options),
      );
    } catch (error) {
      checkStop();
      throw error;
    } finally {
      for (const one of signals) one?.removeEventListener('abort', stop);
    }
  }

  /** Fields have no checkpoints: on a new device they start from the first frame. */
  private async compute(
    source: FieldSource,
    frame: number,
    device: Device,
    options: ReadOptions,
  ): Promise<ParticleFrame> {
    if (this.fields?.device !== device) this.fields = { run: new FieldRun(source, device), device };
    const computed = await this.fields.run.read(frame, options.onFrame, () =>
      options.signal?.throwIfAborted(),
    );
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
}
