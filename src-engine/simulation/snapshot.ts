import { offsetsOf, wordsOf, type StructType } from '../../src-kernel';
import { particleSpacing } from './emission';
import type { ParticleFrame } from './frame';
import { attributesOf } from './particle-type';
import type { Material, Scene } from './scene';

/** The words that every report begins with. */
const [POSITION, VELOCITY, ID, SOURCE] = [0, 3, 6, 7];

/** The radius of a ball, or in 2D a disc, with one particle's volume. */
function particleRadius(scene: Scene): number {
  return (
    particleSpacing(scene) * (scene.dimension === 3 ? Math.cbrt(3 / (4 * Math.PI)) : Math.sqrt(1 / Math.PI))
  );
}

/** In the order in which the emitters first use them. */
export function materialsOf({ emitters }: Scene): Material[] {
  return [...new Map(emitters.map(({ material }) => [material.node, material])).values()];
}

/** The places of the live particles' reports, in order of id. */
function inOrderOfId(words: Int32Array, stride: number): Int32Array {
  let [least, most] = [Infinity, -1];
  for (let at = 0; at < words.length; at += stride) {
    least = Math.min(least, words[at + ID]);
    most = Math.max(most, words[at + ID]);
  }
  const places = new Int32Array(Math.max(0, most - least + 1)).fill(-1);
  for (let at = 0; at < words.length; at += stride)
    if (words[at + SOURCE] >= 0) places[words[at + ID] - least] = at;
  let count = 0;
  for (const place of places) if (place >= 0) places[count++] = place;
  return places.subarray(0, count);
}

export function toFrame(scene: Scene, frame: number, type: StructType, reports: ArrayBuffer): ParticleFrame {
  const [words, floats] = [new Int32Array(reports), new Float32Array(reports)];
  const seconds = (frame - scene.startFrame) / scene.fps;
  const materials = materialsOf(scene).map(({ node, preset, color }) => ({
    node,
    preset,
    color: color.at(seconds),
  }));
  const materialOf = scene.emitters.map(({ material }) =>
    materials.findIndex(({ node }) => node === material.node),
  );
  const palette = Uint8Array.from(
    materials.flatMap(({ color }) => color.map((value) => Math.round(255 * value))),
  );
  const places = inOrderOfId(words, wordsOf(type));
  const { color: ownColor, attributes: firstAttribute } = offsetsOf(type);
  const count = places.length;
  const [position, velocity] = [new Float32Array(3 * count), new Float32Array(3 * count)];
  const [color, id, material] = [new Uint8Array(3 * count), new Int32Array(count), new Uint8Array(count)];
  for (let i = 0; i < count; i++) {
    const at = places[i];
    id[i] = words[at + ID];
    material[i] = materialOf[words[at + SOURCE]];
    for (let axis = 0; axis < 3; axis++) {
      position[3 * i + axis] = floats[at + POSITION + axis];
      velocity[3 * i + axis] = floats[at + VELOCITY + axis];
      const painted = ownColor !== undefined && floats[at + ownColor] >= 0;
      color[3 * i + axis] = painted
        ? Math.round(255 * floats[at + ownColor + axis])
        : palette[3 * material[i] + axis];
    }
  }
  const columns = attributesOf(scene).map((name, k) => [
    name,
    Float32Array.from(places, (at) => floats[at + firstAttribute + k]),
  ]);
  return {
    ...(columns.length > 0 && { attributes: Object.fromEntries(columns) }),
    frame,
    dimension: scene.dimension,
    count,
    position,
    velocity,
    color,
    id,
    material,
    materials,
    radius: particleRadius(scene),
  };
}

/** The number of the emitter whose particle is the fastest. */
export function fastestEmitter(type: StructType, reports: ArrayBuffer): number {
  const stride = wordsOf(type);
  const [words, floats] = [new Int32Array(reports), new Float32Array(reports)];
  let [emitter, fastest] = [0, -1];
  for (let at = 0; at < words.length; at += stride) {
    const speed = Math.hypot(...floats.subarray(at + VELOCITY, at + VELOCITY + 3));
    if (words[at + SOURCE] >= 0 && !(speed <= fastest)) [emitter, fastest] = [words[at + SOURCE], speed];
  }
  return emitter;
}
