import type { Heap } from './heap';
import { controlWords as at, kernelThread, type ThreadMessage } from './kernel-thread';
import { THREAD_BYTES } from './memory-map';

/** A worker whose messages go to a `kernelThread()`. */
export interface ThreadHandle {
  post(message: ThreadMessage): void;
  stop(): void;
  /** For a thread that throws, or that ends without being stopped. */
  onError(listener: (error: Error) => void): void;
  /** Where a thread can die alone. It is asked in the middle of a launch, when no event can get in. */
  hasEnded?(): boolean;
}

/** Enough that threads finish together although chunks differ in cost. */
const CHUNKS_PER_THREAD = 24;
/** V8 moves to optimised code only between calls, so no call may be long. */
const MAX_CHUNK = 16_384;
const SPINS = 20_000;
/** How long to wait for a chunk before asking whether its thread still lives. */
const PATIENCE_MILLISECONDS = 250;
/** A page's own thread may not. */
const MAY_SLEEP = !('document' in globalThis);

/** Runs loops on the calling thread and on workers, which claim chunks as they become free. */
export class ThreadPool {
  private readonly own = kernelThread(false);
  private readonly workers: ThreadHandle[];
  private readonly control: Int32Array;
  private modules = 0;
  private failure: Error | undefined;

  constructor(
    heap: Heap,
    private readonly threads: number,
    spawn: () => ThreadHandle,
    private readonly onLost: (error: Error) => void,
  ) {
    const { memory } = heap;
    const start = (): ThreadMessage => ({
      kind: 'start',
      memory,
      at,
      threadBase: heap.allocate(THREAD_BYTES).start,
    });
    this.control = new Int32Array(memory.buffer, 0, 64);
    this.own(start());
    this.workers = Array.from({ length: threads - 1 }, () => {
      const worker = spawn();
      worker.onError((error) => this.lose(error));
      worker.post(start());
      return worker;
    });
  }

  /** A chunk that was half done cannot be run again, so the pool's memory is no longer to be trusted. */
  private lose(cause: Error): Error {
    if (!this.failure)
      this.onLost((this.failure = new Error(`A kernel thread failed (${cause.message}).`, { cause })));
    return this.failure;
  }

  private broadcast(message: ThreadMessage): void {
    this.own(message);
    for (const worker of this.workers) worker.post(message);
  }

  /** Gives every thread a module, and yields its id. */
  async load(module: WebAssembly.Module): Promise<number> {
    const id = ++this.modules;
    this.broadcast({ kind: 'load', id, module });
    while (Atomics.load(this.control, at.loaded) < this.modules * this.threads) {
      if (this.failure) throw this.failure;
      await new Promise((resolve) => setTimeout(resolve, 1));
    }
    return id;
  }

  unload(id: number): void {
    this.broadcast({ kind: 'unload', id });
  }

  /** Runs one task to its end. False if it reached outside the memory. */
  run(module: number, task: number): boolean {
    if (this.failure) throw this.failure;
    const { control } = this;
    const exports = this.own.exportsOf(module);
    const count = exports[`count${task}`]?.() ?? 1;
    if (count <= 0) return true;
    const chunks = Math.min(
      count,
      Math.max(this.threads * CHUNKS_PER_THREAD, Math.ceil((2 * count) / MAX_CHUNK)),
    );
    control[at.module] = module;
    control[at.task] = task;
    control[at.count] = count;
    control[at.chunks] = chunks;
    Atomics.store(control, at.finished, 0);
    Atomics.store(control, at.unclaimed, chunks);
    if (chunks > 1) {
      Atomics.add(control, at.epoch, 1);
      if (Atomics.load(control, at.sleepers) > 0) Atomics.notify(control, at.epoch);
    }
    this.own.work();
    for (let spins = 0, finished; (finished = Atomics.load(control, at.finished)) < chunks; spins++) {
      if (spins <= SPINS || !MAY_SLEEP) continue;
      const stalled = Atomics.wait(control, at.finished, finished, PATIENCE_MILLISECONDS) === 'timed-out';
      if (stalled && this.workers.some((worker) => worker.hasEnded?.()))
        throw this.lose(new Error('it ended in the middle of a kernel'));
    }
    return Atomics.exchange(control, at.trapped, 0) === 0;
  }

  stop(): void {
    this.failure ??= new Error('The device is closed.');
    for (const worker of this.workers) worker.stop();
  }
}
