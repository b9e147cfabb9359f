// A stable sort by block. A particle can only have strayed next door, so each block counts its leavers by
// direction, the host lays out the new blocks, and every particle then knows its place.
import { BLOCK_NODES, CENTRE, GridBlock, NEVER, Node, ParticleBlock, vec } from './layout.kernel';

declare const DIM: number;
declare const BLOCK: number;
declare type Particle = Template;

const DIRECTIONS = 3 ** DIM;
const DROPPED = -1;

/** -1, 0 or 1 blocks along each axis. */
const strayed = (x: vec): vec => clamp(floor((x - CENTRE) * (1 / BLOCK) + 0.5), -1, 1);

function directionOf(x: vec): i32 {
  return i32(
    dot(
      strayed(x) + 1,
      generate(DIM, (axis) => 3 ** (DIM - 1 - axis)),
    ),
  );
}

/** Numbers the particles that go each way from each block. */
export function rank(
  particles: Grouped<Particle>,
  particleBlocks: Field<ParticleBlock>,
  ranks: Field<i32>,
  moves: Field<i32>,
  blockCount: i32,
) {
  for (const b of range(blockCount)) {
    const counts = array(i32, DIRECTIONS);
    for (const p of range(particleBlocks[b].start, particleBlocks[b].end)) {
      ranks[p] = particles[p].birth === NEVER ? DROPPED : counts[directionOf(particles[p].x)]++;
    }
    for (const direction of range(DIRECTIONS)) moves[b * DIRECTIONS + direction] = counts[direction];
  }
}

/** By now `moves` holds where each group of leavers begins. */
export function reorder(
  particles: Grouped<Particle>,
  sorted: Grouped<Particle>,
  particleBlocks: Field<ParticleBlock>,
  ranks: Field<i32>,
  moves: Field<i32>,
  blockCount: i32,
) {
  for (const b of blocks(blockCount)) {
    for (const p of threads(particleBlocks[b].start, particleBlocks[b].end)) {
      if (ranks[p] === DROPPED) continue;
      const particle = particles[p];
      const place = moves[b * DIRECTIONS + directionOf(particle.x)] + ranks[p];
      sorted[place] = { ...particle, x: particle.x - BLOCK * strayed(particle.x) };
    }
  }
}

export interface Arrival {
  particle: Particle;
  place: i32;
}

export function insert(particles: Grouped<Particle>, arrivals: Field<Arrival>, count: i32) {
  for (const i of range(count)) particles[arrivals[i].place] = arrivals[i].particle;
}

/** The next gather reads the velocities that were worked out before the sort. */
export function carryGrid(
  gridBlocks: Field<GridBlock>,
  oldGrid: Field<Node>,
  grid: Field<Node>,
  gridCount: i32,
) {
  for (const g of blocks(gridCount)) {
    const { previous } = gridBlocks[g];
    for (const n of threads(BLOCK_NODES)) {
      grid[g * BLOCK_NODES + n] = previous < 0 ? Node(0) : oldGrid[previous * BLOCK_NODES + n];
    }
  }
}
