/**
 * While one of its promises is pending, the `webgpu` package polls Dawn at every turn of the event loop. That
 * takes a whole core, which a shader's compiler or a software adapter needs. A nap in each turn gives it back.
 */

type Waiting = (...args: unknown[]) => Promise<unknown>;

const SLOW_METHODS = {
  GPUBuffer: 'mapAsync',
  GPUDevice: 'createComputePipelineAsync',
  GPUQueue: 'onSubmittedWorkDone',
} as const;

/** In milliseconds. A shorter wait is over before the system would wake a sleeper. */
const [SHORTEST_NAPPED_WAIT, LONGEST_NAP] = [1, 1];
/** Of the wait so far, so that napping makes no wait much longer. */
const NAP_SHARE = 1 / 32;

const never = new Int32Array(new SharedArrayBuffer(4));
const calmed = new WeakSet<object>();
let pending = 0;
let lastEvent = 0;
let napping = false;

function nap(): void {
  napping = pending > 0;
  if (!napping) return;
  const waited = performance.now() - lastEvent;
  if (waited > SHORTEST_NAPPED_WAIT) Atomics.wait(never, 0, 0, Math.min(NAP_SHARE * waited, LONGEST_NAP));
  setImmediate(nap);
}

function count(change: number): void {
  pending += change;
  lastEvent = performance.now();
  if (!napping) nap();
}

/** `classes` are the package's `globals`. */
export function calmPolling(classes: object): void {
  for (const [name, method] of Object.entries(SLOW_METHODS)) {
    const { prototype } = (classes as Record<string, { prototype: Record<string, Waiting> }>)[name];
    if (calmed.has(prototype)) continue;
    calmed.add(prototype);
    const begin = prototype[method];
    prototype[method] = function (...args) {
      const work = begin.apply(this, args);
      count(1);
      return work.finally(() => count(-1));
    };
  }
}
