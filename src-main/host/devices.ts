import { existsSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { messageOf, RunError } from '../../src-engine/errors';
import { kernelThread, openCpuDevice, openGpuDevice } from '../../src-kernel';
import type { Backend, Device, GpuOptions, ThreadHandle } from '../../src-kernel';

export interface DeviceRequest extends Omit<GpuOptions, 'allowSoftware'> {
  readonly backend?: Backend | 'auto';
  /** For the CPU back end; by default, every core. */
  readonly threads?: number;
}

/** Software Vulkan drivers that come with browsers. */
const SOFTWARE_DRIVERS = ['/usr/lib/chromium', '/usr/lib64/chromium-browser', '/opt/google/chrome'].map(
  (folder) => `${folder}/vk_swiftshader_icd.json`,
);

function spawn(): ThreadHandle {
  const source = `import('node:worker_threads').then((it) => it.parentPort.on('message', (${kernelThread})()))`;
  const worker = new Worker(source, { eval: true, execArgv: [] });
  worker.unref();
  return {
    post: (message) => worker.postMessage(message),
    stop: () => void worker.terminate(),
    onError: (listener) => worker.on('error', listener),
  };
}

/** Dawn ends when its instance is collected, so each device keeps its own alive. */
const instances = new WeakMap<Device, GPU>();

async function openDawn(options: GpuOptions): Promise<Device> {
  // With no desktop session, Mesa's layer for picking a GPU only prints complaints.
  if (!process.env.XDG_RUNTIME_DIR) process.env.NODEVICE_SELECT ??= '1';
  const gpu = (await import('webgpu')).create([]);
  const device = await openGpuDevice(gpu, options);
  instances.set(device, gpu);
  return device;
}

/** WebGPU was asked for by name, so a software driver is better than a refusal. */
async function openAnyGpu(request: DeviceRequest): Promise<Device> {
  try {
    return await openDawn({ ...request, allowSoftware: true });
  } catch (error) {
    const driver = SOFTWARE_DRIVERS.find((path) => existsSync(path));
    if (!driver || process.env.VK_ICD_FILENAMES) {
      throw new RunError(`${messageOf(error)} Install a driver for the GPU, or use --backend cpu.`);
    }
    process.env.VK_ICD_FILENAMES = driver;
    return openAnyGpu(request);
  }
}

/** 'auto' takes a hardware GPU if there is one, and else the CPU. */
export async function openDevice(request: DeviceRequest = {}): Promise<Device> {
  const { backend = 'auto', threads = availableParallelism() } = request;
  if (backend === 'webgpu') return openAnyGpu(request);
  const onCpu = (): Promise<Device> => openCpuDevice({ ...request, threads, spawn });
  return backend === 'cpu' ? onCpu() : openDawn({ ...request, allowSoftware: false }).catch(onCpu);
}
