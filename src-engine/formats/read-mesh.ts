import type { Mesh } from '../geometry/mesh';
import { readObj } from './obj';
import { readPly } from './ply';
import { readStl } from './stl';
import { FormatError, naming } from './text';

const readers = new Map([
  ['obj', readObj],
  ['stl', readStl],
  ['ply', readPly],
]);

export const meshSuffixes: readonly string[] = [...readers.keys()];

/** Reads a mesh or a point cloud. The suffix of `name` picks the format, and errors begin with `name`. */
export function readMesh(bytes: Uint8Array, name: string): Mesh {
  return naming(name, () => {
    const read = readers.get(name.slice(name.lastIndexOf('.') + 1).toLowerCase());
    if (!read) {
      const known = meshSuffixes.map((suffix) => `.${suffix}`).join(', ');
      throw new FormatError(`this kind of file cannot be read. Export the mesh as one of ${known}.`);
    }
    if (bytes.length === 0) throw new FormatError('the file is empty.');
    const mesh = read(bytes);
    if (mesh.positions.length === 0) {
      throw new FormatError('it holds no vertices. Check that it is the kind of file that its suffix says.');
    }
    const bad = mesh.positions.findIndex((value) => !Number.isFinite(value));
    if (bad >= 0) {
      throw new FormatError(
        `vertex ${Math.floor(bad / 3) + 1} has a coordinate that is not a finite number.`,
      );
    }
    return mesh;
  });
}
