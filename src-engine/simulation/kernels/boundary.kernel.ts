// The grid blurs a surface over a cell, so each particle also minds the surfaces near it for itself.
import { sense } from './contact.kernel';
import { mat, spatial, vec } from './layout.kernel';

declare const DIM: number;
declare const WALLS: 'none' | 'closed' | 'delete';
declare const OBSTACLES: { pins: boolean }[];

/** Particles keep this far from a surface. */
const SKIN = 0.05;
/** The most that a particle found inside an obstacle is moved in one substep. */
const MOST_PUSH = 0.25;

/**
 * Within a cell of a surface, a fluid's velocity towards it is multiplied by psi, which falls to zero there
 * (the weighted B-splines of Hollig et al. 2001). The same factor in the strain and in the forces makes the
 * surface bear the fluid's pressure exactly where it stands: nothing leaks, piles up or keeps stirring.
 */
export interface Cushion {
  /** The sum over surfaces of (1 - psi) n n^T. */
  blocked: mat;
  /** The gradient of psi. */
  slope: vec;
  /** What psi adds to the divergence, and takes from gravity. */
  dilation: f32;
  support: vec;
}

/** Moves a particle that the grid has carried to `x` back from one surface, whose distance from there is `gap`. */
function meet(cushion, x, particle, gap, normal: vec, surfaceVelocity: vec) {
  const { v, gradient, gravity, advance, flows, pressed } = particle;
  const approach = dot(v - surfaceVelocity, normal);
  const nearness = select(flows, saturate(1 - (gap - advance * approach)), 0);
  cushion.support -= nearness * nearness * min(dot(gravity, normal), 0) * normal;
  // Fluid that is leaving under no pressure is free.
  const depth = select(approach < 0 || pressed, nearness, 0);
  const blocked = depth * depth;
  cushion.blocked += outer(blocked * normal, normal);
  cushion.slope += 2 * depth * normal;
  cushion.dilation += 2 * depth * approach - blocked * dot(normal, matmul(normal, gradient));
  const held = -advance * blocked * approach;
  x += (held + clamp(SKIN - gap - held, 0, MOST_PUSH)) * normal;
}

/** Whether a closed wall comes within `radius` of a point, along each axis. */
export function wallsNear({ walls }, point: vec, radius) {
  return generate(
    DIM,
    (axis) => WALLS === 'closed' && min(point - walls.low, walls.high - point)[axis] < radius,
  );
}

/** `x` is in cells from `origin`. */
export function meetSurfaces(world, volumes, near, nearWalls, origin: vec, x: vec, motion): Cushion {
  const particle = { ...motion, gravity: spatial(world.gravity) / world.cellSize };
  let cushion = Cushion();
  for (const i of unroll(OBSTACLES.length)) {
    if (OBSTACLES[i].pins || !near[i]) continue;
    const { distance, normal, velocity } = sense(world, volumes, i, origin + x);
    meet(cushion, x, particle, distance, normal, velocity);
  }
  for (const axis of unroll(DIM)) {
    if (!nearWalls[axis]) continue;
    const { low, high, lowVelocity, highVelocity } = world.walls;
    const [above, below] = [x[axis] - (low - origin)[axis], (high - origin)[axis] - x[axis]];
    const isLow = above < below;
    const normal = identity(DIM)[axis] * select(isLow, 1.0, -1.0);
    meet(cushion, x, particle, min(above, below), normal, select(isLow, lowVelocity, highVelocity));
  }
  return cushion;
}
