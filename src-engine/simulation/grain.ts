import { hashOfCell } from './lattice';
import type { Vec3 } from '../vector';

/** Smooth value noise, from -1 to 1, with one bump to a unit of length. */
function noise(x: number, y: number, z: number, seed: number): number {
  const [i, j, k] = [Math.floor(x), Math.floor(y), Math.floor(z)];
  const ease = (t: number): number => t * t * (3 - 2 * t);
  const [u, v, w] = [ease(x - i), ease(y - j), ease(z - k)];
  let sum = 0;
  for (let corner = 0; corner < 8; corner++) {
    const weight = (corner & 1 ? u : 1 - u) * (corner & 2 ? v : 1 - v) * (corner & 4 ? w : 1 - w);
    sum += weight * hashOfCell(seed, i + (corner & 1), j + ((corner >> 1) & 1), k + (corner >> 2));
  }
  return sum / 2 ** 31;
}

/**
 * What each point's stiffness and strength are multiplied by: 1 in the clumps, and down to 1 - amount in the
 * seams between them, along which the material breaks first. `origin` and `size` are in the points' units.
 */
export function grainOf(
  points: Float64Array,
  origin: Vec3,
  amount: number,
  size: number,
  seed: number,
): Float32Array {
  return new Float32Array(points.length / 3).map((_, i) => {
    const [x, y, z] = [
      points[3 * i] - origin[0],
      points[3 * i + 1] - origin[1],
      points[3 * i + 2] - origin[2],
    ];
    const seam = Math.max(0, 1 - 4 * Math.abs(noise(x / size, y / size, z / size, seed)));
    return 1 - amount * seam;
  });
}
