import { fogAt, Level } from './density.kernel';
import { Look, lookIndex, Sphere } from './spheres.kernel';
import { sampleIndex, sampleSlope, View } from './view.kernel';

/** The nearest sphere along one ray. The bits of positive floats sort as integers do. */
export interface Sample {
  depth: i32;
  sphere: i32;
}

export const NOTHING = 0x7f000000;

/** Spheres swell to close the gaps in a body, and shrink to beads in spray. */
export function resize(
  spheres: Field<Sphere>,
  looks: Field<Look>,
  levels: Field<Level>,
  density: Field<vec4>,
  count: i32,
  flat: i32,
) {
  for (const i of range(count)) {
    const sphere = spheres[i];
    const look = looks[lookIndex(sphere)];
    // The most that a particle can fill of a voxel by itself.
    const own = flat === 1 ? 0.31 : 0.13;
    const crowded = smoothstep(own, own + 0.2, fogAt(density, levels[0], sphere.center).w);
    // Discs have no others behind them to fill their gaps.
    spheres[i].radius = sphere.radius * mix(look.lone, look.swell * (flat === 1 ? 1.3 : 1.0), crowded);
  }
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
    const { radius } = sphere;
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
