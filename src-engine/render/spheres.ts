import type { ParticleFrame } from '../simulation/frame';
import { lookOf } from './looks';

/** Of Sphere in spheres.kernel.ts. */
export const SPHERE_WORDS = 6;

/** The particles of several frames as one list. */
export interface Spheres {
  readonly count: number;
  /** SPHERE_WORDS for each, beginning with its centre. */
  readonly words: Float32Array;
  readonly looks: Float32Array;
  /** Of the coarsest frame. */
  readonly radius: number;
  /** True when they are discs in the plane z = 0. */
  readonly flat: boolean;
}

export function packSpheres(frames: readonly ParticleFrame[]): Spheres {
  const count = frames.reduce((sum, frame) => sum + frame.count, 0);
  const words = new Float32Array(SPHERE_WORDS * count);
  const integers = new Uint32Array(words.buffer);
  const presets = [
    ...new Set(['', ...frames.flatMap(({ materials }) => materials.map(({ preset }) => preset))]),
  ];
  let at = 0;
  for (const { count, position, color, id, material, materials, radius } of frames) {
    const lookIndex = Uint8Array.from(materials, ({ preset }) => presets.indexOf(preset));
    for (let i = 0; i < count; i++, at += SPHERE_WORDS) {
      for (let axis = 0; axis < 3; axis++) words[at + axis] = position[3 * i + axis];
      words[at + 3] = radius;
      integers[at + 4] =
        color[3 * i] | (color[3 * i + 1] << 8) | (color[3 * i + 2] << 16) | (lookIndex[material[i]] << 24);
      integers[at + 5] = id[i];
    }
  }
  return {
    count,
    words,
    looks: new Float32Array(presets.flatMap((preset) => Object.values(lookOf(preset)))),
    radius: Math.max(0, ...frames.map((frame) => frame.radius)),
    flat: frames.every((frame) => frame.dimension === 2),
  };
}
