import type { Image } from '../render/image';
import type { SurfaceMesh } from '../surface/surface';
import type { Vec3 } from '../vector';

export interface FrameMaterial {
  /** The id of the material node. */
  readonly node: string;
  readonly preset: string;
  /** sRGB, 0 to 1. */
  readonly color: Vec3;
}

/** Where a rigid body has got to: a point p of its collider's geometry at time 0 is now at rotation p + translation. */
export interface BodyPose {
  /** The id of the collider node. */
  readonly node: string;
  /** Row by row. */
  readonly rotation: readonly [Vec3, Vec3, Vec3];
  readonly translation: Vec3;
}

/** The particles of one frame, in order of id. Plain data, so it can cross between threads. */
export interface ParticleFrame {
  readonly frame: number;
  readonly dimension: 2 | 3;
  readonly count: number;
  /** x, y, z for each particle, in metres; z is 0 in 2D. */
  readonly position: Float32Array;
  readonly velocity: Float32Array;
  /** sRGB red, green, blue for each particle. */
  readonly color: Uint8Array;
  readonly id: Int32Array;
  /** An index into `materials` for each particle. */
  readonly material: Uint8Array;
  readonly materials: readonly FrameMaterial[];
  /** The radius of a ball (in 2D, a disc) with one particle's volume. */
  readonly radius: number;
  /** The user's own attributes, one number for each particle. */
  readonly attributes?: Readonly<Record<string, Float32Array>>;
  /** From a field that is shown as a picture. */
  readonly image?: Image;
  readonly bodies?: readonly BodyPose[];
  /** From a `surface` node: one for each material that it took out of the particles. */
  readonly surfaces?: readonly SurfaceMesh[];
  /** With `surfaces`: the frame that they were made from, which has all the particles. */
  readonly whole?: ParticleFrame;
}
