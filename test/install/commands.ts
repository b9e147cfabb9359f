import { execFile } from 'node:child_process';
import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { afterAll } from 'vitest';

export const root = resolve(import.meta.dirname, '../..');

/** A folder outside the checkout, so that no package is found by climbing into its node_modules. */
export function scratchFolder() {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'moraine install-')));
  afterAll(() => rmSync(folder, { recursive: true }));
  return folder;
}

/** A user's environment has nothing of the npm that runs the tests, nor of the checkout's build. */
export const userEnv = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) =>
        !/^(npm_(?!config_(registry|cache|userconfig))|INIT_CWD|MORAINE_|NODE_(ENV|PATH)|VITEST)/.test(name),
    ),
  ),
  PATH: process.env.PATH.split(':')
    .filter((folder) => !folder.startsWith(root))
    .join(':'),
  npm_config_prefer_offline: 'true',
  npm_config_audit: 'false',
  npm_config_fund: 'false',
};

/** Gives standard output. */
export async function run(cwd, command, args, env = {}) {
  try {
    return (await promisify(execFile)(command, args, { cwd, env: { ...userEnv, ...env } })).stdout;
  } catch (error) {
    throw new Error(`${error.message}\n${error.stdout}`, { cause: error });
  }
}
