import { mkdir, readdir, rm } from 'node:fs/promises';
import { dirname, join } from 'pathe';
import { z } from 'zod';
import type { Autosave, Services } from '../../src-engine/bridge/services';
import { isRunning } from '../host/processes';
import type { Access } from './access';
import { readState, writeState } from './state-file';

const id = z.string().regex(/^[a-z0-9-]{1,64}$/);
const autosave = z.object({
  id,
  name: z.string(),
  path: z.string().optional(),
  base: z.string().optional(),
  text: z.string(),
  time: z.number(),
});
const record = z.object({ autosave, pid: z.int().positive() });

export function autosaveServices(
  state: string,
  access: Access,
): Pick<Services, 'autosaves' | 'writeAutosave' | 'dropAutosave'> {
  const folder = join(state, 'autosave');
  const fileOf = (name: string): string => join(folder, `${id.parse(name)}.json`);
  return {
    async autosaves() {
      const found: Autosave[] = [];
      for (const name of await readdir(folder).catch(() => [])) {
        const kept = name.endsWith('.json') && (await readState(join(folder, name), record));
        if (!kept || (kept.pid !== process.pid && isRunning(kept.pid))) continue;
        const { path } = kept.autosave;
        if (path === undefined || (await access.revisit(dirname(path)))) found.push(kept.autosave);
      }
      return found.sort((a, b) => b.time - a.time);
    },
    async writeAutosave(given) {
      const checked = autosave.parse(given);
      if (checked.path !== undefined) await access.check(dirname(checked.path), 'write');
      await mkdir(folder, { recursive: true, mode: 0o700 });
      await writeState(fileOf(checked.id), { autosave: checked, pid: process.pid });
    },
    dropAutosave: (name) => rm(fileOf(name), { force: true }),
  };
}
