import type { Signal } from '../signal';
import type { FrameMaterial } from '../simulation/frame';
import type { Scene } from '../simulation/scene';

/** The closed skin of one material. Plain data, so it can cross between threads. */
export interface SurfaceMesh {
  readonly material: FrameMaterial;
  /** x, y, z for each vertex, in metres. */
  readonly positions: Float32Array;
  /** Unit length, pointing out of the material. */
  readonly normals: Float32Array;
  readonly velocity: Float32Array;
  /** sRGB red, green, blue for each vertex. */
  readonly color: Uint8Array;
  /** Four vertices for each face, anticlockwise from outside. */
  readonly quads: Uint32Array;
  /** The same faces as triangles: quad q is triangles 2q and 2q + 1. */
  readonly indices: Uint32Array;
}

/** What a `surface` node asks for. */
export interface Surfacing {
  readonly node: string;
  /** Of the node and all that is upstream of it. */
  readonly hash: string;
  readonly smoothing: Signal<number>;
  /** Its walls and colliders are met squarely. Recorded particles have none. */
  readonly scene?: Scene;
  /** The other materials stay particles. */
  covers(material: FrameMaterial): boolean;
}
