import { FrameCache } from '../../../src-engine/cache/memory';
import { isRecorded, type ParticleSource } from '../../../src-engine/cook/source';
import { RunError } from '../../../src-engine/errors';
import type { Controls } from '../../../src-engine/fields/network';
import { FieldRun } from '../../../src-engine/fields/run';
import { secondsAt, type ProjectDocument } from '../../../src-engine/graph/document';
import type { Registry } from '../../../src-engine/graph/node';
import { Planner } from '../../../src-engine/graph/planner';
import type { Host } from '../../../src-engine/host';
import { startProfiling } from '../../../src-engine/profile';
import { Simulation } from '../../../src-engine/simulation';
import type { Device } from '../../../src-kernel';
import type { Brush, CookStatus, Listing, Overview, Pace, View, ViewRequest } from '../protocol';
import { Cooker } from './cooker';
import { LiveRun } from './live';
import { Skins } from './skins';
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
  private readonly skins: Skins;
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
    this.skins = new Skins(this.host);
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

  setControls(controls: Controls): void {
    if (this.live) this.live.controls = controls;
  }

  /** A recording starts from the first frame, because a cached one runs nothing. */
  async setProfiling(on: boolean): Promise<void> {
    const device = await this.host.openDevice();
    device.profiler = undefined;
    if (!on) return this.report();
    startProfiling(device);
    this.reset();
  }

  /** Lets the solver that waits be cooked, and later ones of about its size. */
  cookAnyway(): void {
    this.mostParticles =
      1.5 * Math.max(...this.sources.map((source) => this.sizeOf(source)), mostParticlesUnasked);
    this.steer();
  }

  /** Ends the cook or the live run in hand. The frames so far are kept. */
  stop(): void {
    const reason = new RunError('Cooking was stopped. An edit, or Time > Reset Simulation, starts it again.');
    this.cooker.stop(reason);
    this.live?.stop(reason);
    this.report();
  }

  /** Simulates again from the first frame. */
  reset(): void {
    this.cooker.reset();
    this.skins.clear();
    this.live?.stop();
    this.live = undefined;
    this.steer();
  }

  async view(request: ViewRequest): Promise<View | undefined> {
    const { surveyed, live, revision } = this;
    if (!surveyed) return undefined;
    const frame = live?.particles?.frame ?? request.frame;
    const frames: FrameInView[] = [];
    let complete = true;
    for (const source of surveyed.display.sources) {
      const { node, hash, surfacing } = source;
      const { particles, settled } = live
        ? { particles: hash === live.source.hash ? live.particles : undefined, settled: !!live.particles }
        : this.cooker.nearest(source, frame);
      complete &&= settled;
      if (!particles) continue;
      // Meshing would slow a live run, and a cook on its way to the playhead.
      const wanted = request.surfaces && !live ? surfacing : undefined;
      if (wanted && settled && !this.skins.failureOf(wanted)) {
        await this.skins.make(wanted, particles, secondsAt(surveyed.plan.timeline, particles.frame));
        if (this.skins.failureOf(wanted)) this.report();
      }
      const surfaces = wanted && this.skins.known(wanted, particles);
      frames.push({ node, run: live?.id ?? (surfaces ? wanted.hash : hash), particles, surfaces });
    }
    return { ...composeView(surveyed, { ...request, frame }, frames), frame, complete, revision };
  }

  /** The kernels of a node of fields or of a displayed solver, as they were specialised to the graph. */
  async listings(node: string): Promise<Listing[]> {
    const planned = this.surveyed?.plan.nodes.get(node)?.value;
    if (planned && 'fields' in planned && planned.fields) {
      const run = new FieldRun(planned, await this.host.openDevice());
      return run.listings(planned.node).finally(() => run.dispose());
    }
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
    const source =
      this.pace.live &&
      this.affordable.find((candidate): candidate is LiveRun['source'] => !isRecorded(candidate));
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
    const unmeshed = this.sources.flatMap(
      ({ surfacing }) => (surfacing && this.skins.failureOf(surfacing)) ?? [],
    );
    this.listener({
      ...status,
      revision: ++this.revision,
      waiting: this.sources.find((source) => !affordable.includes(source))?.node,
      failures: live?.failure ? [live.failure] : [...status.failures, ...unmeshed],
      speed: live?.speed ?? status.speed,
      profile: device?.profiler?.rows(),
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
