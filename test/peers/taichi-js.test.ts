import { chromium } from '@playwright/test';
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { ORIGIN, software } from '../../bench/browser';
import { ensurePackage, TAICHI_JS } from '../../bench/install';
import { ensureBrowser } from '../../scripts/browser.js';
import { ensureBuilt } from '../../scripts/freshness.js';
import { out } from '../../scripts/project.js';
import { near, programs, toleranceOf } from '../kernel/library';

const ISOLATED = {
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Embedder-Policy': 'require-corp',
};
let browser;
let theirs;

/** What each program computes, and should, in a page that imports `library`. */
async function runAll(library, options, headers = {}) {
  const files = { '/library.js': library, '/programs.js': 'test/kernel/taichi-js-programs.js' };
  const page = await browser.newPage();
  await page.route('**', (route) => {
    const path = files[new URL(route.request().url()).pathname];
    return route.fulfill(
      path
        ? { path, headers: { ...headers, 'Content-Type': 'text/javascript' } }
        : { contentType: 'text/html', body: '', headers },
    );
  });
  await page.goto(ORIGIN);
  // As text, since the test runner rewrites import().
  return page.evaluate(`(async () => {
    const [ti, { programs }] = await Promise.all([import('/library.js'), import('/programs.js')]);
    await ti.init(${JSON.stringify(options) ?? ''});
    const results = {};
    for (const name in programs) results[name] = await programs[name](ti).catch((error) => [String(error)]);
    return results;
  })()`);
}

beforeAll(async () => {
  await ensureBrowser();
  ensureBuilt(['kernel']);
  browser = await chromium.launch({ executablePath: process.env.MORAINE_CHROMIUM, args: software });
  theirs = await runAll(join(ensurePackage(TAICHI_JS), 'dist/taichi.js'));
});
afterAll(() => browser?.close());

it.each(['cpu', 'webgpu'])(
  'Node finds the built moraine/kernel by its name, and it runs on %s',
  (backend) => {
    const script = `
    import * as ti from 'moraine/kernel';
    import { programs } from './test/kernel/taichi-js-programs.js';
    await ti.init({ backend: '${backend}' });
    console.log(JSON.stringify(await programs.matrices(ti)));
    await ti.shutdown();`;
    const printed = execFileSync(process.execPath, ['--input-type=module', '-e', script], {
      encoding: 'utf8',
      timeout: 60_000,
    });
    expect(JSON.parse(printed)).toEqual(near(theirs.matrices));
  },
);

describe.each([
  ['WebGPU', { backend: 'webgpu' }, {}],
  ['the CPU, in a plain page', { backend: 'cpu' }, {}],
  ['the CPU, with threads', { backend: 'cpu', threads: 2 }, ISOLATED],
])('the built moraine/kernel in Chromium, on %s', (_, options, headers) => {
  let ours;
  beforeAll(async () => {
    ours = await runAll(join(out, 'kernel/index.js'), options, headers);
  });

  it.each(Object.keys(programs))('agrees with taichi.js on: %s', (name) => {
    expect(theirs[name]).toHaveLength(2);
    expect(ours[name]).toEqual(near(theirs[name], toleranceOf('webgpu')));
  });
});
