import type { Mesh } from '../geometry/mesh';
import { Polygons } from './polygons';
import { decodeText, FormatError, LineReader } from './text';

const HEADER_BYTES = 84;
const TRIANGLE_BYTES = 50;

export function readStl(bytes: Uint8Array): Mesh {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const count = bytes.length >= HEADER_BYTES ? view.getUint32(HEADER_BYTES - 4, true) : undefined;
  const needed = HEADER_BYTES + TRIANGLE_BYTES * (count ?? 0);
  // Binary files may begin with "solid" too, so only a facet proves that a file is text.
  const isText = /facet\s+normal|outer\s+loop|^\s*solid[^\0]*endsolid/i.test(
    decodeText(bytes.subarray(0, 4096)),
  );
  if (isText && (count === undefined || bytes.length !== needed)) return readText(decodeText(bytes));
  if (count === undefined) throw new FormatError('it has no facets, and is too short for a binary STL.');
  if (bytes.length < needed) {
    throw new FormatError(
      `its header promises ${count} triangles, which take ${needed} bytes, but it has ${bytes.length}. ` +
        'It is cut short, or is not an STL file.',
    );
  }
  const positions = new Float32Array(9 * count).map((_, i) =>
    view.getFloat32(HEADER_BYTES + TRIANGLE_BYTES * Math.floor(i / 9) + 12 + 4 * (i % 9), true),
  );
  return { positions, indices: new Uint32Array(3 * count).map((_, i) => i) };
}

function readText(text: string): Mesh {
  const lines = new LineReader(text);
  const positions: number[] = [];
  const polygons = new Polygons();
  let corners: number[] = [];
  for (let words = lines.next(); words; words = lines.next()) {
    // A solid's name may hold any word, but some files put a whole solid on one line.
    if (/^(end)?solid$/i.test(words[0]) && !words.some((word) => /^endloop$/i.test(word))) continue;
    for (let at = 0; at < words.length; at++) {
      const keyword = words[at].toLowerCase();
      if (keyword === 'vertex') {
        corners.push(positions.length / 3);
        for (let axis = 0; axis < 3; axis++) positions.push(lines.coordinate(words[++at]));
      } else if (keyword === 'endloop' || (keyword === 'endfacet' && corners.length > 0)) {
        if (corners.length < 3) throw lines.error(`a facet has ${corners.length} vertices, and needs three.`);
        polygons.add(corners);
        corners = [];
      }
    }
  }
  if (corners.length > 0) throw lines.error('it ends in the middle of a facet. It may have been cut short.');
  return polygons.toMesh({ positions: new Float32Array(positions) });
}
