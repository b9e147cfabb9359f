import { emptyBounds, type Bounds } from '../vector';

/** Triangles over shared vertices, or bare points. Plain data, so it can cross between threads. */
export interface Mesh {
  /** x, y, z for each vertex. */
  readonly positions: Float32Array;
  /** Three vertices for each triangle, anticlockwise from outside. Empty for a point cloud. */
  readonly indices: Uint32Array;
}

/** The box around x, y, z triples. */
export function pointBounds(positions: ArrayLike<number>): Bounds {
  const min: [number, number, number] = [...emptyBounds.min];
  const max: [number, number, number] = [...emptyBounds.max];
  for (let i = 0; i < positions.length; i += 3) {
    for (let axis = 0; axis < 3; axis++) {
      const value = positions[i + axis];
      if (value < min[axis]) min[axis] = value;
      if (value > max[axis]) max[axis] = value;
    }
  }
  return { min, max };
}

/** Turns every triangle over. */
export function reversed(indices: Uint32Array): Uint32Array {
  return indices.map((_, i) => indices[i + [0, 1, -1][i % 3]]);
}
