import { f32, i32, struct, vec3 } from '../../src-kernel';
import { subtract } from '../vector';
import type { Geometry } from './geometry';
import type { Mesh } from './mesh';
import { MeshBody } from './mesh-body';
import { shapeProbe } from './shapes';

const template = { probe: shapeProbe({}, 'volumeProbe') };
const type = struct({ origin: vec3, voxel: f32, last: vec3, offset: i32 });

/** The geometry of a mesh that the node `node` read from a file. */
export function meshGeometry(node: string, mesh: Mesh): Geometry {
  return {
    node,
    varies: false,
    fileNodes: [node],
    solidAt: (_seconds, thickness = 0) => MeshBody.of(mesh).solid(thickness),
    meshAt: () => MeshBody.of(mesh).mesh,
    shape({ voxelSize, store }) {
      const { origin, voxel, counts, samples } = MeshBody.of(mesh).volume(voxelSize);
      const values = { origin, voxel, last: subtract(counts, [1, 1, 1]), offset: store(samples) };
      return { template, type, valuesAt: () => values };
    },
  };
}
