import { expect, it } from 'vitest';
import { shadeParticles } from '../../src-renderer/engine/worker/shading';

/** A floor with a wall on its left, of particles 1 apart. */
function corner() {
  const points = [];
  for (let x = 0; x < 60; x++) {
    for (let y = 0; y < 50; y++) for (let z = 0; z < 30; z++) if (y < 12 || x < 12) points.push([x, y, z]);
  }
  const radius = Math.cbrt(3 / (4 * Math.PI));
  const { shading, drawn } = shadeParticles({
    id: Int32Array.from(points.keys()),
    dimension: 3,
    count: points.length,
    position: Float32Array.from(points.flat()),
    radius,
  });
  return (...point) => {
    const at = 4 * points.findIndex((other) => other.every((value, axis) => value === point[axis]));
    return {
      normal: [...shading.slice(at, at + 3)].map((part) => part / 127),
      open: shading[at + 3] / 127,
      drawn: drawn.includes(at / 4),
    };
  };
}

it('finds which way a surface faces, and darkens a crease more than a plain', () => {
  const at = corner();
  expect(at(40, 11, 15).normal[1]).toBeGreaterThan(0.7);
  expect(at(11, 35, 15).normal[0]).toBeGreaterThan(0.7);
  expect(at(12, 11, 15).open).toBeLessThan(0.85 * at(40, 11, 15).open);
});

it('draws the whole skin, and little of the inside', () => {
  const at = corner();
  const drawnAt = (depth) =>
    Array.from({ length: 14 }, (_, z) => at(40, 11 - depth, 8 + z)).filter(({ drawn }) => drawn).length;
  expect([drawnAt(0), drawnAt(1), drawnAt(5)]).toEqual([14, 14, 2]);
});
