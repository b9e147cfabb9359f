/** The places of the pool's control words, each busy one on a cache line of its own. */
export const controlWords = {
  /** Chunks that nobody has claimed. Whoever takes it down from a positive value owns one. */
  unclaimed: 0,
  finished: 16,
  /** Goes up with each job. Idle threads sleep on it. */
  epoch: 32,
  sleepers: 33,
  loaded: 34,
  trapped: 35,
  module: 48,
  task: 49,
  count: 50,
  chunks: 51,
} as const;

export type ThreadMessage =
  | { kind: 'start'; memory: WebAssembly.Memory; threadBase: number; at: typeof controlWords }
  | { kind: 'load'; id: number; module: WebAssembly.Module }
  | { kind: 'unload'; id: number };

export interface KernelThread {
  (message: ThreadMessage): void;
  /** Runs chunks of the current job until none is left to claim. */
  work(): void;
  exportsOf(id: number): Record<string, (...args: number[]) => number>;
}

/**
 * The message handler of one thread of the CPU back end. With `listens` off, its owner calls `work` itself.
 * It refers to nothing outside itself, so that its source can be handed to a worker.
 */
export function kernelThread(listens: boolean = true): KernelThread {
  /** About 0.1 ms: longer than the gap between the kernels of a substep, and less than a wake-up costs twice. */
  const SPINS = 20_000;
  const instances = new Map<number, ReturnType<KernelThread['exportsOf']>>();
  let start: Extract<ThreadMessage, { kind: 'start' }>;
  let control: Int32Array;

  /** Chunks taper from twice their mean size to one iteration, so that no thread is left waiting for a long one. */
  const beginning = (left: number, chunks: number, count: number): number =>
    count - left - Math.floor((count - chunks) * (left / chunks) ** 2);

  const work = (): void => {
    const { at, threadBase } = start;
    while (Atomics.load(control, at.unclaimed) > 0) {
      const left = Atomics.sub(control, at.unclaimed, 1);
      if (left <= 0) return;
      const chunks = control[at.chunks];
      const [from, to] = [
        beginning(left, chunks, control[at.count]),
        beginning(left - 1, chunks, control[at.count]),
      ];
      try {
        instances.get(control[at.module])![`run${control[at.task]}`](threadBase, from, to);
      } catch {
        Atomics.store(control, at.trapped, 1);
      }
      if (Atomics.add(control, at.finished, 1) === chunks - 1 && listens)
        Atomics.notify(control, at.finished);
    }
  };

  const listen = async (): Promise<void> => {
    const { at } = start;
    for (;;) {
      const seen = Atomics.load(control, at.epoch);
      work();
      let spins = SPINS;
      while (spins > 0 && Atomics.load(control, at.epoch) === seen) spins--;
      if (spins > 0) continue;
      Atomics.add(control, at.sleepers, 1);
      await Atomics.waitAsync(control, at.epoch, seen).value;
      Atomics.sub(control, at.sleepers, 1);
    }
  };

  const handle = (message: ThreadMessage): void => {
    if (message.kind === 'start') {
      start = message;
      control = new Int32Array(message.memory.buffer, 0, 64);
      if (listens) void listen();
    } else if (message.kind === 'unload') {
      instances.delete(message.id);
    } else {
      const { exports } = new WebAssembly.Instance(message.module, { env: { memory: start.memory } });
      instances.set(message.id, exports as ReturnType<KernelThread['exportsOf']>);
      Atomics.add(control, start.at.loaded, 1);
    }
  };
  return Object.assign(handle, { work, exportsOf: (id: number) => instances.get(id)! });
}
