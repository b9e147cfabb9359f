// npm run gallery [-- NAME...]: path traces the last frame of each project in examples/gallery for the README.
import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { root, say, step } from './project.js';

const [projects, images] = [join(root, 'examples/gallery'), join(root, 'docs/images')];
const all = readdirSync(projects)
  .filter((file) => file.endsWith('.moraine'))
  .map((file) => basename(file, '.moraine'));
const asked = process.argv.slice(2);
const unknown = asked.find((name) => !all.includes(name));
if (unknown) {
  say(`the gallery has no "${unknown}". Choose from ${all.join(', ')}.`);
  process.exit(2);
}

for (const name of asked.length > 0 ? asked : all) {
  const project = join(projects, `${name}.moraine`);
  const { end } = JSON.parse(readFileSync(project, 'utf8')).timeline;
  const args = [
    'render',
    project,
    '--frames',
    `${end}`,
    '--out-dir',
    images,
    '--set',
    `picture.path="gallery-${name}.jpg"`,
  ];
  if (!step(process.execPath, [join(root, 'bin/moraine.js'), ...args], { stdio: 'inherit' })) process.exit(1);
}
