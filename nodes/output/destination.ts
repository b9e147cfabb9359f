import { suffixOf } from '../../src-engine/cook/frame-path';
import { InputError } from '../../src-engine/errors';
import { menu } from '../../src-engine/graph/params';
import { quote } from '../../src-engine/graph/suggest';

/** The path's suffix, which picks the format. */
export function formatOf(path: string, suffixes: readonly string[]): string {
  if (suffixes.includes(suffixOf(path))) return suffixOf(path);
  const choices = new Intl.ListFormat('en-GB', { type: 'disjunction' }).format(suffixes);
  throw new InputError(`path: ${quote(path)} must end in ${choices}.`);
}

export const faces = menu({
  options: ['triangles', 'quads'],
  default: 'triangles',
  group: 'Surfaces',
  help: "The shape of a surface's faces.",
});
