import { probe } from '../../geometry/shape.kernel';
import { lifted, spatial, vec } from './layout.kernel';

declare const DIM: number;
declare const WALLS: 'none' | 'closed' | 'delete';
declare const OBSTACLES: { shape: Template; surface: 'separate' | 'slip' | 'sticky'; invert: boolean }[];

/** Nodes this near a surface count as on it, which centres the error of a wall that lies between nodes. */
const NODE_MARGIN = 0.5;
/** No particle further than this from a node touches it. */
const STENCIL_RADIUS = 1.5;

/** What an obstacle says of a point, in cells. */
export function sense(world, volumes, i, point: vec) {
  const { shape, invert } = OBSTACLES[i];
  const found = probe(shape, world.shapes[i], volumes, lifted(point * world.cellSize));
  const side = invert ? -1 : 1;
  const normal = side * spatial(found.normal);
  // The plane z = 0 may cut a surface aslant, which puts its outline further off than the surface itself.
  const slant = DIM === 3 ? 1 : max(length(normal), 0.1);
  const cells = 1 / world.cellSize;
  return {
    distance: (side * cells * found.distance) / slant,
    normal: normal / slant,
    velocity: cells * spatial(found.velocity),
    clearance: side * cells * found.distance,
  };
}

/** For each obstacle, whether it may come within `radius` of a point. */
export function obstaclesNear(world, volumes, point, radius) {
  return generate(
    OBSTACLES.length,
    (i) => world.obstacles[i].active && sense(world, volumes, i, point).clearance < radius,
  );
}

/** A velocity relative to a surface, after contact with Coulomb friction. */
function afterContact(relative: vec, normal: vec, friction: f32, mayLeave: bool): vec {
  const approach = dot(relative, normal);
  const tangent = relative - approach * normal;
  const kept = max(0, 1 + (friction * min(approach, 0)) / max(length(tangent), 1e-20));
  return select(mayLeave && approach > 0, relative, kept * tangent);
}

/** Gives a node the velocity that the obstacles and walls allow. `material()` is where its mass comes from. */
export function constrain(world, volumes, near, point: vec, velocity: vec, material) {
  for (const i of unroll(OBSTACLES.length)) {
    if (!near[i]) continue;
    const { surface } = OBSTACLES[i];
    let found = sense(world, volumes, i, point);
    if (found.distance >= STENCIL_RADIUS) continue;
    // To material on the other side of a thin wall, this node is deep inside the wall.
    const source = material();
    const theirs = sense(world, volumes, i, source);
    if (
      dot(theirs.normal, found.normal) < -0.5 &&
      theirs.distance < STENCIL_RADIUS &&
      dot(point - source, theirs.normal) < 0
    ) {
      found = { ...theirs, distance: 0.0 };
    }
    if (found.distance >= NODE_MARGIN) continue;
    const { friction } = world.obstacles[i];
    const relative =
      surface === 'sticky'
        ? vec(0)
        : afterContact(velocity - found.velocity, found.normal, friction, surface === 'separate');
    velocity = found.velocity + relative;
  }
  if (WALLS === 'closed') {
    const { low, high, lowVelocity, highVelocity } = world.walls;
    velocity = select(point < low + NODE_MARGIN, max(velocity, lowVelocity), velocity);
    velocity = select(point > high - NODE_MARGIN, min(velocity, highVelocity), velocity);
  }
}

export function isRemoved(world, point: vec) {
  return WALLS === 'delete' && (any(point < world.walls.low) || any(point > world.walls.high));
}
