import { meshSuffixes, readMesh } from '../../src-engine/formats/read-mesh';
import type { Mesh } from '../../src-engine/geometry/mesh';
import { meshGeometry } from '../../src-engine/geometry/mesh-geometry';
import { placed, placement } from '../../src-engine/geometry/placement';
import { defineNode } from '../../src-engine/graph/node';
import { menu, number, path } from '../../src-engine/graph/params';

/** Dragging `scale` plans the node again and again. The same Mesh keeps its search tree and its volumes. */
const meshes = new WeakMap<Uint8Array, Mesh>();

export const file = defineNode({
  type: 'file',
  label: 'File',
  family: 'geometry',
  help: 'A mesh from an OBJ, STL or PLY file.',
  keywords: ['mesh', 'model', 'import', 'load', ...meshSuffixes],
  params: {
    path: path({
      mode: 'read',
      suffixes: meshSuffixes.map((suffix) => `.${suffix}`),
      help: 'Relative to the project file.',
    }),
    scale: number({
      default: 1,
      above: 0,
      slider: [0.001, 10],
      logarithmic: true,
      help: 'Metres for each unit of the file: 0.001 for millimetres, 0.0254 for inches.',
    }),
    up: menu({
      options: ['y', 'z'],
      default: 'y',
      help: 'The axis that points up in the file. CAD programs use z.',
    }),
  },
  output: 'geometry',
  async plan({ path, scale, up }, _inputs, context) {
    const bytes = await context.readFile(path);
    const mesh = meshes.get(bytes) ?? readMesh(bytes, path);
    meshes.set(bytes, mesh);
    return placed(context.node, meshGeometry(context.node, mesh), {
      varies: scale.varies,
      at(seconds) {
        const size = scale.at(seconds);
        return placement({
          translate: [0, 0, 0],
          rotate: [up === 'z' ? -90 : 0, 0, 0],
          scale: [size, size, size],
          pivot: [0, 0, 0],
        });
      },
    });
  },
});
