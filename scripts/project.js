import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';

export const root = resolve(import.meta.dirname, '..');

export const manifest = JSON.parse(readFileSync(resolve(root, 'package.json'), 'utf8'));

/** The folders of a whole build. */
export const allParts = ['cli', 'kernel', 'main', 'preload', 'renderer'];

/** Where the build goes. */
export const out = resolve(root, process.env.MORAINE_OUT ?? 'out');

/**
 * Tells the user about a set-up step, leaving standard output to the command that follows.
 * @param {string} message
 */
export function say(message) {
  console.error(`moraine: ${message}`);
}

/**
 * Runs a set-up step in the project's root.
 * @param {string} command
 * @param {string[]} args
 * @param {import('node:child_process').SpawnSyncOptions} [options]
 * @returns {boolean} Whether it succeeded.
 */
export function step(command, args, options) {
  return spawnSync(command, args, { cwd: root, stdio: ['inherit', 2, 2], ...options }).status === 0;
}
