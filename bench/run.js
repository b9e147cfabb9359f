// npm run bench [-- PART... SCENE... --scale S]: builds the benchmark, which then installs its peers, and runs it.
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { ensureBrowser } from '../scripts/browser.js';
import { ensureDependencies } from '../scripts/freshness.js';
import { root, say, step } from '../scripts/project.js';

process.chdir(root);
ensureDependencies();
const { build } = await import('vite');
const bundle = (folder, options) =>
  build({
    root,
    configFile: false,
    publicDir: false,
    logLevel: 'warn',
    build: { outDir: `.cache/bench/${folder}`, minify: false, ...options },
  });
await bundle('node', { ssr: 'bench/main.ts' });
const bench = await import(pathToFileURL(join(root, '.cache/bench/node/main.js')).href);

let choice;
try {
  choice = bench.choose(process.argv.slice(2));
} catch (error) {
  say(error.message);
  process.exit(2);
}
const needs = (thing) => choice.parts.some((part) => part.needs === thing);
if (needs('command') && !step(process.execPath, ['scripts/build.js', 'cli'])) process.exit(1);
if (needs('browser')) {
  await ensureBrowser();
  await bundle('page', { lib: { entry: 'bench/page.ts', formats: ['es'], fileName: 'page' } });
}
process.exit((await bench.run(choice)) ? 0 : 1);
