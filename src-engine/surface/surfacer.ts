import { CapacityError, f32, type Device } from '../../src-kernel';
import { RunError } from '../errors';
import { quote } from '../graph/suggest';
import type { ParticleFrame } from '../simulation/frame';
import type { Scene } from '../simulation/scene';
import { layGrid, spacingOf, VOXEL } from './grid';
import { checkMesherKernels, Mesher } from './mesher';
import { Solids } from './solids';
import type { SurfaceMesh, Surfacing } from './surface';

/** Baking a mesh collider is slow, so it is done once for each scene. */
const solidsByScene = new WeakMap<Scene, Solids>();

function solidsOf({ scene }: Surfacing): Solids {
  if (!scene) return new Solids();
  const solids = solidsByScene.get(scene) ?? new Solids(scene);
  solidsByScene.set(scene, solids);
  return solids;
}

/** Compiles a surface's kernels for both back ends, with no device. */
export function checkSurfaceKernels(surfacing: Surfacing): void {
  checkMesherKernels(solidsOf(surfacing).program);
}

/** The frame without the particles of the materials that are `taken`. */
function leftOver(frame: ParticleFrame, taken: readonly boolean[]): ParticleFrame {
  const all = new Int32Array(frame.count);
  let count = 0;
  for (let i = 0; i < frame.count; i++) if (!taken[frame.material[i]]) all[count++] = i;
  function pick<T extends Float32Array | Int32Array | Uint8Array>(values: T, width: number): T {
    const picked = values.slice(0, width * count) as T;
    for (let i = 0; i < count; i++)
      for (let k = 0; k < width; k++) picked[width * i + k] = values[width * all[i] + k];
    return picked;
  }
  const attributes = Object.entries(frame.attributes ?? {}).map(([name, values]) => [name, pick(values, 1)]);
  return {
    ...frame,
    count,
    position: pick(frame.position, 3),
    velocity: pick(frame.velocity, 3),
    color: pick(frame.color, 3),
    id: pick(frame.id, 1),
    material: pick(frame.material, 1),
    attributes: frame.attributes && Object.fromEntries(attributes),
  };
}

/** Turns particles into meshes. It holds no device memory between frames, and a mesh depends on its frame alone. */
export class Surfacer {
  constructor(private readonly device: Device) {}

  /** The frame with `surfaces` in place of the particles that they cover. */
  async apply(frame: ParticleFrame, surfacing: Surfacing, seconds: number): Promise<ParticleFrame> {
    const { node } = surfacing;
    const taken = frame.materials.map((material) => surfacing.covers(material));
    try {
      const surfaces = await this.meshes(frame, taken, surfacing, seconds);
      return { ...leftOver(frame, taken), surfaces, whole: frame };
    } catch (error) {
      if (!(error instanceof CapacityError)) throw error;
      const advice = 'Raise the cellSize of the solver, or surface fewer materials.';
      throw new RunError(`node ${quote(node)}: frame ${frame.frame}: ${error.message} ${advice}`, node);
    }
  }

  private async meshes(
    frame: ParticleFrame,
    taken: readonly boolean[],
    surfacing: Surfacing,
    seconds: number,
  ): Promise<SurfaceMesh[]> {
    const solids = solidsOf(surfacing);
    const samples = solids.volumesAt(seconds);
    const volumes = this.device.field(f32, samples.length);
    try {
      volumes.write(samples);
      const setting = {
        smoothing: surfacing.smoothing.at(seconds),
        voxel: VOXEL * spacingOf(frame),
        solids: solids.at(seconds, frame),
        volumes,
      };
      const meshes: SurfaceMesh[] = [];
      for (const [index, material] of frame.materials.entries()) {
        if (!taken[index]) continue;
        const grid = layGrid(frame, index);
        const mesh = grid.blockCount > 0 && (await Mesher.mesh(this.device, solids.program, grid, setting));
        if (mesh) meshes.push({ material, ...mesh });
      }
      return meshes;
    } finally {
      volumes.dispose();
    }
  }
}
