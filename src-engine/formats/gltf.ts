import {
  Logger,
  Primitive,
  WebIO,
  type Accessor,
  type GLTF,
  type JSONDocument,
  type Node,
} from '@gltf-transform/core';
import { InputError, messageOf } from '../errors';
import { joinMeshes, type Mesh } from '../geometry/mesh';
import { placeMesh } from '../geometry/placement';
import { quote } from '../graph/suggest';
import { perAxis, type Vec3 } from '../vector';
import { pickTriples } from '../geometry/corners';
import { colorBytes, linearToSrgb } from './colors';
import { decodeText, FormatError } from './text';

const COMPRESSIONS = /draco|meshopt/i;
/** Instancing lets a small file describe a vast scene. */
const MAX_VERTICES = 50_000_000;

/** A GLB is a 12-byte header and then chunks, each with its length and type: the JSON, and perhaps a buffer. */
function unpack(bytes: Uint8Array): { json: GLTF.IGLTF; embedded?: Uint8Array } {
  if (decodeText(bytes.subarray(0, 4)) !== 'glTF') return { json: JSON.parse(decodeText(bytes)) };
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  if (bytes.length < 20 || view.getUint32(8, true) > bytes.length)
    throw new FormatError('it is shorter than its header says. It may have been cut short.');
  if (view.getUint32(4, true) !== 2) throw new FormatError('it is not glTF 2.0. Export it again as that.');
  const end = 20 + view.getUint32(12, true);
  return { json: JSON.parse(decodeText(bytes.subarray(20, end))), embedded: bytes.subarray(end + 8) };
}

/** The file with all its buffers, and with nothing but its shapes: a missing texture is no concern of ours. */
async function gather(
  bytes: Uint8Array,
  readBeside: (path: string) => Promise<Uint8Array>,
): Promise<JSONDocument> {
  const { json, embedded } = unpack(bytes);
  const compression = json.extensionsRequired?.find((name) => COMPRESSIONS.test(name));
  if (compression)
    throw new FormatError(
      `it is compressed with ${quote(compression)}. Export it again without compression.`,
    );

  const resources: JSONDocument['resources'] = {};
  let size = 0;
  for (const [index, buffer] of (json.buffers ?? []).entries()) {
    const { uri } = buffer;
    if (uri && /^(?!data:)([a-z][a-z0-9+.-]*:|[/\\])/i.test(uri)) {
      throw new FormatError(`its buffer ${quote(uri)} is not a relative path. Export it as one GLB file.`);
    }
    const data = !uri
      ? (embedded ?? new Uint8Array())
      : /^data:/i.test(uri)
        ? Uint8Array.from(atob(uri.slice(uri.indexOf(',') + 1)), (character) => character.charCodeAt(0))
        : await readBeside(decodeURIComponent(uri));
    if (data.length < buffer.byteLength) {
      throw new FormatError(
        `buffer ${index} has ${data.length} of its ${buffer.byteLength} bytes. It may have been cut short.`,
      );
    }
    // A copy, so that a view which overruns it fails and does not read what happens to follow.
    resources[(buffer.uri = `${index}.bin`)] = new Uint8Array(data);
    size += data.length;
  }
  const bloated = json.accessors?.find(({ count, sparse }) => !(Math.max(count, sparse?.count ?? 0) <= size));
  if (bloated) throw new FormatError(`it promises ${bloated.count} values, more than its buffers can hold.`);

  const { asset, scene, scenes, accessors, bufferViews, buffers } = json;
  const nodes = json.nodes?.map((node) => ({ ...node, skin: undefined, camera: undefined }));
  const meshes = json.meshes?.map(({ primitives }) => ({
    primitives: primitives.map(({ attributes, indices, mode }) => ({ attributes, indices, mode })),
  }));
  return { json: { asset, scene, scenes, nodes, meshes, accessors, bufferViews, buffers }, resources };
}

