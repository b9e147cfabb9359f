/** `set` is a record of the kernel's arguments. */
import { direction } from '../geometry/shape.kernel';
import { fogAt, fogOpenness, fogShadow, fogThickness, outward } from './density.kernel';
import { FAR, nearestPiece, pieceOpenness, pieceShadow, traceGlass, traceOpaque } from './scenery.kernel';
import { albedoOf, Look, lookIndex, quirks } from './spheres.kernel';
import { NOTHING, Sample } from './splat.kernel';
import { BACKDROP, diffuse, fresnel, GROUND, Light, mirrored, PIECE, spotlight } from './studio.kernel';

const ON_GROUND = 1;
const ON_PIECE = 2;
const ON_SPHERE = 3;

/** Lighting is costly and smooth, so the samples of a pixel share it while they land close together. */
export interface Lit {
  kind: i32;
  position: vec3;
  normal: vec3;
  /** Out of the body of material. */
  outward: vec3;
  light: Light;
  /** Of the liquid behind its surface. */
  thickness: f32;
}

function isStale(set, lit: Lit, kind: i32, p: vec3, normal: vec3, along: f32): bool {
  const near = max(4.0 * along * set.view.pitch, kind === ON_SPHERE ? set.levels[0].voxel : 0.0);
  return (
    lit.kind !== kind ||
    length(p - lit.position) > near ||
    (kind === ON_PIECE && dot(normal, lit.normal) < 0.9)
  );
}

function illuminate(set, kind: i32, p: vec3, normal: vec3): Lit {
  const { density, levels, studio } = set;
  let slope = vec3(0.0);
  let facing = normal;
  let lift = 0.3;
  if (kind === ON_SPHERE) {
    slope = outward(density, levels, p);
    facing = direction(slope + vec3(0.0, 0.05, 0.0));
    // The fog is blurred past the surface, and would shadow the surface itself.
    lift = 0.9;
  }
  const above = p + lift * levels[0].voxel * facing;
  const direct = fogShadow(density, levels, above, studio.key) * pieceShadow(set, p, facing, studio.key);
  const height = max(p.y - studio.ground, 0.0) / studio.size;
  const grounded = 1.0 - (0.4 * (1.0 - max(facing.y, 0.0))) / (1.0 + 25.0 * height);
  const ambient = fogOpenness(density, levels, p, facing) * pieceOpenness(set, p, facing) * grounded;
  return { kind, position: p, normal, outward: slope, light: { direct, ambient }, thickness: 0.0 };
}

/** A sphere's own normal, bent towards that of the body that it is part of. */
function fused(own: vec3, slope: vec3, look: Look): vec3 {
  const share = look.fusion * smoothstep(0.03, 0.25, length(slope));
  return direction(mix(own, direction(slope), share));
}

function shadeSphere(set, sphere, look: Look, lit: Lit, own: vec3, ray: vec3): vec3 {
  const normal = fused(own, lit.outward, look);
  const albedo = albedoOf(sphere, look);
  const translucent = min(12.0 * look.clarity, 0.6);
  // Light that is trapped between particles comes out in their colour, and is not lost.
  const ambient = lit.light.ambient + (1.0 - lit.light.ambient) * albedo * (0.2 + translucent * 0.6);
  const matte =
    albedo * diffuse(set.studio, { direct: lit.light.direct, ambient }, normal, 0.7 * translucent);
  const quirk = quirks(sphere);
  const facet = max(dot(direction(normal + 2.0 * quirk - 1.0), direction(set.studio.key - ray)), 0.0);
  const glint = quirk.z > 1.0 - look.sparkle ? 1.6 * smoothstep(0.85, 1.0, facet) : 0.0;
  const sheen = mirrored(set.studio, lit.light, normal, ray, look.gloss);
  return mix(matte, sheen, fresnel(normal, ray) * look.gloss) + glint * lit.light.direct;
}

