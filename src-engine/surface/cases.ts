/**
 * The cases of dual marching cubes (Nielson 2004). A case has bit x + 2 y + 4 z set for each corner that is inside.
 * Edge 4 a + u + 2 v runs along axis a, at u on the next axis and v on the one after.
 */

function edgeBetween(a: number, b: number): number {
  const axis = Math.log2(a ^ b);
  return 4 * axis + ((a >> ((axis + 1) % 3)) & 1) + 2 * ((a >> ((axis + 2) % 3)) & 1);
}

/** Face 2 a + s is at s on axis a. These are its corners, in a ring. */
function ringOf(face: number): number[] {
  const [across, u, v] = [0, 1, 2].map((turn) => 1 << (((face >> 1) + turn) % 3));
  return [0, u, u + v, v].map((corner) => corner + (face & 1) * across);
}

function describe(inside: number): number {
  const isInside = (corner: number): boolean => ((inside >> corner) & 1) === 1;
  let loops: number[][] = [];
  const join = (edges: readonly number[]): void => {
    const met = loops.filter((loop) => loop.some((edge) => edges.includes(edge)));
    loops = [...loops.filter((loop) => !met.includes(loop)), [...edges, ...met.flat()]];
  };
  const crossings = [0, 1, 2, 3, 4, 5].map((face) => {
    const ring = ringOf(face);
    const edges = ring.map((corner, i) => edgeBetween(corner, ring[(i + 1) % 4]));
    const crossed = edges.filter((_, i) => isInside(ring[i]) !== isInside(ring[(i + 1) % 4]));
    if (crossed.length === 2) join(crossed);
    // Inside corners on a diagonal are joined, which keeps slanting sheets whole.
    if (crossed.length === 4)
      for (const [i, corner] of ring.entries()) if (!isInside(corner)) join([edges[i], edges[(i + 3) % 4]]);
    return crossed;
  });
  const pinched = crossings.findIndex(
    (crossed) => crossed.length === 4 && loops.some((loop) => crossed.every((edge) => loop.includes(edge))),
  );
  let word = (loops.length << 24) | ((pinched + 1) << 27);
  for (const [vertex, loop] of loops.entries()) for (const edge of loop) word |= vertex << (2 * edge);
  return word;
}

/**
 * For each case, from the low bit up: two bits for each edge, naming the cell's vertex that it belongs to; three
 * for the number of vertices; and one more than the face, if any, that a single vertex crosses twice.
 */
export const CASES = Int32Array.from({ length: 256 }, (_, inside) => describe(inside));
