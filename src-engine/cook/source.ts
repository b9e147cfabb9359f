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

interface SimulatedSource extends Source {
  readonly scene: Scene;
}

export interface RecordedSource extends Source {
  readonly scene?: undefined;
  /** The file that holds a frame, relative to the project. */
  pathAt(frame: number): string;
  decode(bytes: Uint8Array, frame: number): ParticleFrame;
}

/** Where particles come from. A FrameReader turns one into frames. */
export type ParticleSource = SimulatedSource | RecordedSource;
