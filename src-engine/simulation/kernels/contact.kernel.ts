import { sense } from './fixtures.kernel';
import { lifted, spatial, vec } from './layout.kernel';
import { load } from './loads.kernel';

declare const WALLS: 'none' | 'closed' | 'delete';
declare const FIXTURES: { role: string; surface: 'separate' | 'slip' | 'sticky'; body: number }[];

/** Nodes this near a surface count as on it, which centres the error of a wall that lies between nodes. */
const NODE_MARGIN = 0.5;
/** How near the middle of a node's material is, in cells, when the material's edge meets the surface. */
const ARRIVAL = 0.85;
/** No particle further than this from a node touches it. */
const STENCIL_RADIUS = 1.5;

/** A velocity relative to a surface, after contact with Coulomb friction. `grip` is the most that can be held back. */
function afterContact(relative, normal, friction: f32, grip: f32) {
  const approach = dot(relative, normal);
  const tangent = relative - approach * normal;
  const pressing = max(0, grip - approach);
  const kept = max(0, 1 - (friction * pressing) / max(length(tangent), 1e-20));
  return kept * tangent + max(0, approach - grip) * normal;
}

/** A node feels material from a cell and a half away. Stopping it there would leave material hovering. */
const hasArrived = (nodeDistance, materialDistance) =>
  materialDistance < ARRIVAL + 0.5 * max(nodeDistance, 0);

/** The surface as a node meets it, and whether it does. */
function touch(world, i, point: vec, material) {
  let found = sense(world, i, point);
  let touches = false;
  if (found.distance < STENCIL_RADIUS) {
    const source = material();
    const theirs = sense(world, i, source);
    // To material on the other side of a thin wall, this node is inside the wall.
    const across = dot(theirs.normal, found.normal) < -0.5 && dot(point - source, theirs.normal) < 0;
    if (across) found = { ...theirs, distance: 0.0 };
    touches = found.distance < NODE_MARGIN && hasArrived(found.distance, theirs.distance);
  }
  return { found, touches };
}

/** Gives a node the velocity that colliders and walls allow. `node.material()` is where its mass comes from. */
export function constrain(world, monitor, near, node, velocity: vec, dt: f32) {
  const { point, mass } = node;
  for (const i of unroll(FIXTURES.length)) {
    if (!near[i]) continue;
    const { role, surface, body } = FIXTURES[i];
    if (role === 'spout') {
      const spout = sense(world, i, point);
      const { flow, spin } = world.fixtures[i];
      if (spout.distance < 0) velocity = spout.velocity + spatial(flow + cross(spin, lifted(point)));
      continue;
    }
    const { found, touches } = touch(world, i, point, node.material);
    if (!touches) continue;
    const { friction, adhesion } = world.fixtures[i];
    // One layer of nodes shares each cell of surface, by weight where there is little material.
    const grip = (adhesion * dt) / max(mass, world.lightest);
    const relative = velocity - found.velocity;
    let left = surface === 'sticky' ? vec(0) : afterContact(relative, found.normal, friction, grip);
    if (surface === 'slip') left -= dot(left, found.normal) * found.normal;
    if (body >= 0) load(world, monitor, body, point, mass * (relative - left), mass);
    velocity = found.velocity + left;
  }
  if (WALLS === 'closed') {
    const { low, high, lowVelocity, highVelocity } = world.walls;
    const sinking = (point < low + NODE_MARGIN) & (velocity < lowVelocity);
    const rising = (point > high - NODE_MARGIN) & (velocity > highVelocity);
    if (!any(sinking | rising)) return;
    const source = node.material();
    velocity = select(sinking & hasArrived(point - low, source - low), lowVelocity, velocity);
    velocity = select(rising & hasArrived(high - point, high - source), highVelocity, velocity);
  }
}
