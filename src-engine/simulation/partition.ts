/** Which blocks exist, and where their particles are. There are hundreds of particles to a block, so the host keeps this. */
import { BlockTable } from './block-table';

export interface GridShape {
  readonly dimension: 2 | 3;
  /** Nodes along a side of a grid block. */
  readonly side: number;
  readonly blockNodes: number;
  /** A tile covers this many grid blocks. */
  readonly corners: number;
  /** The middle of a tile, in cells from its first node. */
  readonly centre: number;
}

/** 64 nodes to a block in either dimension. */
export function gridShape(dimension: 2 | 3): GridShape {
  const side = dimension === 3 ? 4 : 8;
  return { dimension, side, blockNodes: side ** dimension, corners: 2 ** dimension, centre: side - 0.5 };
}

/** The block that owns a coordinate, given in cells. */
export function blockAt({ side, centre }: GridShape, coordinate: number): number {
  return Math.floor((coordinate - centre) / side + 0.5);
}

export interface Partition {
  /** x, y, z of each block of particles. */
  readonly coordinates: Int32Array;
  /** Where each block's particles begin, and then how many there are in all. */
  readonly starts: Int32Array;
}

export const emptyPartition: Partition = { coordinates: new Int32Array(0), starts: new Int32Array(1) };

/** Every combination of `values` along the axes, the last changing fastest, as x, y, z. */
function combinations(dimension: number, values: readonly number[]): number[][] {
  return values.flatMap((x) => values.flatMap((y) => (dimension === 3 ? values : [0]).map((z) => [x, y, z])));
}

/**
 * Lays the particles out anew. `moves` counts each block's particles by the direction they have strayed in,
 * and becomes where each such group begins. `arrivals` holds new particles' coordinates, in cells; they go
 * after the old ones of their block, at `places`.
 */
export function repartition(
  shape: GridShape,
  old: Partition,
  moves: Int32Array,
  arrivals: readonly Float64Array[],
): { partition: Partition; places: Int32Array[] } {
  const directions = combinations(shape.dimension, [-1, 0, 1]);
  const table = new BlockTable(old.starts.length);
  const sizes: number[] = [];
  const join = (x: number, y: number, z: number, count: number): number => {
    const block = table.add(x, y, z);
    sizes[block] = (sizes[block] ?? 0) + count;
    return block;
  };
  const from = old.coordinates;
  const targets = moves.map((count, at) => {
    if (count === 0) return -1;
    const [first, step] = [3 * Math.floor(at / directions.length), directions[at % directions.length]];
    return join(from[first] + step[0], from[first + 1] + step[1], from[first + 2] + step[2], count);
  });
  const places = arrivals.map((points) =>
    new Int32Array(points.length / 3).map((_, i) => {
      const z = shape.dimension === 3 ? blockAt(shape, points[3 * i + 2]) : 0;
      return join(blockAt(shape, points[3 * i]), blockAt(shape, points[3 * i + 1]), z, 1);
    }),
  );

  const partition = { coordinates: new Int32Array(3 * table.count), starts: new Int32Array(table.count + 1) };
  const next = new Int32Array(table.count);
  table.inSpatialOrder().forEach((block, at) => {
    for (let axis = 0; axis < 3; axis++)
      partition.coordinates[3 * at + axis] = table.coordinates[3 * block + axis];
    next[block] = partition.starts[at];
    partition.starts[at + 1] = next[block] + sizes[block];
  });
  targets.forEach((block, at) => {
    if (block >= 0) moves[at] = (next[block] += moves[at]) - moves[at];
  });
  for (const blocks of places) blocks.forEach((block, i) => (blocks[i] = next[block]++));
  return { partition, places };
}

/** The contents of the kernels' `ParticleBlock` and `GridBlock` fields. */
export interface Links {
  readonly particleBlocks: Int32Array;
  readonly gridBlocks: Int32Array;
  readonly grid: BlockTable;
}

/** Makes the grid blocks that the tiles cover, and finds each in the grid that went before. */
export function link(
  { dimension, side, corners }: GridShape,
  { coordinates, starts }: Partition,
  previous: BlockTable,
): Links {
  const count = starts.length - 1;
  const offsets = combinations(dimension, [0, 1]);
  const grid = new BlockTable(count);
  const particleWords = dimension + 2 + corners;
  const particleBlocks = new Int32Array(count * particleWords);
  for (let block = 0; block < count; block++) {
    let word = block * particleWords;
    for (let axis = 0; axis < dimension; axis++)
      particleBlocks[word++] = side * coordinates[3 * block + axis];
    particleBlocks[word++] = starts[block];
    particleBlocks[word++] = starts[block + 1];
    for (const offset of offsets) {
      const at = 3 * block;
      particleBlocks[word++] = grid.add(
        coordinates[at] + offset[0],
        coordinates[at + 1] + offset[1],
        coordinates[at + 2] + offset[2],
      );
    }
  }

  const gridWords = dimension + 1 + corners;
  const gridBlocks = new Int32Array(grid.count * gridWords).fill(-1);
  for (let block = 0, at = grid.coordinates; block < grid.count; block++) {
    for (let axis = 0; axis < dimension; axis++)
      gridBlocks[block * gridWords + axis] = side * at[3 * block + axis];
    gridBlocks[block * gridWords + dimension] = previous.find(
      at[3 * block],
      at[3 * block + 1],
      at[3 * block + 2],
    );
  }
  for (let block = 0; block < count; block++) {
    for (let corner = 0; corner < corners; corner++) {
      const covered = particleBlocks[block * particleWords + dimension + 2 + corner];
      gridBlocks[covered * gridWords + dimension + 1 + corner] = block;
    }
  }
  return { particleBlocks, gridBlocks, grid };
}
