import { useLog } from '../log/store';
import type { KernelNews } from './protocol';
import { supervise, type Supervised } from './supervisor';

/** In milliseconds. The worker lowers the flag whenever it reads its kernels' log. */
const RAISE_EVERY = 20;

export interface Watched extends Supervised {
  /** Cancels the worker's kernels until it has answered an order, which it cannot hear while one runs. */
  interrupt(answer: Promise<unknown>): Promise<void>;
}

/** Supervises a worker that runs users' kernels: it also logs what they print, and gives the way to interrupt them. */
export function watchKernels(worker: Worker): Watched {
  const { crash, stop } = supervise(worker);
  let flag: Int32Array | undefined;
  let end = (): void => {};
  const ended = new Promise<void>((resolve) => (end = resolve));
  worker.addEventListener('message', ({ data }: MessageEvent<{ kernelNews?: KernelNews }>) => {
    const news = data.kernelNews;
    if (news && 'line' in news) useLog().add(news.level, news.line);
    else if (news) flag = news.interruptFlag;
  });
  const set = (value: number): void => void (flag && Atomics.store(flag, 0, value));
  return {
    crash,
    stop() {
      stop();
      end();
    },
    async interrupt(answer) {
      const timer = setInterval(set, RAISE_EVERY, 1);
      try {
        await Promise.race([answer, ended, crash.catch(() => undefined)]);
      } finally {
        clearInterval(timer);
        set(0);
      }
    },
  };
}
