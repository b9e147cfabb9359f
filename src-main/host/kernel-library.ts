/** `moraine/kernel`, as Node has it. */
import { initWith, type InitOptions } from '../../src-kernel/api/global';
import { openDevice } from './devices';

export * from '../../src-kernel/api';

export const init = (options: InitOptions = {}): Promise<void> => initWith(openDevice, options);
