import { openCpuDevice } from '../backends/wasm/device';
import { kernelThread } from '../backends/wasm/kernel-thread';
import type { ThreadHandle } from '../backends/wasm/thread-pool';
import { openGpuDevice } from '../backends/wgsl/device';
import type { Device } from '../runtime/device';
import type { InitOptions } from './global';

function spawn(): ThreadHandle {
  const source = `const handle = (${kernelThread})(); onmessage = (event) => handle(event.data);`;
  const url = URL.createObjectURL(new Blob([source], { type: 'text/javascript' }));
  const worker = new Worker(url);
  return {
    post: (message) => worker.postMessage(message),
    stop: () => {
      worker.terminate();
      URL.revokeObjectURL(url);
    },
    onError: (listener) => worker.addEventListener('error', ({ message }) => listener(new Error(message))),
  };
}

export async function openBrowserDevice({ backend = 'auto', threads }: InitOptions): Promise<Device> {
  if (backend === 'webgpu') return openGpuDevice(navigator.gpu, { allowSoftware: true });
  if (!crossOriginIsolated && (threads ?? 1) > 1)
    throw new Error(
      'Threads need a page that is cross-origin isolated. Serve it with COOP and COEP headers, or use one thread.',
    );
  const onCpu = (): Promise<Device> =>
    openCpuDevice({ threads: threads ?? (crossOriginIsolated ? navigator.hardwareConcurrency : 1), spawn });
  return backend === 'cpu' ? onCpu() : openGpuDevice(navigator.gpu, { allowSoftware: false }).catch(onCpu);
}
