import { DeviceKeeper, type DeviceChoice } from '../../src-engine/device-keeper';
import type { Host } from '../../src-engine/host';
import { openDevice } from './devices';
import { createFileHost, type FileHostOptions } from './file-host';

export interface NodeHostOptions extends FileHostOptions, Partial<DeviceChoice> {
  /** Told when a lost device has been replaced. */
  readonly onWarning?: (message: string) => void;
}

export function createNodeHost(options: NodeHostOptions = {}): Host & { dispose(): Promise<void> } {
  const { backend = 'auto', threads, onWarning } = options;
  const keeper = new DeviceKeeper(openDevice, { backend, threads }, onWarning);
  return { ...createFileHost(options), openDevice: () => keeper.device(), dispose: () => keeper.dispose() };
}
