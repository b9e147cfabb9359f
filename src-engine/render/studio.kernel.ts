/** The lights, the backdrop and the film. Colours are linear until `develop`. */

export interface Studio {
  /** Towards the warm key light, and towards the cool one behind the subject. */
  key: vec3;
  rim: vec3;
  /** The middle of the action, and its longest side. */
  center: vec3;
  size: f32;
  ground: f32;
  /** 0 when the ground is only a backdrop, which material may fall past. */
  firm: i32;
}

/** What reaches a point, as shares of the key light and of the sky. */
export interface Light {
  direct: vec3;
  ambient: vec3;
}

const KEY = vec3(1.0, 0.92, 0.8) * 1.7;
const RIM = vec3(0.55, 0.72, 1.0) * 0.4;
const SKY = vec3(0.34, 0.42, 0.56);
const BOUNCE = vec3(0.17, 0.165, 0.17);
export const BACKDROP = vec3(0.034, 0.041, 0.058);
export const GROUND = vec3(0.13, 0.142, 0.165);
export const PIECE = vec3(0.3, 0.31, 0.33);

/** `wrap` carries light past the terminator, as in a material that it gets into. */
export function diffuse(studio: Studio, light: Light, normal: vec3, wrap: f32): vec3 {
  const key = max(dot(normal, studio.key) + wrap, 0.0) / (1.0 + wrap);
  const fill = mix(BOUNCE, SKY, 0.5 + 0.5 * normal.y) + RIM * max(dot(normal, studio.rim), 0.0);
  return KEY * key * light.direct + fill * light.ambient;
}

/** A round soft box, whose light is the same in all however blurred it is. */
function softbox(toward: vec3, ray: vec3, blur: f32): f32 {
  const spread = 0.012 + blur;
  const off = (1.0 - dot(toward, ray)) / spread;
  return 0.5 / (spread * (1.0 + off * off) * (1.0 + off * off));
}

/** Schlick's share of light that a dielectric reflects. */
export function fresnel(normal: vec3, ray: vec3): f32 {
  const grazing = 1.0 - min(abs(dot(normal, ray)), 1.0);
  const squared = grazing * grazing;
  return 0.04 + 0.8 * squared * squared * grazing;
}

/** The studio as a surface mirrors it, before `fresnel`. */
export function mirrored(studio: Studio, light: Light, normal: vec3, ray: vec3, gloss: f32): vec3 {
  const out = ray - 2.0 * dot(ray, normal) * normal;
  const blur = 0.25 * (1.0 - gloss) * (1.0 - gloss);
  const dome = mix(1.5 * BOUNCE, 4.5 * SKY, smoothstep(0.15 - 2.0 * blur, 0.6 + blur, out.y));
  const behind = dome + 0.8 * RIM * softbox(studio.rim, out, blur + 0.01);
  return behind * light.ambient + KEY * softbox(studio.key, out, blur) * light.direct;
}

/** 1 under the action, and 0 where the ground has faded into the backdrop. */
export function spotlight(studio: Studio, p: vec3): f32 {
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
