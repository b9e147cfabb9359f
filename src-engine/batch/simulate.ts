import type { CookOptions } from '../cook/cook';
import { FrameReader } from '../cook/reader';
import { totalWork, type Work } from '../cook/work';
import type { ParticleSource } from '../cook/source';
import type { FrameRange } from '../cook/targets';
import type { Host } from '../host';

/** Fills the cache. When told to stop it ends the frame in hand and keeps a checkpoint, so that no work is lost. */
export async function simulate(
  sources: readonly ParticleSource[],
  [, last]: FrameRange,
  context: { readonly host: Host; readonly folder: string },
  { signal, onProgress, onWarning }: CookOptions,
): Promise<Work> {
  const work: Work[] = [];
  const start = sources[0].scene!.startFrame;
  const total = sources.length * (last - start + 1);
  let done = 0;
  for (const source of sources) {
    const reader = new FrameReader(source, { ...context, onWarning });
    try {
      for (let frame = start; frame <= last && !signal?.aborted; frame++) {
        const { count } = await reader.read(frame);
        onProgress?.({ frame, done: ++done, total, particles: count });
      }
      await reader.checkpoint();
    } finally {
      await reader.dispose();
    }
    work.push(reader.stats);
    signal?.throwIfAborted();
  }
  return totalWork(work);
}
