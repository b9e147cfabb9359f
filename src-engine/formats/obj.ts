import type { Mesh } from '../geometry/mesh';
import { quote } from '../graph/suggest';
import { colorBytes } from './colors';
import { Polygons } from './polygons';
import { decodeText, FormatError, LineReader } from './text';

/** The words of the next statement, with continued lines joined and the comment removed. */
function nextStatement(lines: LineReader): string[] | undefined {
  const statement: string[] = [];
  for (let words = lines.next(); words; words = lines.next()) {
    for (const word of words) {
      const hash = word.indexOf('#');
      if (hash !== 0) statement.push(hash < 0 ? word : word.slice(0, hash));
      if (hash >= 0) return statement;
    }
    const last = statement[statement.length - 1];
    // A Windows path in a name may end in a backslash too.
    if (!last.endsWith('\\') || !/^(v|vt|vn|f)\\?$/i.test(statement[0])) return statement;
    statement.pop();
    if (last.length > 1) statement.push(last.slice(0, -1));
  }
  return statement.length > 0 ? statement : undefined;
}

export function readObj(bytes: Uint8Array): Mesh {
  const lines = new LineReader(decodeText(bytes));
  const positions: number[] = [];
  const colors: number[] = [];
  const normals: number[] = [];
  const polygons = new Polygons();
  // A face may come before its vertices, so the largest index is checked at the end.
  let largest = { index: 0, line: 0 };

  function corner(word: string): number {
    const slash = word.indexOf('/');
    const index = Number(slash < 0 ? word : word.slice(0, slash));
    if (!Number.isInteger(index) || index === 0) {
      throw lines.error(`${quote(word)} is not a vertex number. They count from 1, or back from -1.`);
    }
    if (index > largest.index) largest = { index, line: lines.line };
    if (index > 0) return index - 1;
    const count = positions.length / 3;
    if (-index > count) throw lines.error(`a face uses vertex ${index}, but only ${count} come before it.`);
    return count + index;
  }

  /** Only shading needs normals, so a faulty one counts as none. */
  function normalOf(word: string): number {
    const index = Math.trunc(Number(word.split('/')[2])) || 0;
    return index < 0 ? normals.length / 3 + index : index - 1;
  }

  for (let words = nextStatement(lines); words; words = nextStatement(lines)) {
    const keyword = words[0]?.toLowerCase();
    if (keyword === 'v') {
      positions.push(lines.coordinate(words[1]), lines.coordinate(words[2]), lines.coordinate(words[3]));
      if (words.length >= 7) colors.push(...words.slice(4, 7).map((word) => lines.coordinate(word)));
    } else if (keyword === 'vn') {
      normals.push(Number(words[1]), Number(words[2]), Number(words[3]));
    } else if (keyword === 'f') {
      if (words.length < 2) throw lines.error('a face has no corners. The file may have been cut short.');
      polygons.add(words.slice(1).map(corner), words.slice(1).map(normalOf));
    }
  }
  if (largest.index > positions.length / 3) {
    const message = `a face uses vertex ${largest.index}, but the file has only ${positions.length / 3}.`;
    throw new FormatError(message, largest.line);
  }
  return polygons.toMesh(
    {
      positions: new Float32Array(positions),
      colors: colors.length === positions.length ? colorBytes(colors) : undefined,
    },
    normals,
  );
}
