/** The quads about each vertex, as polish.kernel.ts takes them. */
export function fansOf(quads: Uint32Array, vertexCount: number): { firsts: Int32Array; fans: Int32Array } {
  const firsts = new Int32Array(vertexCount + 1);
  for (let corner = 0; corner < quads.length; corner++) firsts[quads[corner] + 1]++;
  for (let vertex = 0; vertex < vertexCount; vertex++) firsts[vertex + 1] += firsts[vertex];
  const next = firsts.slice();
  const fans = new Int32Array(2 * quads.length);
  for (let corner = 0; corner < quads.length; corner++) {
    const at = 2 * next[quads[corner]]++;
    fans[at] = quads[(corner & ~3) + ((corner + 1) & 3)];
    fans[at + 1] = quads[(corner & ~3) + ((corner + 3) & 3)];
  }
  return { firsts, fans };
}

/** Cuts each quad along its shorter diagonal. */
export function triangulate(quads: Uint32Array, positions: Float32Array): Uint32Array {
  const apart = (a: number, b: number): number =>
    (positions[3 * a] - positions[3 * b]) ** 2 +
    (positions[3 * a + 1] - positions[3 * b + 1]) ** 2 +
    (positions[3 * a + 2] - positions[3 * b + 2]) ** 2;
  const order = [0, 1, 2, 0, 2, 3];
  const indices = new Uint32Array(1.5 * quads.length);
  for (let at = 0; at < quads.length; at += 4) {
    const turn = apart(quads[at], quads[at + 2]) > apart(quads[at + 1], quads[at + 3]) ? 1 : 0;
    for (let k = 0; k < 6; k++) indices[1.5 * at + k] = quads[at + ((order[k] + turn) & 3)];
  }
  return indices;
}
