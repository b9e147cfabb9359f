import { FrameCache } from '../../../src-engine/cache/memory';
import { FrameReader } from '../../../src-engine/cook/reader';
import { despiteLoss } from '../../../src-engine/cook/recovery';
import type { ParticleSource } from '../../../src-engine/cook/source';
import { secondsAt } from '../../../src-engine/graph/document';
import type { Registry } from '../../../src-engine/graph/node';
import { Planner, refusal } from '../../../src-engine/graph/planner';
import type { Host } from '../../../src-engine/host';
import type { ParticleFrame } from '../../../src-engine/simulation/frame';
import { Surfacer } from '../../../src-engine/surface/surfacer';
import type { RenderWatch } from '../../../src-engine/trace/picture';
import type { FrameOrder, FrameRefinement } from '../protocol';

/** Enough that an edit of a light or a camera reads no frame again. */
const cacheBytes = 2 ** 28;

/** Renders one frame of a render node for the eye, and writes no file. Its kernels last from one to the next. */
export class Refiner {
  private readonly planner: Planner;
  private readonly memory = new FrameCache(cacheBytes);
  private cancel = new AbortController();
  private queue: Promise<unknown> = Promise.resolve();

  constructor(
    registry: Registry,
    private readonly host: Host,
  ) {
    this.planner = new Planner(registry, host);
  }

  /** Takes the place of the frame in hand. Resolves when the picture is finished or stopped. */
  refine(order: FrameOrder, listener: (refinement: FrameRefinement) => void): Promise<void> {
    this.stop();
    const { signal } = (this.cancel = new AbortController());
    const { node, frame } = order;
    const watch: RenderWatch = { signal, onRefine: (step) => listener({ ...step, node, frame }) };
    const result = this.queue
      .then(() => despiteLoss(this.host, () => this.render(order, watch)))
      .catch((error: unknown) => (signal.aborted ? undefined : Promise.reject(error)));
    this.queue = result.catch(() => undefined);
    return result;
  }

  stop(): void {
    this.cancel.abort();
  }

  private async render({ project, folder, node, frame }: FrameOrder, watch: RenderWatch): Promise<void> {
    const { host, memory } = this;
    const { signal } = watch;
    signal?.throwIfAborted();
    const { nodes, timeline, problems, blocked } = await this.planner.plan(project, folder);
    const output = nodes.get(node);
    if (output?.kind !== 'output')
      throw refusal(problems.filter((problem) => problem.node === (blocked.get(node) ?? node)));

    async function read(source: ParticleSource, wanted: number): Promise<ParticleFrame> {
      const reader = new FrameReader(source, { host, folder, memory });
      return reader.read(wanted, { signal }).finally(() => reader.dispose());
    }

    const seconds = secondsAt(timeline, frame);
    const surfacer = new Surfacer(await host.openDevice());
    const frames: ParticleFrame[] = [];
    for (const source of output.value.sources) {
      const particles = await read(source, frame);
      frames.push(source.surfacing ? await surfacer.apply(particles, source.surfacing, seconds) : particles);
    }
    signal?.throwIfAborted();
    const maker = await output.value.open({ openDevice: host.openDevice, timeline, read });
    try {
      await maker.make(frames, seconds, watch);
    } finally {
      maker.dispose?.();
    }
  }
}
