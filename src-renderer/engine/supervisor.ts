import { services } from '../bridge/shell';
import { toast } from '../design/toasts';
import { useLog } from '../log/store';
import type { HostNews } from './worker/host';

export interface Supervised {
  /** Rejects when the worker fails outside any call, which would otherwise never be answered. */
  readonly crash: Promise<never>;
  stop(): void;
}

/** Shows a worker's warnings, and ends it if it crashes. The pictures of a video that it was making are kept. */
export function supervise(worker: Worker): Supervised {
  const videos: number[] = [];
  const shown = new Set<string>();

  function warn(message: string): void {
    useLog().add('error', message);
    // A full disk is met again at every edit.
    const [gist] = message.split('Cannot write');
    if (!shown.has(gist)) toast(message, 'error');
    shown.add(gist);
  }

  async function wreck({ message }: ErrorEvent): Promise<Error> {
    worker.terminate();
    const kept = await Promise.all(videos.map((video) => services.salvageVideo(video).catch(() => '')));
    const cause = message ? `its worker crashed (${message}).` : 'its worker did not load.';
    return new Error([cause, ...kept].filter(Boolean).join(' '));
  }

  worker.addEventListener('message', ({ data: { hostNews } }: MessageEvent<{ hostNews?: HostNews }>) => {
    if (hostNews && 'video' in hostNews) videos.push(hostNews.video);
    else if (hostNews) warn(hostNews.warning);
  });
  const crash = new Promise<never>((_, reject) =>
    worker.addEventListener('error', (event) => void wreck(event).then(reject), { once: true }),
  );
  // A crash while no call is waiting is met by the next.
  crash.catch(() => undefined);
  return { crash, stop: () => worker.terminate() };
}
