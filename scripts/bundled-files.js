import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { out } from './project.js';

/** @param {string} part */
const record = (part) => join(out, part, '.bundled.json');

/**
 * Has the build of a part, and those of its workers, record the code, styles and fonts that they take from packages.
 * @param {string} part
 * @param {import('vite').InlineConfig} config
 * @returns {import('vite').InlineConfig}
 */
export function recordingBundledFiles(part, config) {
  const files = new Set();
  const collect = {
    name: 'collect-bundled-files',
    generateBundle(_options, bundle) {
      for (const id of Object.values(bundle).flatMap((made) => made.moduleIds ?? made.originalFileNames)) {
        const file = /node_modules\/[^?]+/.exec(id.replaceAll('\\', '/'));
        if (file) files.add(file[0]);
      }
    },
  };
  const write = {
    name: 'record-bundled-files',
    writeBundle: () => writeFileSync(record(part), JSON.stringify([...files])),
  };
  return {
    ...config,
    plugins: [...(config.plugins ?? []), collect, write],
    worker: { ...config.worker, plugins: () => [collect] },
  };
}

/**
 * @param {string} part
 * @returns {string[]} Paths from the project's root.
 */
export function filesBundledIn(part) {
  return JSON.parse(readFileSync(record(part), 'utf8'));
}
