import { FrameCache } from '../../../src-engine/cache/memory';
import type { ParticleSource } from '../../../src-engine/cook/source';
import type { ProjectDocument } from '../../../src-engine/graph/document';
import type { Registry } from '../../../src-engine/graph/node';
import { Planner } from '../../../src-engine/graph/planner';
import type { Host } from '../../../src-engine/host';
import { Simulation } from '../../../src-engine/simulation';
import type { Device } from '../../../src-kernel';
import type { Brush, CookStatus, Listing, Overview, Pace, View, ViewRequest } from '../protocol';
import { Cooker } from './cooker';
import { LiveRun } from './live';
import { survey, type Survey } from './survey';
import { composeView, type FrameInView } from './view';

const cacheBytes = 1.5 * 2 ** 30;

/** A slip of a slider can ask for a hundred million particles. Above this, a solver waits to be told. */
const mostParticlesUnasked = 2_000_000;

/** The engine as the page sees it: documents go in, and views of them come out. */
export class Session {
  private readonly host: Host;
  private readonly planner: Planner;
  private readonly memory = new FrameCache(cacheBytes);
  private readonly cooker: Cooker;
  private surveyed?: Survey;
  private device?: Device;
  private pace: Pace = { frame: 0, ahead: false };
  private live?: LiveRun;
  private revision = 0;
  private mostParticles = mostParticlesUnasked;

  constructor(
    registry: Registry,
    host: Host,
    private readonly listener: (status: CookStatus) => void,
  ) {
    this.host = { ...host, openDevice: async () => (this.device = await host.openDevice()) };
    this.planner = new Planner(registry, this.host);
    this.cooker = new Cooker(this.host, this.memory, () => this.report());
  }

  async update(project: ProjectDocument, folder: string): Promise<Overview> {
    this.surveyed = survey(project, await this.planner.plan(project, folder));
    this.steer();
    return this.surveyed.overview;
  }

  setPace(pace: Pace): void {
    this.pace = pace;
    this.steer();
  }

  setBrush(brush: Brush | undefined): void {
    if (this.live) this.live.brush = brush;
  }

  /** Lets the solver that waits be cooked, and later ones of about its size. */
  cookAnyway(): void {
    this.mostParticles =
      1.5 * Math.max(...this.sources.map((source) => this.sizeOf(source)), mostParticlesUnasked);
    this.steer();
  }

  /** Simulates again from the first frame. */
  reset(): void {
    this.cooker.reset();
    this.live?.stop();
    this.live = undefined;
    this.steer();
  }

  view(request: ViewRequest): View | undefined {
    const { surveyed, live } = this;
    if (!surveyed) return undefined;
    let complete = true;
    const frames = this.sources.flatMap((source): FrameInView[] => {
      const { particles, settled } = live
        ? {
            particles: source.hash === live.source.hash ? live.particles : undefined,
            settled: !!live.particles,
          }
        : this.cooker.nearest(source, request.frame);
      complete &&= settled;
      return particles ? [{ node: source.node, run: live?.id ?? source.hash, particles }] : [];
    });
    const frame = live?.particles?.frame ?? request.frame;
    return {
      ...composeView(surveyed, { ...request, frame }, frames),
      frame,
      complete,
      revision: this.revision,
    };
  }

  /** The kernels of a displayed solver, as they were specialised to the graph. */
  async listings(node: string): Promise<Listing[]> {
    const scene = this.affordable.find((source) => source.node === node)?.scene;
    if (!scene) return [];
    const simulation = await Simulation.create(scene, await this.host.openDevice());
    try {
      return simulation.kernels.map((kernel) => ({ name: kernel.name, ...kernel.listing() }));
    } finally {
      simulation.dispose();
    }
  }

  private get sources(): readonly ParticleSource[] {
    return this.surveyed?.display.sources ?? [];
  }

  private get affordable(): readonly ParticleSource[] {
    return this.sources.filter((source) => this.sizeOf(source) <= this.mostParticles);
  }

  private sizeOf({ node }: ParticleSource): number {
    return this.surveyed?.overview.estimates.get(node)?.particles ?? 0;
  }

  private steer(): void {
    if (!this.surveyed) return;
    const source = this.pace.live && this.affordable.find((candidate) => candidate.scene !== undefined);
    if (this.live?.source.hash !== source?.hash) {
      this.live?.stop();
      this.live = source && new LiveRun(source, this.host, () => this.report());
    }
    if (this.live) this.live.paused = this.pace.live === 'paused';
    // Frames before the start are asked for while an edit of the timeline is on its way.
    const { start, end } = this.surveyed.plan.timeline;
    this.cooker.follow(this.surveyed.plan, this.affordable, {
      ...this.pace,
      frame: Math.min(Math.max(this.pace.frame, start), end),
    });
    this.report();
  }

  private report(): void {
    const { device, live, affordable } = this;
    const status = this.cooker.status();
    this.listener({
      ...status,
      revision: ++this.revision,
      waiting: this.sources.find((source) => !affordable.includes(source))?.node,
      failures: live?.failure ? [live.failure] : status.failures,
      speed: live?.speed ?? status.speed,
      cacheBytes: this.memory.bytes,
      device: device && {
        backend: device.backend,
        description: device.description,
        compilations: device.compilations,
        allocatedBytes: device.allocatedBytes,
      },
    });
  }
}
