import { despiteLoss } from '../../../src-engine/cook/recovery';
import type { FieldSource, ParticleSource } from '../../../src-engine/cook/source';
import { idleControls } from '../../../src-engine/fields/network';
import { FieldRun } from '../../../src-engine/fields/run';
import type { Problem } from '../../../src-engine/graph/plan';
import type { Host } from '../../../src-engine/host';
import { profiled } from '../../../src-engine/profile';
import { Simulation } from '../../../src-engine/simulation';
import type { ParticleFrame } from '../../../src-engine/simulation/frame';
import type { Scene } from '../../../src-engine/simulation/scene';
import type { Brush, Speed } from '../protocol';
import { breathe, problemOf, speedSince } from './progress';

/** A simulation with no last frame, which the mouse can stir. It runs no faster than real time. */
export class LiveRun {
  /** Tells this run's frames from those of another run of the same source. */
  readonly id = crypto.randomUUID();
  particles?: ParticleFrame;
  speed?: Speed;
  failure?: Problem;
  brush?: Brush;
  controls = idleControls;
  paused = false;
  private readonly cancel = new AbortController();

  constructor(
    readonly source: FieldSource | (ParticleSource & { readonly scene: Scene }),
    host: Host,
    private readonly changed: () => void,
  ) {
    despiteLoss(host, () =>
      source.fields ? this.runFields(source, host) : this.run(source.scene, host),
    ).catch((error: unknown) => {
      this.failure ??= problemOf(error, source.node);
      changed();
    });
  }

  /** A `reason` is shown as its failure. */
  stop(reason?: Error): void {
    if (reason) this.failure ??= problemOf(reason, this.source.node);
    this.cancel.abort();
  }

  /** Yields when each frame is due, until the run is stopped. */
  private async *beats(fps: number): AsyncGenerator<void> {
    const { signal } = this.cancel;
    for (let due = performance.now(); ; due = Math.max(due + 1000 / fps, performance.now())) {
      this.changed();
      await breathe(due - performance.now());
      while (this.paused && !signal.aborted) await breathe(50);
      if (signal.aborted) return;
      yield;
    }
  }

  private async runFields(source: FieldSource, host: Host): Promise<void> {
    const run = new FieldRun(source, await host.openDevice());
    const read = (frame: number): Promise<ParticleFrame> =>
      run.read(frame, undefined, () => this.cancel.signal.throwIfAborted());
    try {
      this.particles = await read(source.fields.startFrame);
      for (const beats = this.beats(source.fields.fps); !(await beats.next()).done;) {
        run.controls = this.controls;
        this.particles = await read(this.particles.frame + 1);
      }
    } finally {
      await run.dispose();
    }
  }

  private async run(scene: Scene, host: Host): Promise<void> {
    const device = await host.openDevice();
    const simulation = await Simulation.create(scene, device);
    try {
      this.particles = await simulation.snapshot();
      for (const beats = this.beats(scene.fps); !(await beats.next()).done;) {
        const before = { ...simulation.stats };
        simulation.setBrush(this.brush);
        await profiled(device, this.source.node, () => simulation.advance(this.cancel.signal));
        this.speed = speedSince(before, simulation.stats);
        this.particles = await simulation.snapshot();
      }
    } finally {
      simulation.dispose();
    }
  }
}
