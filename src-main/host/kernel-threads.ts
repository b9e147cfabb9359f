import { Worker } from 'node:worker_threads';
import { kernelThread, type ThreadHandle } from '../../src-kernel';

export function spawnKernelThread(): ThreadHandle {
  const source = `import('node:worker_threads').then((it) => it.parentPort.on('message', (${kernelThread})()))`;
  const worker = new Worker(source, { eval: true, execArgv: [] });
  worker.unref();
  return {
    post: (message) => worker.postMessage(message),
    stop: () => void worker.terminate(),
    onError: (listener) =>
      worker.on('error', listener).on('exit', (status) => listener(new Error(`exit status ${status}`))),
    // The one sign of life that Node reads from the thread itself, and not from its own event loop.
    hasEnded: () => worker.performance.eventLoopUtilization().idle < 0,
  };
}
