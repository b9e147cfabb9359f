import { expose } from 'comlink';
import { registry } from '../../../nodes';
import { cook, type CookProgress, type CookSummary } from '../../../src-engine/cook/cook';
import { Planner } from '../../../src-engine/graph/planner';
import type { Connection, RenderOrder } from '../protocol';
import { workerHost } from './host';

const cancel = new AbortController();

/** One render, by the same path as the command line's. A worker of its own leaves the viewport's free. */
const renderer = {
  async render(
    connection: Connection,
    { project, folder, ...options }: RenderOrder,
    onProgress: (progress: CookProgress) => void,
  ): Promise<CookSummary> {
    const host = workerHost(connection);
    const plan = await new Planner(registry, host).plan(project, folder);
    return cook(plan, host, { ...options, signal: cancel.signal, onProgress });
  },
  cancel: (): void => cancel.abort(),
};

export type RenderWorker = typeof renderer;

expose(renderer);
