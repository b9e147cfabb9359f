import { dot, perAxis, type Vec3 } from '../vector';

export function fromSrgb(color: Vec3): Vec3 {
  return perAxis((i) => (color[i] <= 0.04045 ? color[i] / 12.92 : ((color[i] + 0.055) / 1.055) ** 2.4));
}

export function toSrgb(linear: number): number {
  return linear <= 0.0031308 ? 12.92 * linear : 1.055 * linear ** (1 / 2.4) - 0.055;
}

export function luminance(color: Vec3): number {
  return dot(color, [0.2126, 0.7152, 0.0722]);
}
