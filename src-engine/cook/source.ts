import type { Host } from '../host';
import type { ParticleFrame } from '../simulation/frame';
import type { Scene } from '../simulation/scene';

interface Source {
  readonly node: string;
  /** Names the frames in a cache. */
  readonly hash: string;
}

export interface SimulatedSource extends Source {
  readonly scene: Scene;
}

export interface RecordedSource extends Source {
  readonly scene?: undefined;
  /** `folder` is the project's. */
  load(frame: number, host: Host, folder: string): Promise<ParticleFrame>;
}

/** Where particles come from. A FrameReader turns one into frames. */
export type ParticleSource = SimulatedSource | RecordedSource;
