// MLS-MPM (Hu et al. 2018), with one substep's gather fused to the next one's scatter (Wang et al. 2020):
// a particle is read and written once a substep, and its affine velocity is never stored.
import { Cushion, meetSurfaces, wallsNear } from './boundary.kernel';
import { isRemoved, obstaclesNear, sense } from './contact.kernel';
import { Control, isFinite, magnitude, Monitor, Substep } from './control.kernel';
import {
  BLOCK_NODES,
  CENTRE,
  CORNERS,
  emitterOf,
  inTile,
  isLive,
  lifted,
  loadTile,
  mat,
  NEVER,
  Node,
  ParticleBlock,
  REACH,
  spatial,
  Sum,
  TILE_NODES,
  vec,
} from './layout.kernel';
import { gather, scatter, stencilAt } from './stencil.kernel';
import { deform, isPressed } from './stress.kernel';

declare const DIM: number;
declare const FIXED_POINT: boolean;
declare const HAS_FLUIDS: boolean;
declare const EMITTERS: number;
declare const OBSTACLES: { pins: boolean }[];
declare type Particle = Template;
declare type Source = Template;
declare type World = Template;

/** What the grid does at `x`. Row i of the gradient is dv/dx_i. */
function flowAt(velocities, x: vec) {
  const { first, offset, weights } = stencilAt(x);
  const sums = perLane(() => gather(velocities, first, weights));
  return {
    v: sums[0],
    gradient: mat(generate(DIM, (axis) => 4 * (sums[1 + axis] - offset[axis] * sums[0]))),
  };
}

function anyOf(conditions) {
  let holds = false;
  for (const condition of conditions) holds = holds || condition;
  return holds;
}

function spinning(spin: vec3): mat {
  return generate(DIM, (axis) => spatial(cross(spin, lifted(identity(DIM)[axis]))));
}

/** What turns a tile's sums into integers that cannot overflow, even were all its particles at one node. */
function fixedPointScale(count: i32, ceiling: f32): Node {
  const room = 2 ** 30 / (0.75 ** DIM * count);
  return Node(vec(room / ceiling), room);
}

export function transfer(
  particles: Grouped<Particle>,
  particleBlocks: Field<ParticleBlock>,
  grid: Field<Node>,
  tiles: Field<Node>,
  sources: Field<Source>,
  volumes: Field<f32>,
  control: Field<Control>,
  monitor: Field<Monitor>,
  blockCount: i32,
  step: Substep,
  world: World,
) {
  for (const b of blocks(blockCount, 64)) {
    if (control[0].halted) continue;
    const block = particleBlocks[b];
    const origin = vec(block.origin);
    const near = obstaclesNear(world, volumes, origin + CENTRE, sqrt(DIM) * REACH + 1);
    const nearWalls = wallsNear(world, origin + CENTRE, REACH + 1);
    const isNear = any(nearWalls) || anyOf(near);
    const scale = FIXED_POINT ? fixedPointScale(block.end - block.start, control[0].ceiling) : Node(1);
    const velocities = loadTile(grid, block, spatial);
    const sums = blockLocal(Sum, TILE_NODES);
    const peaks = blockLocal(ivec3, 1);

    for (const p of vectorized(threads(block.start, block.end))) {
      const tag = particles[p].source;
      const emitter = EMITTERS === 1 ? 0 : emitterOf(tag);
      let x = particles[p].x;
      let { v, gradient } = flowAt(velocities, x);
      let advance = step.advance;
      if (!isLive(tag)) {
        const birth = particles[p].birth;
        if (birth > step.time) continue;
        advance = min(step.time - birth, step.advance);
        v = particles[p].v;
        gradient = spinning(sources[emitter].spin);
        particles[p].source = ~tag;
        monitor[0].live += 1;
      }
      for (const i of unroll(OBSTACLES.length)) {
        if (OBSTACLES[i].pins && sources[emitter].pin === i)
          v = sense(world, volumes, i, origin + x).velocity;
      }

      x += advance * v;
      let cushion = Cushion();
      if (isNear) {
        const { flows } = sources[emitter];
        const pressed = isPressed(particles, p, sources[emitter]);
        cushion = meetSurfaces(world, volumes, near, nearWalls, origin, x, {
          v,
          gradient,
          advance,
          flows: HAS_FLUIDS && flows,
          pressed,
        });
      }
      x = clamp(x, CENTRE - REACH, CENTRE + REACH);
      particles[p].x = x;
      particles[p].v = v;
      if (isRemoved(world, origin + x)) {
        particles[p].source = ~emitterOf(tag);
        particles[p].birth = NEVER;
        monitor[0].live -= 1;
        continue;
      }

      const { stress, rate } = deform(
        particles,
        p,
        gradient + diagonal(vec(cushion.dilation / DIM)),
        sources[emitter],
        advance,
      );
      let affine = gradient - 4 * step.dt * stress;
      if (HAS_FLUIDS && isNear) {
        const pressure = -trace(stress) / DIM;
        affine -= 4 * step.dt * pressure * cushion.blocked;
        v += step.dt * (pressure * cushion.slope + cushion.support);
      }
      const extremes = magnitude(vec3(maxOf(abs(x - CENTRE)), rate, maxOf(abs(v)) + sum(abs(affine))));
      if (!isFinite(maxOf(extremes))) atomicMax(monitor[0].culprit, emitterOf(tag) + 1);

      const { first, offset, weights } = stencilAt(x);
      const unit = sources[emitter].mass * scale;
      const middle = unit * Node(v - matmul(offset, affine), 1);
      const slopes = generate(DIM, (axis) => unit * Node(affine[axis], 0));
      perLane(() => {
        scatter(sums, first, weights, middle, slopes);
        atomicMax(peaks[0], extremes);
      });
    }

    // Each tile has a place of its own, and the grid adds them up in a fixed order: no races, no colours.
    for (const n of threads(BLOCK_NODES)) {
      for (const corner of unroll(CORNERS)) {
        tiles[(b * CORNERS + corner) * BLOCK_NODES + n] = Node(sums[inTile(corner, n)]) * (1 / scale);
      }
      if (n === 0 && any(peaks[0] > monitor[0].peaks)) atomicMax(monitor[0].peaks, peaks[0]);
    }
  }
}
