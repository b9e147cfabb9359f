import { direction, Probe } from './shape.kernel';

/** Interpolates a baked distance volume. */
export function volumeProbe(_template, values, volumes: Field<f32>, p: vec3): Probe {
  const grid = (p - values.origin) / values.voxel;
  const inside = clamp(grid, vec3(0.0), values.last);
  const cell = min(floor(inside), values.last - 1.0);
  const t = inside - cell;
  const row = i32(values.last.x) + 1;
  const layer = row * (i32(values.last.y) + 1);
  const at = values.offset + i32(cell.x) + row * i32(cell.y) + layer * i32(cell.z);

  // The lanes are the cell's four edges along x.
  const low = vec4(volumes[at], volumes[at + row], volumes[at + layer], volumes[at + row + layer]);
  const high = vec4(
    volumes[at + 1],
    volumes[at + 1 + row],
    volumes[at + 1 + layer],
    volumes[at + 1 + row + layer],
  );
  const edges = low + t.x * (high - low);
  const alongY = vec4(1.0 - t.y, t.y, 1.0 - t.y, t.y);
  const alongZ = vec4(1.0 - t.z, 1.0 - t.z, t.z, t.z);
  const sampled = dot(edges, alongY * alongZ);
  const normal = direction(
    vec3(
      dot(high - low, alongY * alongZ),
      dot(edges, vec4(-1.0, 1.0, -1.0, 1.0) * alongZ),
      dot(edges, vec4(-1.0, -1.0, 1.0, 1.0) * alongY),
    ),
  );

  const beyond = (grid - inside) * values.voxel;
  const gap = length(beyond);
  // The surface lies two voxels or more inside the volume, which makes this a lower bound.
  const fromAfar = sqrt(sampled * sampled + gap * (gap + 4.0 * values.voxel));
  return {
    distance: select(gap > 0.0, fromAfar, sampled),
    normal: select(gap > 0.0, direction(beyond + sampled * normal), normal),
    velocity: vec3(0.0),
  };
}
