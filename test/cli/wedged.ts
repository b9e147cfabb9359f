import * as fs from 'node:fs';
import { join } from 'node:path';
import { drop } from '../graph/projects';

export const SOFT_AND_STIFF = { node: 'jelly', param: 'youngsModulus', values: [20_000, 60_000] };

/** The ball of jelly, with a wedge node. */
export function wedged(vary = [SOFT_AND_STIFF], params = {}, end = 4) {
  const document = drop(end);
  document.nodes.push({ id: 'wedge', type: 'wedge', params: { vary, width: 320, ...params } });
  return document;
}

/** Each file's bytes, by its path within the folder. */
export function treeOf(folder) {
  const names = fs.readdirSync(folder, { recursive: true }).sort();
  const files = names.filter((name) => fs.statSync(join(folder, name)).isFile());
  return Object.fromEntries(files.map((name) => [name, fs.readFileSync(join(folder, name), 'base64')]));
}
