import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished, vi } from 'vitest';
import { connect } from '../../src-engine/bridge/client';
import { startServer } from '../../src-main/serve/server';
import { openStudio } from '../../src-main/studio/studio';

/** A server on a folder `work`, beside a folder `private` that it was not given. */
export async function served({ desktop = false } = {}) {
  const home = realpathSync(mkdtempSync(join(tmpdir(), 'moraine-serve-')));
  const at = (...names) => join(home, ...names);
  for (const folder of ['work', 'work-2', 'private', 'examples', 'page/assets'])
    mkdirSync(at(folder), { recursive: true });
  writeFileSync(at('page/index.html'), '<title>page</title>');
  writeFileSync(at('page/assets/main.js'), 'main');
  writeFileSync(at('private/diary.txt'), 'private');
  vi.stubEnv('MORAINE_CACHE_DIR', at('cache'));

  const places = { page: at('page'), examples: at('examples'), state: at('state') };
  const studio = openStudio({ folders: [at('work')], places, desktop });
  const server = await startServer(studio, 0);
  onTestFinished(async () => {
    await server.close();
    vi.unstubAllEnvs();
    rmSync(home, { recursive: true });
  });

  const url = new URL(server.url);
  const token = url.searchParams.get('token');
  /** Unlike fetch, this sends the path and the headers just as they are given. */
  const send = (path, { body, ...options } = {}) =>
    new Promise((resolve, reject) => {
      request({ host: url.hostname, port: url.port, path, ...options }, async (response) => {
        const text = Buffer.concat(await response.toArray()).toString();
        resolve({ status: response.statusCode, headers: response.headers, text });
      })
        .on('error', reject)
        .end(body);
    });
  return { at, url, token, send, studio, server, services: connect(`${url.origin}/${token}/`) };
}

export const bytes = (text) => new TextEncoder().encode(text);
