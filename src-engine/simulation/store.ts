import {
  i32,
  primitive,
  wordsOf,
  type DataType,
  type Device,
  type Field,
  type Layout,
} from '../../src-kernel';
import { BlockTable } from './block-table';
import { newbornWriter, type Brood } from './brood';
import type { SolverKernels } from './compile';
import { emptyPartition, gridShape, link, repartition, type GridShape, type Partition } from './partition';
import type { Scene } from './scene';
import type { Specialisation } from './specialise';

const HEADROOM = 1.2;
/** New particles go to the device this many at a time. */
const ARRIVALS_AT_ONCE = 1 << 16;

/** A field that is replaced by a larger one, with its contents lost, when it is too short. */
class Growing {
  field: Field;

  constructor(
    private readonly device: Device,
    type: DataType,
    layout?: Layout,
  ) {
    this.field = device.field(type, 1, layout);
  }

  reserve(length: number): Field {
    const { device, field } = this;
    if (length <= field.length) return field;
    const most = Math.floor(device.maxFieldBytes / (16 * wordsOf(field.type))) * 4;
    // What is filled once and for all needs no room to grow.
    const wanted =
      field.length === 1 ? length : Math.max(length, Math.min(most, Math.ceil(length * HEADROOM)));
    field.dispose();
    return (this.field = device.field(field.type, 4 * Math.ceil(wanted / 4), field.layout));
  }
}

/** All that a store holds, as plain data. */
export interface StoreContents extends Partition {
  readonly particles: Uint32Array;
  readonly grid: Uint32Array;
}

/** The particles, sorted by block, and the sparse grid under them. */
export class Store {
  readonly shape: GridShape;
  private partition = emptyPartition;
  private table = new BlockTable();
  private readonly held: Record<
    | 'particles'
    | 'sorted'
    | 'grid'
    | 'oldGrid'
    | 'tiles'
    | 'particleBlocks'
    | 'gridBlocks'
    | 'ranks'
    | 'moves'
    | 'arrivals',
    Growing
  >;

  constructor(
    private readonly scene: Scene,
    private readonly device: Device,
    private readonly special: Specialisation,
    private readonly kernels: SolverKernels,
  ) {
    const { program, particle } = special;
    this.shape = gridShape(scene.dimension);
    const node = primitive('f32', scene.dimension + 1);
    const of = (type: DataType, layout?: Layout): Growing => new Growing(device, type, layout);
    this.held = {
      particles: of(particle, 'grouped'),
      sorted: of(particle, 'grouped'),
      grid: of(node),
      oldGrid: of(node),
      tiles: of(node),
      particleBlocks: of(program.type('ParticleBlock')),
      gridBlocks: of(program.type('GridBlock')),
      ranks: of(i32),
      moves: of(i32),
      arrivals: of(program.type('Arrival')),
    };
  }

  /** Those waiting to be born and those not yet swept away count too. */
  get count(): number {
    return this.partition.starts.at(-1)!;
  }

  /** The fields and counts, under the names that the kernels' parameters have. */
  get arguments(): Record<string, Field | number> {
    const fields = Object.entries(this.held).map(([name, { field }]) => [name, field]);
    return {
      ...Object.fromEntries(fields),
      blockCount: this.partition.starts.length - 1,
      gridCount: this.table.count,
    };
  }

  /** Puts every particle in the block that it is now in, drops the dead, and takes in new ones from `firstId` on. */
  async sort(broods: readonly Brood[] = [], firstId: number = 0): Promise<void> {
    const { held, kernels, shape } = this;
    const directions = (this.partition.starts.length - 1) * 3 ** shape.dimension;
    held.ranks.reserve(this.count);
    held.moves.reserve(directions);
    kernels.rank.launch(this.arguments);
    const moves = new Int32Array(await held.moves.field.read(directions));
    const { partition, places } = repartition(
      shape,
      this.partition,
      moves,
      broods.map(({ points }) => points),
    );
    held.moves.field.write(moves);
    held.sorted.reserve(partition.starts.at(-1)!);
    kernels.reorder.launch(this.arguments);
    [held.particles, held.sorted, held.grid, held.oldGrid] = [
      held.sorted,
      held.particles,
      held.oldGrid,
      held.grid,
    ];
    this.adopt(partition);
    kernels.carryGrid.launch(this.arguments);
    this.insert(broods, places, firstId);
  }

  private adopt(partition: Partition): void {
    const { held, shape } = this;
    const { particleBlocks, gridBlocks, grid } = link(shape, partition, this.table);
    const blocks = partition.starts.length - 1;
    [this.partition, this.table] = [partition, grid];
    held.particleBlocks.reserve(blocks).write(particleBlocks);
    held.gridBlocks.reserve(grid.count).write(gridBlocks);
    held.grid.reserve(grid.count * shape.blockNodes);
    held.tiles.reserve(blocks * shape.corners * shape.blockNodes);
  }

  private insert(broods: readonly Brood[], places: readonly Int32Array[], firstId: number): void {
    const total = places.reduce((sum, { length }) => sum + length, 0);
    const arrivals = this.held.arrivals.reserve(Math.min(total, ARRIVALS_AT_ONCE));
    const words = wordsOf(arrivals.type);
    const floats = new Float32Array(Math.min(total, ARRIVALS_AT_ONCE) * words);
    const integers = new Int32Array(floats.buffer);
    let [word, id] = [0, firstId];
    const send = (): void => {
      arrivals.write(floats.subarray(0, word));
      this.kernels.insert.launch({ ...this.arguments, count: word / words });
      word = 0;
    };
    broods.forEach((brood, at) => {
      const write = newbornWriter(this.shape, this.special.particle, floats, brood);
      places[at].forEach((place, i) => {
        write(word, i, id++);
        word += words;
        integers[word - 1] = place;
        if (word === floats.length) send();
      });
    });
    if (word > 0) send();
  }

  /** Every particle as a `Report`, in the order of storage. */
  async report(): Promise<ArrayBuffer> {
    const reports = this.device.field(this.special.report, this.count);
    try {
      this.kernels.report.launch({ ...this.arguments, reports, cellSize: this.scene.cellSize });
      return await reports.read();
    } finally {
      reports.dispose();
    }
  }

  async contents(): Promise<StoreContents> {
    const { particles, grid } = this.held;
    return {
      ...this.partition,
      particles: new Uint32Array(await particles.field.read(4 * Math.ceil(this.count / 4))),
      grid: new Uint32Array(await grid.field.read(this.table.count * this.shape.blockNodes)),
    };
  }

  restore({ particles, grid, coordinates, starts }: StoreContents): void {
    this.adopt({ coordinates, starts });
    this.held.particles.reserve(this.count).write(particles);
    this.held.grid.field.write(grid);
  }

  dispose(): void {
    for (const { field } of Object.values(this.held)) field.dispose();
  }
}