/** The first three components of each element, with normalised integers decoded. */
function triples(accessor: Accessor): Float32Array {
  const values = new Float32Array(3 * accessor.getCount());
  const element: number[] = [];
  for (let i = 0; i < accessor.getCount(); i++) {
    accessor.getElement(i, element);
    for (let axis = 0; axis < 3; axis++) values[3 * i + axis] = element[axis];
  }
  return values;
}

function trianglesOf(primitive: Primitive, vertices: number): Uint32Array {
  const given = primitive.getIndices()?.getArray();
  const order = given ? Uint32Array.from(given) : new Uint32Array(vertices).map((_, i) => i);
  const stray = order.find((index) => index >= vertices);
  if (stray !== undefined)
    throw new FormatError(`a face uses vertex ${stray}, but they run from 0 to ${vertices - 1}.`);
  const mode = primitive.getMode();
  if (mode === Primitive.Mode.TRIANGLES) return order.subarray(0, order.length - (order.length % 3));
  if (mode < Primitive.Mode.TRIANGLES) return new Uint32Array();
  const indices = new Uint32Array(3 * Math.max(0, order.length - 2));
  for (let i = 0; i < order.length - 2; i++) {
    const corners =
      mode === Primitive.Mode.TRIANGLE_FAN ? [0, i + 1, i + 2] : [i + (i % 2), i + 1 - (i % 2), i + 2];
    indices.set(
      corners.map((corner) => order[corner]),
      3 * i,
    );
  }
  return indices;
}

function meshesOf(node: Node): Mesh[] {
  const matrix = node.getWorldMatrix();
  const [x, y, z, origin] = [0, 4, 8, 12].map((column): Vec3 => perAxis((row) => matrix[column + row]));
  return (node.getMesh()?.listPrimitives() ?? []).flatMap((primitive) => {
    const [position, color, normal] = ['POSITION', 'COLOR_0', 'NORMAL'].map((name) =>
      primitive.getAttribute(name),
    );
    if (!position) return [];
    const indices = trianglesOf(primitive, position.getCount());
    const cornerNormals =
      normal?.getCount() === position.getCount() ? pickTriples(triples(normal), indices) : undefined;
    const local = { positions: triples(position), indices, cornerNormals };
    const colors =
      color?.getCount() === position.getCount() ? colorBytes(triples(color).map(linearToSrgb), 1) : undefined;
    return { ...placeMesh({ pivot: [0, 0, 0], origin, x, y, z }, local), colors };
  });
}

/** The default scene in its rest pose, as one mesh. `readBeside` reads a path relative to the file. */
export async function readGltf(
  bytes: Uint8Array,
  readBeside: (path: string) => Promise<Uint8Array>,
): Promise<Mesh> {
  try {
    const io = new WebIO().setLogger(new Logger(Logger.Verbosity.SILENT));
    const root = (await io.readJSON(await gather(bytes, readBeside))).getRoot();
    const scene = root.getDefaultScene() ?? root.listScenes().at(0);
    const nodes: Node[] = scene ? [] : root.listNodes();
    scene?.traverse((node) => nodes.push(node));
    checkNodes(nodes);
    return joinMeshes(nodes.flatMap(meshesOf));
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new FormatError(`it is not valid glTF (${messageOf(error)}). Export it again.`);
  }
}

function checkNodes(nodes: readonly Node[]): void {
  for (const node of nodes) {
    let depth = 0;
    for (let parent = node.getParentNode(); parent; parent = parent.getParentNode()) {
      if (++depth > nodes.length) throw new FormatError('one of its nodes is inside itself.');
    }
  }
  const primitives = nodes.flatMap((node) => node.getMesh()?.listPrimitives() ?? []);
  const vertices = primitives.reduce(
    (sum, each) => sum + ((each.getIndices() ?? each.getAttribute('POSITION'))?.getCount() ?? 0),
    0,
  );
  if (vertices > MAX_VERTICES)
    throw new FormatError(
      `its instances come to ${vertices} corners, and the limit is ${MAX_VERTICES}. Export a part of it.`,
    );
}
