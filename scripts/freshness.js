import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { allParts, out, root, say, step } from './project.js';

const sources = [
  'src-kernel',
  'src-engine',
  'nodes',
  'src-renderer',
  'src-main',
  'examples',
  'scripts',
  'packaging/icon.png',
  'package.json',
  'electron.vite.config.ts',
  'package-lock.json',
];

/** @param {string} part */
const stamp = (part) => join(out, part, '.built');

/**
 * @param {string} part
 * @param {number} started When the build began: a source saved during it may have been missed.
 */
export function markBuilt(part, started) {
  writeFileSync(stamp(part), String(started));
}

/**
 * Folders count too, so that a deleted file is a change.
 * @param {string} path
 * @returns {number}
 */
function lastChange(path) {
  const stats = statSync(path);
  const names = stats.isDirectory() ? readdirSync(path).filter((name) => name !== 'out') : [];
  return Math.max(stats.mtimeMs, ...names.map((name) => lastChange(join(path, name))));
}

/**
 * Runs `npm ci` unless every package that the lock file requires is there in its version.
 * @param {string} folder The one that has the lock file.
 */
export function ensureDependencies(folder = root) {
  const packagesOf = (/** @type {string} */ file) =>
    existsSync(join(folder, file)) ? JSON.parse(readFileSync(join(folder, file), 'utf8')).packages : {};
  const installed = packagesOf('node_modules/.package-lock.json');
  const complete = Object.entries(packagesOf('package-lock.json')).every(
    ([path, { version, optional }]) => path === '' || optional || installed[path]?.version === version,
  );
  if (complete) return;
  say('installing dependencies (npm ci)');
  // An npm that runs this script hands on its own flags, among them those of "npm install --global".
  const args = ['ci', '--include=dev', '--global=false', '--dry-run=false', '--no-audit', '--no-fund'];
  if (!step('npm', args, { cwd: folder, shell: process.platform === 'win32' })) process.exit(1);
}

/**
 * Builds those of `parts` that are older than their sources.
 * @param {string[]} parts
 */
export function ensureBuilt(parts = allParts) {
  const changed = Math.max(...sources.map((source) => lastChange(join(root, source))));
  const stale = parts.filter(
    (part) => !existsSync(stamp(part)) || Number(readFileSync(stamp(part), 'utf8')) < changed,
  );
  if (stale.length > 0 && !step(process.execPath, ['scripts/build.js', ...stale])) process.exit(1);
}
