import type { ShownNetwork } from '../fields/network';
import type { ParticleFrame } from '../simulation/frame';
import type { Scene } from '../simulation/scene';
import type { Surfacing } from '../surface/surface';

interface Source {
  readonly node: string;
  /** Names the frames in a cache. */
  readonly hash: string;
  /** To be applied to each frame that is read, by a Surfacer. The hash does not cover it. */
  readonly surfacing?: Surfacing;
}

export interface SimulatedSource extends Source {
  readonly scene: Scene;
  readonly fields?: undefined;
}

export interface FieldSource extends Source {
  readonly scene?: undefined;
  readonly fields: ShownNetwork;
}

export interface RecordedSource extends Source {
  readonly scene?: undefined;
  readonly fields?: undefined;
  /** The file that holds a frame, relative to the project. */
  pathAt(frame: number): string;
  decode(bytes: Uint8Array, frame: number): ParticleFrame;
}

/** Where particles come from. A FrameReader turns one into frames. */
export type ParticleSource = SimulatedSource | FieldSource | RecordedSource;

/** Its frames are read from files, and not worked out. */
export function isRecorded(source: ParticleSource): source is RecordedSource {
  return !source.scene && !source.fields;
}
