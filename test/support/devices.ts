import { afterAll, beforeAll, describe } from 'vitest';
import type { Backend, Device } from '../../src-kernel';
import { openDevice, type DeviceRequest } from '../../src-main/host/devices';

/** A device that is open for the tests of the enclosing suite. WebGPU keeps to its default limits. */
export function useDevice(request: DeviceRequest): () => Device {
  let device: Device;
  beforeAll(async () => {
    device = await openDevice({ threads: 2, defaultLimits: true, ...request });
  });
  afterAll(() => device?.dispose());
  return () => device;
}

export function onEachBackend(define: (device: () => Device, backend: Backend) => void): void {
  describe.each(['cpu', 'webgpu'] as const)('on %s', (backend) => define(useDevice({ backend }), backend));
}
