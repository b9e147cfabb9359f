import { sampleIndex, sampleSlope, View } from './view.kernel';

export interface Sphere {
  center: vec3;
  radius: f32;
  /** From the low byte up: sRGB red, green and blue, and the index of its look. */
  paint: u32;
  id: u32;
}

/** Described in looks.ts. */
export interface Look {
  fusion: f32;
  gloss: f32;
  grain: f32;
  sparkle: f32;
  clarity: f32;
  liquid: f32;
  swell: f32;
}

/** The nearest sphere along one ray. The bits of positive floats sort as integers do. */
export interface Sample {
  depth: i32;
  sphere: i32;
}

export const NOTHING = 0x7f000000;

export function lookIndex(sphere: Sphere): i32 {
  return i32(sphere.paint >> 24);
}

function bytes(word: u32): vec3 {
  return vec3(f32(word & 255), f32((word >> 8) & 255), f32((word >> 16) & 255)) / 255.0;
}

/** Three numbers from 0 to 1 that stay with a particle for life. */
export function quirks(sphere: Sphere): vec3 {
  return bytes(hash(sphere.id + 1));
}

/** Linear, by a cubic that stays within 0.002 of the sRGB curve. */
export function albedoOf(sphere: Sphere, look: Look): vec3 {
  const c = bytes(sphere.paint);
  const linear = c * (c * (c * 0.3053 + 0.6822) + 0.0125);
  const quirk = quirks(sphere);
  const shade = quirk.z < 0.05 ? -2.0 : 2.0 * quirk.x - 1.0;
  return min(linear * (1.0 + look.grain * (shade + (quirk.y - 0.5) * vec3(-0.3, 0.1, 0.9))), vec3(1.0));
}

export function clearSamples(samples: Field<Sample>, count: i32) {
  for (const i of range(count)) samples[i] = { depth: NOTHING, sphere: NOTHING };
}

/** The least and the greatest slope at which a ray meets a circle at (offset, depth). */
function silhouette(offset: f32, depth: f32, radius: f32): vec2 {
  const ahead = depth * depth - radius * radius;
  const half = radius * sqrt(offset * offset + ahead);
  return (offset * depth + vec2(-half, half)) / ahead;
}

/**
 * Run twice: to find each sample's depth, and then, with `claim`, the lowest sphere at that depth.
 * Both are minima, so the order of threads does not matter; and being one kernel, both round alike.
 */
export function splat(
  spheres: Field<Sphere>,
  looks: Field<Look>,
  samples: Field<Sample>,
  count: i32,
  view: View,
  claim: i32,
) {
  for (const i of range(count)) {
    const sphere = spheres[i];
    const look = looks[lookIndex(sphere)];
    const radius = sphere.radius * look.swell;
    const offset = sphere.center - view.eye;
    const center = vec3(dot(offset, view.right), dot(offset, view.up), -dot(offset, view.back));
    if (center.z < 4.0 * radius) continue;

    const perPixel = f32(1 << view.shift);
    const middle = 0.5 * vec2(view.size);
    const columns = clamp(
      middle.x + silhouette(center.x, center.z, radius) / view.pitch,
      vec2(0.0),
      vec2(f32(view.size.x)),
    );
    const rows = clamp(
      middle.y + silhouette(-center.y, center.z, radius) / view.pitch,
      vec2(f32(view.band.x)),
      vec2(f32(view.band.x + view.band.y)),
    );
    const front = bitcast(i32, center.z - 1.01 * radius);
    for (const y of range(i32(rows.x * perPixel), i32(ceil(rows.y * perPixel)))) {
      const row = sampleIndex(view, ivec2(0, y), i32(look.liquid));
      for (const x of range(i32(columns.x * perPixel), i32(ceil(columns.y * perPixel)))) {
        const nearest = samples[row + x].depth;
        if (nearest < front) continue;
        const ray = vec3(sampleSlope(view, ivec2(x, y)), 1.0);
        const shrink = 1.0 / dot(ray, ray);
        const closest = dot(ray, center) * shrink;
        const miss = center - closest * ray;
        const chord = radius * radius - dot(miss, miss);
        if (chord <= 0.0) continue;
        const depth = bitcast(i32, closest - sqrt(chord * shrink));
        if (depth < nearest) atomicMin(samples[row + x].depth, depth);
        if (claim === 1 && depth === nearest) atomicMin(samples[row + x].sphere, i);
      }
    }
  }
}
