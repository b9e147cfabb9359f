import { triangleAt, type Mesh } from '../geometry/mesh';
import { cross, dot, length, normalize, subtract } from '../vector';

/** Faces that meet at more than this keep a sharp edge. */
const CREASE = Math.cos((40 * Math.PI) / 180);
/** Vertices nearer than this share of the furthest coordinate are one. */
const WELD = 1e-6;

/** The corners that share a place, whether or not they share a vertex. */
function cornersByPlace({ positions, indices }: Mesh): number[][] {
  const step = WELD * positions.reduce((most, value) => Math.max(most, Math.abs(value)), 1e-30);
  const places = new Map<string, number[]>();
  const ofVertex = Array.from({ length: positions.length / 3 }, (_, vertex) => {
    const key = [0, 1, 2].map((axis) => Math.round(positions[3 * vertex + axis] / step)).join();
    if (!places.has(key)) places.set(key, []);
    return places.get(key)!;
  });
  indices.forEach((vertex, corner) => ofVertex[vertex].push(corner));
  return [...places.values()];
}

/** A normal for each corner of each triangle: the mean, by angle, of the faces round it that meet it gently. */
export function cornerNormals(mesh: Mesh): Float32Array {
  const faces = new Float32Array(mesh.indices.length);
  const angles = new Float32Array(mesh.indices.length);
  for (let first = 0; first < faces.length; first += 3) {
    const points = triangleAt(mesh, first / 3);
    for (let k = 0; k < 3; k++) {
      const [u, v] = [subtract(points[(k + 1) % 3], points[k]), subtract(points[(k + 2) % 3], points[k])];
      const across = cross(u, v);
      angles[first + k] = Math.atan2(length(across), dot(u, v));
      if (k === 0) faces.set(normalize(across, [0, 0, 0]), first);
    }
  }
  const normals = new Float32Array(3 * faces.length);
  for (const corners of cornersByPlace(mesh)) {
    for (const corner of corners) {
      const own = corner - (corner % 3);
      const sum: [number, number, number] = [0, 0, 0];
      for (const other of corners) {
        const face = other - (other % 3);
        const alike =
          faces[own] * faces[face] + faces[own + 1] * faces[face + 1] + faces[own + 2] * faces[face + 2];
        if (alike > CREASE)
          for (let axis = 0; axis < 3; axis++) sum[axis] += angles[other] * faces[face + axis];
      }
      normals.set(normalize(sum), 3 * corner);
    }
  }
  return normals;
}

/** Three numbers for each vertex, repeated for each corner that uses it. */
export function byCorner<T extends Float32Array | Uint8Array>(values: T, indices: Uint32Array): T {
  const spread = new (values.constructor as new (length: number) => T)(3 * indices.length);
  for (let word = 0; word < spread.length; word++)
    spread[word] = values[3 * indices[(word / 3) | 0] + (word % 3)];
  return spread;
}
