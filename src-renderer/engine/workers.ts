import { proxy, wrap, type Remote } from 'comlink';
import type { CookProgress, CookSummary } from '../../src-engine/cook/cook';
import type { Connection, CookStatus, FrameOrder, FrameRefinement, RenderOrder } from './protocol';
import type { RenderWorker } from './worker/render.worker';
import type { Session } from './worker/session';

/** Rejects when the worker fails outside any call, which would otherwise never be answered. */
function crashOf(worker: Worker): Promise<never> {
  return new Promise((_, reject) =>
    worker.addEventListener('error', (event) =>
      reject(new Error(event.message || 'its worker did not load')),
    ),
  );
}

export interface EngineWorker {
  readonly session: Promise<Remote<Session>>;
  readonly crash: Promise<never>;
  stop(): void;
}

export function startEngine(connection: Connection, listener: (status: CookStatus) => void): EngineWorker {
  const worker = new Worker(new URL('./worker/engine.worker.ts', import.meta.url), { type: 'module' });
  const open = wrap<(to: Connection, report: typeof listener) => Remote<Session>>(worker);
  return {
    session: open(connection, proxy(listener)),
    crash: crashOf(worker),
    stop: () => worker.terminate(),
  };
}

function renderWorker(): Worker {
  return new Worker(new URL('./worker/render.worker.ts', import.meta.url), { type: 'module' });
}

export interface RefinerWorker {
  refine(order: FrameOrder, listener: (refinement: FrameRefinement) => void): Promise<void>;
  /** Stops the frame in hand. */
  stop(): void;
  end(): void;
}

export function startRefiner(connection: Connection): RefinerWorker {
  const worker = renderWorker();
  const [refiner, crash] = [wrap<RenderWorker>(worker).refiner(connection), crashOf(worker)];
  return {
    refine: (order, listener) =>
      Promise.race([refiner.then((ready) => ready.refine(order, proxy(listener))), crash]),
    stop: () => void refiner.then((ready) => ready.stop()),
    end: () => worker.terminate(),
  };
}

/** Cancelling lets the worker remove its unfinished video before it is ended. */
export async function renderInWorker(
  connection: Connection,
  order: RenderOrder,
  signal: AbortSignal,
  onProgress: (progress: CookProgress) => void,
  onRefine: (refinement: FrameRefinement) => void,
): Promise<CookSummary> {
  const worker = renderWorker();
  const renderer = wrap<RenderWorker>(worker);
  signal.addEventListener('abort', () => void renderer.cancel());
  try {
    return await Promise.race([
      renderer.render(connection, order, proxy(onProgress), proxy(onRefine)),
      crashOf(worker),
    ]);
  } finally {
    worker.terminate();
  }
}
