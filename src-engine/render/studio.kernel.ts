/** The ground, the backdrop and the film. Colours are linear until `develop`. */

export interface Studio {
  /** The middle of the action, and its longest side. */
  center: vec3;
  size: f32;
  ground: f32;
  /** 0 when the ground is only a backdrop, which material may fall past. */
  firm: i32;
}

export const BACKDROP = vec3(0.034, 0.041, 0.058);
export const GROUND = vec3(0.13, 0.142, 0.165);
export const PIECE = vec3(0.3, 0.31, 0.33);

/** 1 under the action, and 0 where the ground has faded into the backdrop. */
export function spotlight(studio, p: vec3): f32 {
  const offset = (p - studio.center).xz / studio.size;
  const falloff = 1.0 / (1.0 + 0.3 * dot(offset, offset));
  return falloff * falloff;
}

/** Narkowicz's fit of the ACES film curve. */
export function filmic(color: vec3): vec3 {
  const x = 0.6 * color;
  return clamp((x * (2.51 * x + 0.03)) / (x * (2.43 * x + 0.59) + 0.14), vec3(0.0), vec3(1.0));
}

/** Encodes as sRGB bytes, dithered so that dark gradients show no bands. */
export function develop(color: vec3, pixel: ivec2): u32 {
  const curved = 1.055 * pow(max(color, vec3(1e-6)), 1.0 / 2.4) - 0.055;
  const encoded = select(color < vec3(0.0031308), 12.92 * color, curved);
  const noise = f32(hash(u32(pixel.x + 8192 * pixel.y)) & 255) / 256.0;
  const level = uvec3(clamp(255.0 * encoded + noise, vec3(0.0), vec3(255.0)));
  return level.x | (level.y << 8) | (level.z << 16) | (u32(255) << 24);
}
