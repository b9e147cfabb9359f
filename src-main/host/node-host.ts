import type { Host } from '../../src-engine/host';
import type { Device } from '../../src-kernel';
import { openDevice } from './devices';
import { createFileHost, type FileHostOptions } from './file-host';

export interface NodeHostOptions extends FileHostOptions {
  readonly backend?: 'auto' | Device['backend'];
  readonly threads?: number;
}

export function createNodeHost(options: NodeHostOptions = {}): Host & { dispose(): Promise<void> } {
  const { backend = 'auto', threads } = options;
  let device: Promise<Device> | undefined;
  return {
    ...createFileHost(options),
    openDevice: () => (device ??= openDevice({ backend, threads })),
    dispose: async () => (await device?.catch(() => undefined))?.dispose(),
  };
}
