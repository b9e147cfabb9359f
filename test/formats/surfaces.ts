import { particleFrame } from './samples';

const QUADS = [0, 4, 6, 2, 1, 3, 7, 5, 0, 1, 5, 4, 2, 6, 7, 3, 0, 2, 3, 1, 4, 5, 7, 6];

function cube(material, x, side) {
  const corners = Float32Array.from({ length: 24 }, (_, i) => (Math.floor(i / 3) >> (i % 3)) & 1);
  return {
    material,
    positions: corners.map((unit, i) => unit * side + (i % 3 === 0 ? x : 0)),
    normals: corners.map((unit) => (2 * unit - 1) / Math.sqrt(3)),
    velocity: corners.map((_, i) => [x, -1, 0.5][i % 3]),
    color: Uint8Array.from(corners, (_, i) => Math.round(255 * material.color[i % 3])),
    quads: Uint32Array.from(QUADS),
    indices: Uint32Array.from(
      { length: 36 },
      (_, i) => QUADS[4 * Math.floor(i / 6) + [0, 1, 2, 0, 2, 3][i % 6]],
    ),
  };
}

/** Loose particles with an attribute, and two cubes, of volumes 1 and 8, in the reverse order of their materials. */
export function surfacedFrame(count = 3) {
  const frame = particleFrame(count);
  const attributes = { heat: Float32Array.from({ length: count }, (_, i) => i / 3) };
  return { ...frame, attributes, surfaces: [cube(frame.materials[1], 0, 1), cube(frame.materials[0], 5, 2)] };
}

/** An odd-sized picture in which red grows to the right and green downwards, with a depth pass. */
export function tracedPicture(width = 37, height = 21) {
  const pixels = Uint8Array.from({ length: 4 * width * height }, (_, i) => {
    return [4 * ((i >> 2) % width), 8 * Math.floor((i >> 2) / width), 200, 255][i % 4];
  });
  const values = Float32Array.from({ length: width * height }, (_, i) => 1000 * Math.sin(i));
  return {
    width,
    height,
    pixels,
    linear: Float32Array.from(pixels, (byte) => byte / 10),
    passes: [{ name: 'depth', values }],
  };
}
