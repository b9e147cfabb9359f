import { meshSuffixes, readMesh } from '../../src-engine/formats/read-mesh';
import type { Mesh } from '../../src-engine/geometry/mesh';
import { meshGeometry } from '../../src-engine/geometry/mesh-geometry';
import { placed, placement } from '../../src-engine/geometry/placement';
import { defineNode } from '../../src-engine/graph/node';
import { menu, number, path } from '../../src-engine/graph/params';

const KEPT_FILES = 4;

/** Dragging `scale` plans the node again and again. The same Mesh keeps its search tree and its volumes. */
const recent = new Map<string, { bytes: Uint8Array; mesh: Mesh }>();

function meshIn(bytes: Uint8Array, name: string): Mesh {
  const known = recent.get(name);
  const unchanged = known?.bytes.length === bytes.length && known.bytes.every((byte, i) => byte === bytes[i]);
  const mesh = unchanged ? known.mesh : readMesh(bytes, name);
  recent.delete(name);
  recent.set(name, { bytes, mesh });
  if (recent.size > KEPT_FILES) recent.delete([...recent.keys()][0]);
  return mesh;
}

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
    const mesh = meshIn(await context.readFile(path), path);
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
