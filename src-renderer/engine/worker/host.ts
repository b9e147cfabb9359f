import { connect, remoteHost } from '../../../src-engine/bridge/client';
import type { Backend } from '../../../src-engine/bridge/services';
import { RunError } from '../../../src-engine/errors';
import type { Host } from '../../../src-engine/host';
import { openCpuDevice, openGpuDevice, type Device } from '../../../src-kernel';
import type { Connection } from '../protocol';
import { announce, voice } from './kernel-news';

async function openThreads(): Promise<Device> {
  if (typeof SharedArrayBuffer === 'undefined') {
    throw new RunError('The CPU back end needs shared memory. Open Moraine as localhost or 127.0.0.1.');
  }
  return openCpuDevice({
    ...voice,
    threads: navigator.hardwareConcurrency,
    spawn() {
      const worker = new Worker(new URL('./kernel.worker.ts', import.meta.url), { type: 'module' });
      return {
        post: (message) => worker.postMessage(message),
        stop: () => worker.terminate(),
        onError: (listener) =>
          worker.addEventListener('error', (event) => listener(new Error(event.message))),
      };
    },
  });
}

async function openDevice(backend: Backend): Promise<Device> {
  if (backend === 'cpu') return openThreads();
  try {
    if (!navigator.gpu) throw new Error('this browser does not offer it');
    // A software adapter is far slower than the CPU back end, so it must be asked for.
    return await openGpuDevice(navigator.gpu, { ...voice, allowSoftware: backend === 'webgpu' });
  } catch (error) {
    if (backend === 'auto') return openThreads();
    throw new RunError(`WebGPU cannot be used: ${(error as Error).message}. Choose the CPU back end.`);
  }
}

/** A worker's Host. Its device lives until the worker is ended. */
export function workerHost({ shellAddress, backend }: Connection): Host {
  let device: Promise<Device> | undefined;
  return remoteHost(connect(shellAddress), () => (device ??= openDevice(backend).then(announce)));
}
