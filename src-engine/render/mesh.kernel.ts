import { direction } from '../geometry/shape.kernel';
import { albedoOf, colorOf, Look, lookIndex, quirks, Sphere } from './spheres.kernel';
import { FIRST_TRIANGLE, offer, Sample } from './splat.kernel';
import { sampleIndex, sampleSlope, samplesWithin, toView, View } from './view.kernel';

function wedge(a: vec2, b: vec2): f32 {
  return a.x * b.y - a.y * b.x;
}

/** Offers the front faces of the surfaces to the samples that they cover. */
export function rasterize(
  spheres: Field<Sphere>,
  triangles: Field<ivec3>,
  looks: Field<Look>,
  samples: Field<Sample>,
  count: i32,
  view: View,
  claim: i32,
) {
  for (const i of range(count)) {
    const corners = triangles[i];
    const seen = generate(3, (k) => toView(view, spheres[corners[k]].center));
    const depths = vec3(seen[0].z, seen[1].z, seen[2].z);
    // The triangles are small, so one that reaches the lens is dropped and not clipped.
    if (minOf(depths) <= 0.25 * maxOf(depths)) continue;
    const shrink = select(view.parallel === 1, vec3(1.0), 1.0 / depths);
    const [a, b, c] = generate(3, (k) => seen[k].xy * shrink[k]);
    const area = wedge(b - a, c - a);
    if (area <= 0.0) continue;

    const layer = i32(looks[lookIndex(spheres[corners.x])].liquid);
    const box = samplesWithin(view, min(min(a, b), c), max(max(a, b), c));
    for (const y of range(box.y, box.w)) {
      for (const x of range(box.x, box.z)) {
        const at = sampleSlope(view, ivec2(x, y));
        const shares = vec3(wedge(b - at, c - at), wedge(c - at, a - at), wedge(a - at, b - at));
        // The margin closes the cracks that fused multiplies would leave along an edge.
        if (minOf(shares) < -1e-4 * area) continue;
        const depth = dot(shares * shrink, depths) / dot(shares, shrink);
        const within = clamp(depth, minOf(depths), maxOf(depths));
        offer(samples, sampleIndex(view, ivec2(x, y), layer), within, FIRST_TRIANGLE + i, claim);
      }
    }
  }
}

/** The material where a ray lands. */
export interface Spot {
  look: Look;
  albedo: vec3;
  normal: vec3;
  /** Of a particle; zero on a surface. */
  quirk: vec3;
}

function normalOf(vertex: Sphere): vec3 {
  const { id } = vertex;
  return vec3(f32(id & 2047) / 1023.0, f32((id >> 11) & 2047) / 1023.0, f32(id >> 22) / 511.0) - 1.0;
}

/** `item` is a sample's sphere or triangle, and `p` a point on it. */
export function spotOf(set, item: i32, p: vec3): Spot {
  if (item < FIRST_TRIANGLE) {
    const sphere = set.spheres[item];
    const look = set.looks[lookIndex(sphere)];
    return {
      look,
      albedo: albedoOf(sphere, look),
      normal: direction(p - sphere.center),
      quirk: quirks(sphere),
    };
  }
  const corners = set.triangles[item - FIRST_TRIANGLE];
  const [a, b, c] = generate(3, (k) => set.spheres[corners[k]]);
  const face = direction(cross(b.center - a.center, c.center - a.center));
  const facing = (from, to) => max(dot(cross(from.center - p, to.center - p), face), 1e-18);
  const areas = vec3(facing(b, c), facing(c, a), facing(a, b));
  const shares = areas / sum(areas);
  const blend = (of) => shares.x * of(a) + shares.y * of(b) + shares.z * of(c);
  return {
    look: set.looks[lookIndex(a)],
    albedo: blend(colorOf),
    normal: direction(blend(normalOf)),
    quirk: vec3(0.0),
  };
}
