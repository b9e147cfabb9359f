import type { Device } from '../../src-kernel';
import type { FrameCache } from '../cache/memory';
import { InputError } from '../errors';
import { secondsAt } from '../graph/document';
import type { Plan } from '../graph/plan';
import type { Host } from '../host';
import { profiled } from '../profile';
import { estimate } from '../simulation';
import type { ParticleFrame } from '../simulation/frame';
import { Surfacer } from '../surface/surfacer';
import type { Refinement } from '../trace/picture';
import type { Output } from './output';
import { Pace } from './pace';
import { FrameReader } from './reader';
import { despiteLoss, lastingMaker } from './recovery';
import type { ParticleSource } from './source';
import { filesOf, findTargets, frameRange, type FrameRange, type TargetOptions } from './targets';
import { totalWork, type Work } from './work';
import { OutputWriter } from './writer';

export interface CookProgress {
  readonly wedge?: number;
  /** The frame just reached. It is before the range while the solver catches up with it. */
  readonly frame: number;
  /** Frames of the range. */
  readonly done: number;
  readonly total: number;
  readonly particles: number;
  readonly secondsLeft?: number;
}

export interface CookOptions extends TargetOptions {
  readonly memory?: FrameCache;
  /** By default, every frame of every output. */
  readonly wants?: (output: Output, frame: number) => boolean;
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: CookProgress) => void;
  /** For a picture that is refined bit by bit. */
  readonly onRefine?: (refinement: Refinement & { readonly node: string; readonly frame: number }) => void;
  /** For trouble that does not stop the run, such as a cache that cannot be written. */
  readonly onWarning?: (message: string) => void;
}

export interface CookSummary extends Work {
  readonly backend: Device['backend'];
  readonly frames: number;
  /** At the last frame. */
  readonly particles: number;
  /** The paths of all files written. */
  readonly outputs: readonly string[];
  /** What to open for each output: a video, an index, or a file for each frame. */
  readonly written: readonly {
    node: string;
    wedge?: number;
    /** For a contact sheet, the frames that it shows. */
    sheet?: FrameRange;
    video: boolean;
    paths: readonly string[];
  }[];
}

/**
 * Writes a plan's outputs. The app and the command line both come here, so their files are equal.
 * On a failure or an abort (which rejects with the signal's reason) finished files stay, and no other appears.
 */
export async function cook(plan: Plan, host: Host, options: CookOptions = {}): Promise<CookSummary> {
  const { timeline, folder } = plan;
  const { memory, wants = () => true, signal, onProgress, onRefine, onWarning } = options;
  const [first, last] = frameRange(plan, options);
  const targets = await findTargets(plan, host, options);
  if (targets.length === 0)
    throw new InputError('There is nothing to write. Add a render or an export-ply node.');
  const scenes = new Set(targets.flatMap(({ output }) => output.sources.map(({ scene }) => scene)));
  // An impossible scene is refused here, before a device is opened or a file is touched.
  for (const scene of scenes) if (scene) estimate(scene, last);
  let device = await host.openDevice();

  const total = last - first + 1;
  const pace = new Pace(last);
  let particles = 0;
  const report = (frame: number): void => {
    const secondsLeft = pace.secondsLeft(frame, performance.now());
    onProgress?.({ frame, done: Math.max(0, frame - first + 1), total, particles, secondsLeft });
  };
  const onFrame = (frame: number): void => void (frame < first && report(frame));

  const stored = (): Promise<unknown> => Promise.all(writers.map((writer) => writer.stored()));
  const readers = new Map<string, FrameReader>();
  const read = (source: ParticleSource, frame: number): Promise<ParticleFrame> => {
    const reader =
      readers.get(source.hash) ?? new FrameReader(source, { host, folder, memory, onWarning, stored });
    readers.set(source.hash, reader);
    return reader.read(frame, { signal, onFrame });
  };
  const writers = targets.map(({ output, ...target }) => {
    const lasting: Output = { ...output, open: (context) => lastingMaker(output, context) };
    return new OutputWriter({ ...target, output: lasting }, host);
  });
  // A function of its own, because a loop's variables would keep one frame in memory while the next is made.
  async function cookFrame(frame: number): Promise<void> {
    const frames: Record<string, ParticleFrame> = {};
    const due = writers.filter((_, i) => wants(targets[i].output, frame));
    for (const source of due.flatMap(({ target }) => target.output.sources))
      frames[source.hash] ??= await read(source, frame);
    device = await host.openDevice();
    const seconds = secondsAt(timeline, frame);
    const surfaced: Record<string, ParticleFrame> = {};
    for (const writer of due) {
      const given: ParticleFrame[] = [];
      for (const { hash, surfacing } of writer.target.output.sources) {
        signal?.throwIfAborted();
        if (surfacing)
          surfaced[surfacing.hash] ??= await despiteLoss(host, (alive) =>
            profiled(alive, surfacing.node, () =>
              new Surfacer(alive).apply(frames[hash], surfacing, seconds),
            ),
          );
        given.push(surfacing ? surfaced[surfacing.hash] : frames[hash]);
      }
      signal?.throwIfAborted();
      const { node } = writer.target.output;
      const refined = onRefine && ((refinement: Refinement) => onRefine({ ...refinement, node, frame }));
      await profiled(device, node, () =>
        writer.add(frame - first, given, seconds, { signal, onRefine: refined }),
      );
    }
    particles = Object.values(frames).reduce((sum, { count }) => sum + count, 0);
    report(frame);
  }
  try {
    for (const writer of writers) await writer.open({ openDevice: () => host.openDevice(), timeline, read });
    for (let frame = first; frame <= last; frame++) await cookFrame(frame);
    for (const writer of writers) await writer.finish();
    for (const reader of readers.values()) await reader.checkpoint();
  } catch (error) {
    signal?.throwIfAborted();
    throw error;
  } finally {
    await Promise.all([
      ...writers.map((writer) => writer.close()),
      ...[...readers.values()].map((reader) => reader.dispose()),
    ]);
  }
  return {
    backend: device.backend,
    frames: total,
    particles,
    ...totalWork([...readers.values()].map((reader) => reader.stats)),
    outputs: targets.flatMap(filesOf),
    written: targets.map(({ output, paths, index }) => ({
      node: output.node,
      video: !!output.video,
      paths: index ? [index] : paths,
    })),
  };
}
