export const clamp = (x, low, high) => min(max(x, low), high);
export const saturate = (x) => clamp(x, 0.0, 1.0);
export const mix = (a, b, t) => a + (b - a) * t;
export const fract = (x) => x - floor(x);
export const sign = (x) => f32(x > 0) - f32(x < 0);
export const step = (edge, x) => f32(x >= edge);
export const inverseSqrt = (x) => 1 / sqrt(x);
export const exp2 = (x) => exp(x * log(2));
export const log2 = (x) => log(x) * (1 / log(2));
export const tan = (x) => sin(x) / cos(x);
export const atan = (x) => atan2(x, 1);
export const asin = (x) => atan2(x, sqrt((1 - x) * (1 + x)));
export const acos = (x) => atan2(sqrt((1 - x) * (1 + x)), x);

export function smoothstep(from, to, x) {
  const t = saturate((x - from) / (to - from));
  return t * t * (3 - 2 * t);
}

export const length = (v) => sqrt(dot(v, v));
export const distance = (a, b) => length(a - b);
export const normalize = (v) => v / length(v);
export const reflect = (incident, normal) => incident - 2 * dot(normal, incident) * normal;

/** In 2D, the signed area of the parallelogram. */
export function cross(a, b) {
  return a.length === 2 ? a.x * b.y - a.y * b.x : a.yzx * b.zxy - a.zxy * b.yzx;
}
