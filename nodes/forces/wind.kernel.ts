import { drag } from './drag.kernel';
import { potential } from './turbulence.kernel';

export function wind(position: vec3, velocity: vec3, values, dt: f32): vec3 {
  const { rate, gustiness, gustSize, time } = values;
  const gust = potential((position - time * values.velocity) / gustSize, 0).value.x;
  const along = values.velocity / max(length(values.velocity), 1e-20);
  const airVelocity = (1 + gustiness * gust) * values.velocity;
  return max(0, dot(drag(position, velocity, { rate, airVelocity }, dt), along)) * along;
}
