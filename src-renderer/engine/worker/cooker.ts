import type { FrameCache } from '../../../src-engine/cache/memory';
import { FrameReader } from '../../../src-engine/cook/reader';
import { isRecorded, type ParticleSource } from '../../../src-engine/cook/source';
import { carries } from '../../../src-engine/fields/network';
import type { Plan, Problem } from '../../../src-engine/graph/plan';
import type { Host } from '../../../src-engine/host';
import type { ParticleFrame } from '../../../src-engine/simulation/frame';
import type { CookStatus, Pace, Speed } from '../protocol';
import { breathe, problemOf, runsOf, speedSince } from './progress';

/** In milliseconds. */
const longestWaitForPage = 60;

interface Job {
  source: ParticleSource;
  readonly reader: FrameReader;
  /** Every frame up to this one has been in memory. Some may have been dropped since. */
  reached: number;
  /** Recorded frames are never cached, nor is one that is larger than the cache. */
  latest?: ParticleFrame;
  failure?: Problem;
}

/** Fills the frame cache for the displayed sources: the playhead's frame first, then those ahead. */
export class Cooker {
  /** By hash, so an edit keeps every job that it does not touch. */
  private readonly jobs = new Map<string, Job>();
  /** The hashes that were reset, and so must not come back from the disk. */
  private readonly distrusted = new Set<string>();
  private plan?: Plan;
  private pace: Pace = { frame: 0, ahead: false };
  private active?: { job: Job; frame: number };
  private cancel = new AbortController();
  private running = false;
  private speed?: Speed;
  private looked?: () => void;

  constructor(
    private readonly host: Host,
    private readonly memory: FrameCache,
    private readonly changed: () => void,
  ) {}

  follow(plan: Plan, sources: readonly ParticleSource[], pace: Pace): void {
    this.plan = plan;
    // A recorded frame that is missing says nothing of the others.
    if (pace.frame !== this.pace.frame)
      for (const job of this.jobs.values()) if (isRecorded(job.source)) job.failure = undefined;
    this.pace = pace;
    for (const hash of this.jobs.keys()) if (!sources.some((source) => source.hash === hash)) this.drop(hash);
    for (const source of sources) {
      const job = this.jobs.get(source.hash);
      // Its message names nodes that may have been renamed, and an edit is a fair time to try again.
      if (job?.failure && job.source !== source) this.drop(source.hash);
      else if (job) job.source = source;
      if (!this.jobs.has(source.hash)) this.jobs.set(source.hash, this.jobFor(source, plan));
    }
    // A surface is meshed from exact frames, and a picture gains nothing by rounding.
    const viewed = sources.filter(({ scene }) => scene);
    const meshed = new Set(sources.filter(({ surfacing }) => surfacing).map(({ hash }) => hash));
    this.memory.onlyViewed = new Set(viewed.map(({ hash }) => hash).filter((hash) => !meshed.has(hash)));
    void this.run();
  }

  /** Forgets what has been cooked. The next `follow` starts from the first frame. */
  reset(): void {
    for (const hash of this.jobs.keys()) {
      this.distrusted.add(hash);
      this.drop(hash);
    }
    this.memory.clear();
  }

  /** Fails every job that has frames to cook, so that it waits for an edit or a reset. */
  stop(reason: Error): void {
    for (const job of this.jobs.values()) {
      if (job === this.active?.job || this.frameWanted(job, this.plan!.timeline.end) !== undefined)
        job.failure ??= problemOf(reason, job.source.node);
    }
    this.cancel.abort(reason);
  }

  /** The frame asked for, or else the latest before it. It is `settled` if no better one will come. */
  nearest({ hash }: ParticleSource, frame: number): { particles?: ParticleFrame; settled: boolean } {
    this.looked?.();
    const job = this.jobs.get(hash);
    if (job?.latest && (job.latest.frame === frame || isRecorded(job.source))) {
      return { particles: job.latest, settled: job.latest.frame === frame || job.failure !== undefined };
    }
    const best = this.memory.frames(hash).reduce((a, b) => (b <= frame && b > a ? b : a), -Infinity);
    return {
      particles: this.memory.view(hash, best),
      settled: best === frame || !job || job.failure !== undefined,
    };
  }

  status(): Pick<CookStatus, 'cached' | 'cooking' | 'failures' | 'speed'> {
    const [first = [], ...others] = [...this.jobs.values()]
      .filter(({ source }) => !isRecorded(source))
      .map(({ source }) => new Set(this.memory.frames(source.hash)));
    return {
      cached: runsOf([...first].filter((frame) => others.every((frames) => frames.has(frame)))),
      cooking: this.active && { node: this.active.job.source.node, frame: this.active.frame },
      failures: [...this.jobs.values()].flatMap(({ failure }) => failure ?? []),
      speed: this.speed,
    };
  }

  private jobFor(source: ParticleSource, { folder, timeline }: Plan): Job {
    const host = this.distrusted.has(source.hash) ? { ...this.host, cache: undefined } : this.host;
    const reader = new FrameReader(source, { host, folder, memory: this.memory });
    return { source, reader, reached: timeline.start - 1 };
  }

  /** Stops the job's cook in mid-frame. */
  private drop(hash: string): void {
    void this.jobs.get(hash)!.reader.dispose();
    this.jobs.delete(hash);
  }

  private frameWanted(job: Job, end: number): number | undefined {
    const { frame: playhead, ahead, live } = this.pace;
    if (job.failure || live) return undefined;
    const shown = job.latest?.frame === playhead;
    if (isRecorded(job.source)) return shown ? undefined : playhead;
    const cached = new Set(this.memory.frames(job.source.hash));
    while (cached.has(job.reached + 1)) job.reached++;
    // Fields with no solver need no earlier frame.
    if (!shown && !cached.has(playhead) && job.source.fields && !carries(job.source.fields)) return playhead;
    // A simulation goes a frame at a time, so that each is shown on the way to the playhead.
    if (!shown && !cached.has(playhead)) return Math.min(playhead, job.reached + 1);
    return ahead && job.reached < end ? job.reached + 1 : undefined;
  }

  private next(): Cooker['active'] {
    const wanted = [...this.jobs.values()].flatMap((job) => {
      const frame = this.frameWanted(job, this.plan!.timeline.end);
      return frame === undefined ? [] : [{ job, frame }];
    });
    return wanted.sort((a, b) => a.frame - b.frame)[0];
  }

  private async cook(job: Job, frame: number): Promise<void> {
    const before = job.reader.stats;
    try {
      job.latest = await job.reader.read(frame, { signal: this.cancel.signal });
      if (frame === job.reached + 1) job.reached = frame;
      this.speed = speedSince(before, job.reader.stats) ?? this.speed;
    } catch (error) {
      job.failure = problemOf(error, job.source.node);
    }
  }

  /** Kernels hold this thread, so a page that waits for the frame just cooked gets it before the next is begun. */
  private letPageLook({ latest }: Job): Promise<unknown> {
    if (!latest || latest.frame > this.pace.frame) return breathe();
    return Promise.race([
      breathe(longestWaitForPage),
      new Promise<void>((resume) => (this.looked = resume)),
    ]).then(() => breathe());
  }

  private async run(): Promise<void> {
    if (this.running) return;
    this.running = true;
    while ((this.active = this.next())) {
      const { job, frame } = this.active;
      this.cancel = new AbortController();
      this.changed();
      await this.letPageLook(job);
      await this.cook(job, frame);
    }
    this.running = false;
    this.changed();
  }
}
