import {
  i32,
  POOL_SLACK,
  primitive,
  wordsOf,
  type Device,
  type Field,
  type KernelArguments,
} from '../../src-kernel';
import type { SolverKernels } from './compile';
import type { GridShape } from './grid-shape';
import { GrowingField } from './growing-field';
import type { Specialisation } from './specialise';

/** A pool is made this much larger than it need be, so that it lasts a few sorts. */
const GROWTH = 1.15;
const LEAST_BLOCKS = 32;

/** The blocks' keys and their nodes, as words. */
export interface GridContents {
  readonly owners: Uint32Array;
  readonly nodes: Uint32Array;
}

interface Pool {
  owners: Field;
  readonly nodes: GrowingField;
}

/**
 * The sparse grid: what the kernel language calls a pointer node above dense blocks. Kernels activate its blocks
 * in the pool. It is made anew at each sort, so it has two pools that take turns.
 */
export class Grid {
  private pools: [current: Pool, previous: Pool];
  private readonly blocks: GrowingField;
  private readonly census: Field;
  /** How many grid blocks there were for each block of particles. */
  private spread = 1.5;

  constructor(
    private readonly device: Device,
    private readonly shape: GridShape,
    { program }: Specialisation,
    private readonly kernels: SolverKernels,
  ) {
    const pool = (): Pool => ({
      owners: device.field(primitive('i32', shape.dimension), LEAST_BLOCKS),
      nodes: new GrowingField(device, primitive('f32', shape.dimension + 1)),
    });
    this.pools = [pool(), pool()];
    this.blocks = new GrowingField(device, program.type('GridBlock'));
    this.census = device.field(i32, 1);
  }

  get arguments(): KernelArguments {
    const [{ owners, nodes }] = this.pools;
    return { owners, grid: nodes.field, gridBlocks: this.blocks.field, gridCount: owners.length };
  }

  /** Activates the blocks under the tiles and links the two. Nodes that were active before keep their values. */
  async cover(tiles: { particleBlocks: Field; blockCount: number }): Promise<void> {
    const { kernels, census } = this;
    const [old, pool] = this.pools;
    this.pools = [pool, old];
    for (let expected = this.spread * tiles.blockCount; ;) {
      const least = 1 + Math.ceil(POOL_SLACK * expected);
      if (least > pool.owners.length || 4 * least < pool.owners.length)
        this.resize(pool, Math.max(LEAST_BLOCKS, Math.ceil(GROWTH * least)));
      this.blocks.reserve(pool.owners.length);
      kernels.linkBlocks.launch({ ...this.arguments, ...tiles, census });
      const [active] = new Int32Array(await census.read());
      if (tiles.blockCount > 0) this.spread = active / tiles.blockCount;
      if (POOL_SLACK * active < pool.owners.length) break;
      expected = active;
    }
    pool.nodes.reserve(pool.owners.length * this.shape.blockNodes);
    kernels.carryGrid.launch({ ...this.arguments, oldOwners: old.owners, oldGrid: old.nodes.field });
  }

  private resize(pool: Pool, length: number): void {
    if (length === pool.owners.length) return;
    pool.owners.dispose();
    pool.owners = this.device.field(pool.owners.type, length);
  }

  /** The fields that `restore` needs the contents of, and how many words of each. */
  get saved(): Record<keyof GridContents, [Field, number]> {
    const [{ owners, nodes }] = this.pools;
    const used = Math.min(nodes.field.length, owners.length * this.shape.blockNodes);
    return {
      owners: [owners, owners.length * wordsOf(owners.type)],
      nodes: [nodes.field, used * wordsOf(nodes.field.type)],
    };
  }

  /** `cover` comes next. */
  restore({ owners, nodes }: GridContents): void {
    const [pool] = this.pools;
    this.resize(pool, owners.length / this.shape.dimension);
    pool.owners.write(owners);
    pool.nodes.reserve(pool.owners.length * this.shape.blockNodes).write(nodes);
  }

  dispose(): void {
    for (const { owners, nodes } of this.pools) for (const field of [owners, nodes.field]) field.dispose();
    for (const field of [this.blocks.field, this.census]) field.dispose();
  }
}