/** The colour of the nearest opaque thing, and in w how far away it is. `stretch` turns a depth into that. */
export function shadeOpaque(set, sample: Sample, ray: vec3, stretch: f32, lit): vec4 {
  const { view, studio } = set;
  let along = sample.sphere === NOTHING ? FAR : bitcast(f32, sample.depth) * stretch;
  let kind = sample.sphere === NOTHING ? 0 : ON_SPHERE;
  const toGround = ray.y < -1e-6 && view.eye.y > studio.ground ? (studio.ground - view.eye.y) / ray.y : FAR;
  const limit = studio.firm === 1 ? min(along, toGround) : along;
  const toPiece = traceOpaque(set, view.eye, ray, limit, view.pitch / f32(1 << view.shift));
  if (toPiece < limit) {
    along = toPiece;
    kind = ON_PIECE;
  } else if (toGround < along && (studio.firm === 1 || kind === 0)) {
    along = toGround;
    kind = ON_GROUND;
  }
  if (kind === 0) return vec4(BACKDROP, FAR);

  const p = view.eye + along * ray;
  const normal = kind === ON_PIECE ? nearestPiece(set, p, 0.0).normal : vec3(0.0, 1.0, 0.0);
  if (isStale(set, lit, kind, p, normal, along)) lit = illuminate(set, kind, p, normal);
  if (kind === ON_SPHERE) {
    const sphere = set.spheres[sample.sphere];
    return vec4(
      shadeSphere(set, sphere, set.looks[lookIndex(sphere)], lit, direction(p - sphere.center), ray),
      along,
    );
  }
  const light = diffuse(studio, lit.light, normal, 0.0);
  if (kind === ON_GROUND) {
    return vec4(mix(BACKDROP, GROUND * light, spotlight(studio, p)), studio.firm === 1 ? along : FAR);
  }
  const sheen = mirrored(studio, lit.light, normal, ray, 0.45);
  return vec4(mix(PIECE * light, sheen, 0.6 * fresnel(normal, ray)), along);
}

/** A liquid's surface `along` the ray, over the colour `behind`, whose w is its distance. */
export function shadeLiquid(set, sample: Sample, ray: vec3, along: f32, behind: vec4, lit): vec3 {
  const { studio, density, levels } = set;
  const sphere = set.spheres[sample.sphere];
  const look = set.looks[lookIndex(sphere)];
  const p = set.view.eye + along * ray;
  const own = direction(p - sphere.center);
  const reach = look.clarity * studio.size;
  if (isStale(set, lit, ON_SPHERE, p, own, along)) {
    lit = illuminate(set, ON_SPHERE, p, own);
    lit.thickness = fogThickness(density, levels[0], p, ray, min(behind.w - along, 4.0 * reach));
  }
  const normal = fused(own, lit.outward, look);
  const albedo = albedoOf(sphere, look);
  const depth = lit.thickness / reach;
  const glow = diffuse(studio, lit.light, normal, 0.35);
  // Light that has crossed little liquid has lost little of its colour, so shallows and spray are pale.
  const pale = mix(albedo + 0.25 * sqrt(albedo), albedo * (0.5 + 0.1 * albedo), smoothstep(0.0, 0.9, depth));
  const spray = 1.0 - smoothstep(0.02, 0.3, fogAt(density, levels[1], sphere.center).w);
  const scattered = mix(0.5 - 0.2 * exp(-2.0 * depth), 0.75, spray);
  const body =
    behind.xyz * exp(-(0.25 + depth) * (2.2 - 1.9 * sqrt(albedo))) +
    mix(pale, 0.3 + 0.7 * albedo, 0.75 * spray) * glow * scattered;
  return mix(body, mirrored(studio, lit.light, normal, ray, look.gloss), fresnel(normal, ray));
}

/** `behind`, seen through the glass between two distances. */
export function shadeGlass(set, ray: vec3, near: f32, far: f32, behind: vec3): vec3 {
  const { view, studio } = set;
  let color = behind;
  // The margin keeps a base that stands on the ground from flickering.
  traceGlass(set, view.eye, ray, near, far - 0.002 * studio.size, view.pitch, (normal) => {
    const facing = dot(normal, ray) < 0.0 ? normal : -normal;
    const light: Light = { direct: vec3(0.4), ambient: vec3(1.0) };
    const sheen = mirrored(studio, light, facing, ray, 0.9) + 0.25 * diffuse(studio, light, facing, 1.0);
    color = mix(color, sheen, 0.55 * fresnel(facing, ray));
  });
  return color;
}
