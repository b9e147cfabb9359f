import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { filesBundledIn } from './bundled-files.js';
import { allParts, root } from './project.js';

/** @typedef {{ name: string, licence: string, notices: string[] }} Package */

const permissive = [
  'MIT',
  'ISC',
  '0BSD',
  'BSD-2-Clause',
  'BSD-3-Clause',
  'Apache-2.0',
  'BlueOak-1.0.0',
  'OFL-1.1',
];

const read = (/** @type {string} */ path) => readFileSync(join(root, path), 'utf8');

/** @param {string} text */
const tidy = (text) =>
  text
    .replace(/[ \t\r]+$/gm, '')
    .replace(/^\n+/, '')
    .trimEnd();

/**
 * A file may be under another's copyright than its package, and bundling drops its comments.
 * @param {string} source
 */
export function copyrightComments(source) {
  const comments = source.match(/^\/\*[^]*?\*\/|(?:^\/\/.*[\r\n]+)+/gm) ?? [];
  return comments.filter((comment) => /(copyright|\(c\)|©).{0,20}\d{4}/i.test(comment)).map(tidy);
}

/** @returns {Package[]} Those whose code, data or fonts are in the build. */
export function bundledPackages() {
  const folders = new Map();
  for (const file of [...new Set(allParts.flatMap(filesBundledIn))].sort()) {
    const [folder] = /^(.*\/)?node_modules\/(@[^/]+\/)?[^/]+/.exec(file);
    folders.set(folder, [...(folders.get(folder) ?? []), file]);
  }
  return [...folders].map(([folder, files]) => {
    const { name, license, author } = JSON.parse(read(`${folder}/package.json`));
    const texts = readdirSync(join(root, folder))
      .filter((file) => /^(licen[cs]e|notice|copying|third.?party)/i.test(file))
      .sort()
      .map((file) => tidy(read(`${folder}/${file}`)));
    const comments = files
      .filter((file) => /\.([cm]?js|css)$/.test(file))
      .flatMap((file) => copyrightComments(read(file)));
    const credit = `Published by ${author?.name ?? author?.replace(/ [<(].*/, '') ?? 'its authors'} under the ${license} licence, with no licence file. The terms of that licence are printed above or below.`;
    return {
      name,
      licence: license,
      notices: [...new Set([...(texts.length > 0 ? texts : [credit]), ...comments])],
    };
  });
}

/** @returns {Package[]} Those that npm installs beside Moraine, each with its own notices. */
export function installedPackages() {
  return Object.entries(JSON.parse(read('package-lock.json')).packages)
    .filter(([folder, { dev, devOptional }]) => folder !== '' && !dev && !devOptional)
    .map(([folder, { license }]) => ({
      name: folder.split('node_modules/').at(-1),
      licence: license,
      notices: [],
    }));
}

/**
 * @param {string | undefined} licence An SPDX expression. A choice counts if either side is permissive.
 */
export function isPermissive(licence = '') {
  const terms = licence.replace(/[()]/g, '');
  const known = (/** @type {string} */ term) => permissive.includes(term);
  return terms.includes(' AND ') ? terms.split(/ AND | OR /).every(known) : terms.split(' OR ').some(known);
}
