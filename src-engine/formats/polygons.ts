import earcut from 'earcut';
import type { Mesh } from '../geometry/mesh';
import { add, cross, dot, normalize, perAxis, subtract, tangents, type Vec3 } from '../vector';

/** Collects a file's polygons, and splits them once all the vertices are known. */
export class Polygons {
  /** Each polygon's number of corners, followed by the corners. */
  private readonly packed: number[] = [];
  /** In step with `packed`: each corner's normal, or -1. */
  private readonly normalIndices: number[] = [];
  private triangles = 0;

  /** Points and lines have no surface, and are passed over. */
  add(corners: readonly number[], normals?: readonly number[]): void {
    if (corners.length < 3) return;
    for (const normal of normals ? [-1, ...normals] : []) this.normalIndices.push(normal);
    this.packed.push(corners.length);
    for (const corner of corners) this.packed.push(corner);
    this.triangles += corners.length - 2;
  }

  toMesh(vertices: Omit<Mesh, 'indices'>, normals: readonly number[] = []): Mesh {
    const { positions } = vertices;
    const { packed } = this;
    const indices = new Uint32Array(3 * this.triangles);
    const cornerNormals = normals.length > 0 ? new Float32Array(3 * indices.length) : undefined;
    let count = 0;
    for (let at = 0; at < packed.length; at += packed[at] + 1) {
      const corners = packed.slice(at + 1, at + 1 + packed[at]);
      const point = (vertex: number): Vec3 => perAxis((axis) => positions[3 * vertex + axis]);
      for (const k of corners.length === 3 ? [0, 1, 2] : split(corners.map(point))) {
        const normal = this.normalIndices[at + 1 + k];
        if (normal >= 0) cornerNormals?.set(normals.slice(3 * normal, 3 * normal + 3), 3 * count);
        indices[count++] = corners[k];
      }
    }
    return { ...vertices, indices, cornerNormals };
  }
}

/** Always gives n - 2 triangles, wound like the polygon. */
function split(points: readonly Vec3[]): number[] {
  const n = points.length;
  const fan: number[] = [];
  const areas: Vec3[] = [];
  for (let k = 1; k < n - 1; k++) {
    fan.push(0, k, k + 1);
    areas.push(cross(subtract(points[k], points[0]), subtract(points[k + 1], points[0])));
  }
  const normal = normalize(areas.reduce(add));
  if (areas.every((area) => dot(area, normal) >= 0)) return fan;

  const [u, v] = tangents(normal);
  const ears = earcut(points.flatMap((point) => [dot(point, u), dot(point, v)]));
  // Earcut leaves out corners that lie on a straight side. Flat triangles take them in, so that no crack opens.
  const used = [...new Set(ears)].sort((a, b) => a - b);
  used.forEach((from, i) => {
    const to = used[i + 1] ?? used[0] + n;
    for (let k = from + 1; k < to; k++) ears.push(from, k % n, (k + 1) % n);
  });
  return ears.length === fan.length ? ears : fan;
}
