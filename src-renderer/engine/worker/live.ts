import type { ParticleSource } from '../../../src-engine/cook/source';
import type { Problem } from '../../../src-engine/graph/plan';
import type { Host } from '../../../src-engine/host';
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
  paused = false;
  private readonly cancel = new AbortController();

  constructor(
    readonly source: ParticleSource & { readonly scene: Scene },
    host: Host,
    private readonly changed: () => void,
  ) {
    this.run(host).catch((error: unknown) => {
      this.failure = problemOf(error, source.node);
      changed();
    });
  }

  stop(): void {
    this.cancel.abort();
  }

  private async run(host: Host): Promise<void> {
    const { signal } = this.cancel;
    const simulation = await Simulation.create(this.source.scene, await host.openDevice());
    const period = 1000 / this.source.scene.fps;
    try {
      for (let due = performance.now(); !signal.aborted; due = Math.max(due + period, performance.now())) {
        this.particles = await simulation.snapshot();
        this.changed();
        await breathe(due - performance.now());
        while (this.paused && !signal.aborted) await breathe(50);
        const before = { ...simulation.stats };
        simulation.setBrush(this.brush);
        await simulation.advance(signal);
        this.speed = speedSince(before, simulation.stats);
      }
    } finally {
      simulation.dispose();
    }
  }
}
