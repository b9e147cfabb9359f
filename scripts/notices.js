// npm run notices [-- --check]: writes THIRD-PARTY-NOTICES.md from what the build holds, or checks that it is current.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ensureBuilt, ensureDependencies } from './freshness.js';
import { root, say } from './project.js';
import { bundledPackages, installedPackages, isPermissive } from './third-party.js';

const file = 'THIRD-PARTY-NOTICES.md';

const preface = `# Third-party notices

Moraine is under the [MIT licence](LICENSE). \`npm run notices\` writes this file from the bundles that the build makes.

## ffmpeg

Moraine runs ffmpeg as a separate program, and is not linked with it. No ffmpeg program is in Moraine's package or in its
desktop installers.

Installing Moraine with npm also installs \`@ffmpeg-installer/ffmpeg\` (LGPL-2.1), which brings an ffmpeg for machines
that have none. **That program is not under a permissive licence.** It is built with x264 and is under the GNU GPL,
version 3 or later, whatever its package says. The one for Apple silicon is also configured with \`--enable-nonfree\`, and
may not be redistributed at all. \`ffmpeg -L\` prints the terms of each. Before you pass on a folder or an image with
Moraine's dependencies in it, delete \`node_modules/@ffmpeg-installer\` or meet those terms.

## Electron

The desktop installers hold Electron (MIT), and within it Chromium and Node.js. Their notices come with Electron, as
\`LICENSE.electron.txt\` and \`LICENSES.chromium.html\`. Some of Chromium's libraries are under the LGPL or the MPL.`;

/** @param {import('./third-party.js').Package[]} packages */
function table(packages) {
  const licences = [...new Set(packages.map(({ licence }) => licence))].sort();
  const names = (/** @type {string} */ wanted) =>
    [...new Set(packages.filter(({ licence }) => licence === wanted).map(({ name }) => name))].join(', ');
  const rows = licences.map((licence) => `| ${licence} | ${names(licence)} |`);
  return ['| Licence | Packages |', '| --- | --- |', ...rows].join('\n');
}

/**
 * Packages with the same notices share a section.
 * @param {import('./third-party.js').Package[]} packages
 */
function sections(packages) {
  const byText = new Map();
  for (const { name, notices } of packages) {
    const text = notices.map((notice) => `~~~~text\n${notice}\n~~~~`).join('\n\n');
    byText.set(text, [...(byText.get(text) ?? []), name]);
  }
  return [...byText].map(([text, names]) => `### ${names.join(', ')}\n\n${text}`);
}

ensureDependencies();
ensureBuilt();
const bundled = bundledPackages();
const installed = installedPackages().filter(({ name }) => !name.startsWith('@ffmpeg-installer/'));

const refused = [...bundled, ...installed].filter(({ licence }) => !isPermissive(licence));
for (const { name, licence } of refused)
  say(`the licence of ${name}, ${licence}, is not known to be permissive.`);
if (refused.length > 0) process.exit(1);

const text = `${[
  preface,
  '## Packages that npm installs beside Moraine',
  'Each brings its own notices.',
  table(installed),
  '## Packages built into Moraine',
  table(bundled),
  ...sections(bundled),
].join('\n\n')}\n`;

if (!process.argv.includes('--check')) writeFileSync(join(root, file), text);
else if (readFileSync(join(root, file), 'utf8').replaceAll('\r', '') !== text) {
  say(`${file} is out of date. Run "npm run notices".`);
  process.exit(1);
}
