/** A particle, or with no radius a vertex of a surface. */
export interface Sphere {
  center: vec3;
  radius: f32;
  /** From the low byte up: sRGB red, green and blue, and the index of its look. */
  paint: u32;
  /** A vertex keeps its normal here, in 11, 11 and 10 bits. */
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
  lone: f32;
  metal: f32;
  ior: f32;
  haze: f32;
}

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
export function colorOf(sphere: Sphere): vec3 {
  const c = bytes(sphere.paint);
  return c * (c * (c * 0.3053 + 0.6822) + 0.0125);
}

export function albedoOf(sphere: Sphere, look: Look): vec3 {
  const linear = colorOf(sphere);
  const quirk = quirks(sphere);
  const shade = quirk.z < 0.05 ? -2.0 : 2.0 * quirk.x - 1.0;
  return min(linear * (1.0 + look.grain * (shade + (quirk.y - 0.5) * vec3(-0.3, 0.1, 0.9))), vec3(1.0));
}
