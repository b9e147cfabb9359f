// npm run build [-- PART...], where a part is cli, kernel, main, preload or renderer.
import { resolveConfig } from 'electron-vite';
import { cpSync, existsSync, mkdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { build, runnerImport } from 'vite';
import { recordingBundledFiles } from './bundled-files.js';
import { markBuilt } from './freshness.js';
import { allParts, out, root, say } from './project.js';

const configFile = join(root, 'electron.vite.config.ts');

/** @param {string} part */
async function configOf(part) {
  if (part === 'cli' || part === 'kernel') {
    const { module } = await runnerImport(configFile);
    return { ...module.nodeParts[part], configFile: false, logLevel: 'warn' };
  }
  const { config } = await resolveConfig({ configFile, logLevel: 'warn' }, 'build', 'production');
  return config[part];
}

/** A build outside the checkout is a package of its own, which borrows the checkout's dependencies. */
function prepareFolder() {
  mkdirSync(out, { recursive: true });
  if (!relative(root, out).startsWith('..') || existsSync(join(out, 'node_modules'))) return;
  symlinkSync(join(root, 'node_modules'), join(out, 'node_modules'), 'junction');
  writeFileSync(join(out, 'package.json'), '{ "type": "module" }\n');
}

function copyExamples() {
  const [from, to] = [join(root, 'examples'), join(out, 'examples')];
  rmSync(to, { recursive: true, force: true });
  if (!existsSync(from)) return;
  cpSync(from, to, { recursive: true, filter: (path) => path !== join(from, 'out') });
}

const asked = process.argv.slice(2);
const unknown = asked.find((part) => !allParts.includes(part));
if (unknown) {
  say(`there is no part "${unknown}" to build. The parts are ${allParts.join(', ')}.`);
  process.exit(2);
}

process.chdir(root);
prepareFolder();
for (const part of asked.length > 0 ? asked : allParts) {
  const started = Date.now();
  await build(recordingBundledFiles(part, await configOf(part)));
  if (part === 'cli') copyExamples();
  if (part === 'kernel') (await import('./declarations.js')).writeDeclarations(join(out, 'kernel/types'));
  if (part === 'main') cpSync(join(root, 'packaging/icon.png'), join(out, 'main/icon.png'));
  markBuilt(part, started);
  say(`built ${part} in ${((Date.now() - started) / 1000).toFixed(1)} s`);
}
