import { existsSync } from 'node:fs';
import { dirname, join } from 'pathe';
import { z } from 'zod';
import type { Services } from '../../src-engine/bridge/services';
import type { Access } from './access';
import { readState, writeState } from './state-file';

const mostKept = 20;

export function recentServices(state: string, access: Access): Pick<Services, 'recent' | 'addRecent'> {
  const file = join(state, 'recent.json');
  const read = async (): Promise<string[]> => (await readState(file, z.array(z.string()))) ?? [];
  return {
    async recent() {
      const paths = (await read()).filter((path) => existsSync(path));
      const allowed = await Promise.all(paths.map((path) => access.revisit(dirname(path))));
      return paths.filter((_, at) => allowed[at]);
    },
    async addRecent(path) {
      // The list opens folders in later runs, so it takes none that is closed in this one.
      await access.check(dirname(path), 'write');
      await writeState(file, [...new Set([path, ...(await read())])].slice(0, mostKept));
    },
  };
}
