import { Document, NodeIO } from '@gltf-transform/core';
import { KHRDracoMeshCompression } from '@gltf-transform/extensions';
import draco from 'draco3dgltf';
import { triangles, vertices } from './samples';

/** The pyramid as a red GLB, 10 along X, compressed by Draco's own encoder. */
export async function dracoGlb(method = KHRDracoMeshCompression.EncoderMethod.EDGEBREAKER) {
  const document = new Document();
  const buffer = document.createBuffer();
  const accessor = (type, array) => document.createAccessor().setType(type).setArray(array).setBuffer(buffer);
  const primitive = document
    .createPrimitive()
    .setAttribute('POSITION', accessor('VEC3', new Float32Array(vertices.flat())))
    .setAttribute('TEXCOORD_0', accessor('VEC2', new Float32Array(2 * vertices.length)))
    .setAttribute(
      'COLOR_0',
      accessor('VEC3', new Uint8Array(vertices.flatMap(() => [255, 0, 0]))).setNormalized(true),
    )
    .setIndices(accessor('SCALAR', new Uint16Array(triangles.flat())));
  const mesh = document.createMesh().addPrimitive(primitive);
  document.createScene().addChild(document.createNode().setMesh(mesh).setTranslation([10, 0, 0]));
  document.createExtension(KHRDracoMeshCompression).setRequired(true).setEncoderOptions({ method });
  const io = new NodeIO()
    .registerExtensions([KHRDracoMeshCompression])
    .registerDependencies({ 'draco3d.encoder': await draco.createEncoderModule() });
  return Buffer.from(await io.writeBinary(document));
}
