import { expose, proxy } from 'comlink';
import { registry } from '../../../nodes';
import type { Connection, CookStatus } from '../protocol';
import { workerHost } from './host';
import { Session } from './session';

const open = (connection: Connection, listener: (status: CookStatus) => void): Session =>
  proxy(new Session(registry, workerHost(connection), listener));

expose(open);
