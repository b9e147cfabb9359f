// Makes the examples' mesh and their thumbnails again. Build first.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Mesh, TorusKnotGeometry } from 'three';
import { mergeVertices } from 'three/addons/utils/BufferGeometryUtils.js';
import { OBJExporter } from 'three/addons/exporters/OBJExporter.js';
import { root } from './project.js';

/** The frame that shows each example best. */
const posters = {
  'dam-break': 15,
  'jelly-knot': 10,
  'sand-pour': 40,
  snowball: 19,
  'wave-tank-2d': 45,
  'mud-paddle': 16,
  'honey-coil': 42,
  'snow-plough': 20,
  'crushed-can': 21,
  'floating-box': 6,
  hourglass: 19,
  'jelly-toss': 5,
};

const examples = join(root, 'examples');

const knot = new TorusKnotGeometry(0.13, 0.04, 96, 12).deleteAttribute('normal').deleteAttribute('uv');
const text = new OBJExporter().parse(Object.assign(new Mesh(mergeVertices(knot)), { name: 'knot' }));
writeFileSync(
  join(examples, 'meshes/knot.obj'),
  text.replace(/-?\d\.\d+(e-\d+)?/g, (number) => Number(number).toFixed(5)),
);

/** @type {(name: string, output: string, settings: string[], ...more: string[]) => void} */
function render(name, output, settings, ...more) {
  const args = ['render', join(examples, `${name}.moraine`), '--output', output, ...more];
  args.push(...[`${output}.path="${name}.png"`, ...settings].flatMap((setting) => ['--set', setting]));
  execFileSync(process.execPath, [join(root, 'bin/moraine.js'), ...args], { stdio: 'inherit' });
}

for (const [name, frame] of Object.entries(posters))
  render(name, 'movie', ['movie.width=320', 'movie.height=180', 'movie.samples=32'], '--frames', `${frame}`);
render('sand-wedge', 'wedge', ['wedge.width=560', 'movie.samples=16']);
