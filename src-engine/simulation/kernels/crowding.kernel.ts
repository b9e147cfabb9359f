// A particle's volume is integrated from the flow, and in a stirred fluid it drifts from the room that the
// particle really has. Now and then the particles are counted, and those that are crowded are told so.
import { tileTotal } from './grid.kernel';
import {
  BLOCK_NODES,
  CORNERS,
  GridBlock,
  inTile,
  isLive,
  loadTile,
  massOf,
  Node,
  ParticleBlock,
  TILE_NODES,
  vec,
} from './layout.kernel';
import { gather, scatter, stencilAt } from './stencil.kernel';
import { squeeze } from './stress.kernel';

declare const DIM: number;
declare const FIXED_POINT: boolean;
declare type Particle = Template;
declare type Source = Template;

/** The share of the error that is mended for each cell travelled. Fluid at rest does not drift, and is left alone. */
const RATE = 0.03;
const MOST_MENDED = 0.1;
const ONE = FIXED_POINT ? 2 ** 16 : 1;

/** Between substeps the tiles are free, and so is the mass on the grid. */
export function relieveCrowding(
  particles: Grouped<Particle>,
  particleBlocks: Field<ParticleBlock>,
  gridBlocks: Field<GridBlock>,
  grid: Field<Node>,
  tiles: Field<Node>,
  sources: Field<Source>,
  blockCount: i32,
  gridCount: i32,
  particlesPerCell: f32,
  elapsed: f32,
) {
  for (const b of blocks(blockCount)) {
    const counts = blockLocal(FIXED_POINT ? i32 : f32, TILE_NODES);
    for (const p of vectorized(threads(particleBlocks[b].start, particleBlocks[b].end))) {
      if (!isLive(particles[p].source)) continue;
      const { first, weights } = stencilAt(particles[p].x);
      perLane(() => scatter(counts, first, weights, f32(ONE), vec(0)));
    }
    for (const n of threads(BLOCK_NODES)) {
      for (const corner of unroll(CORNERS))
        tiles[(b * CORNERS + corner) * BLOCK_NODES + n][DIM] = counts[inTile(corner, n)];
    }
  }

  for (const i of range(gridCount * BLOCK_NODES)) {
    grid[i][DIM] =
      massOf(tileTotal(tiles, gridBlocks[idiv(i, BLOCK_NODES)], i % BLOCK_NODES)) / (ONE * particlesPerCell);
  }

  for (const b of blocks(blockCount)) {
    const block = particleBlocks[b];
    const fullness = loadTile(grid, block, massOf);
    for (const p of vectorized(threads(block.start, block.end))) {
      const { x, v, source } = particles[p];
      if (!isLive(source)) continue;
      const { first, weights } = stencilAt(x);
      const crowding = perLane(() => gather(fullness, first, weights)[0]);
      // Too few neighbours prove nothing: that is also how a surface or a wall looks.
      if (crowding > 1)
        squeeze(particles[p], sources[source], 1 / crowding, min(RATE * length(v) * elapsed, MOST_MENDED));
    }
  }
}
