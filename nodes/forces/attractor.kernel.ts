/** The gravity of a uniform ball. */
export function attractor(position: vec3, _velocity: vec3, { center, radius, strength }, _dt: f32): vec3 {
  const inward = (center - position) / radius;
  return (strength * inward) / max(1, length(inward)) ** 3;
}
