import type { Device } from '../../src-kernel';
import type { ParticleFrame } from '../simulation/frame';
import type { ParticleSource } from './source';

export interface OutputContext {
  openDevice(): Promise<Device>;
  /** The particles at the timeline's first frame, which do not depend on the range being cooked. */
  firstFrames(): Promise<readonly ParticleFrame[]>;
}

/** Makes an output's frames. The cook does the writing. */
export interface FrameMaker {
  /** `particles` match the output's `sources`. Gives a file's bytes or, for a video, a picture's pixels. */
  make(particles: readonly ParticleFrame[], seconds: number): Uint8Array | Promise<Uint8Array>;
  dispose?(): void;
}

export interface Output {
  readonly node: string;
  /** As written in the project: perhaps relative, perhaps with `$F4`. */
  readonly path: string;
  /** Present when the frames make one video instead of a file each. */
  readonly video?: { readonly width: number; readonly height: number };
  readonly sources: readonly ParticleSource[];
  open(context: OutputContext): FrameMaker | Promise<FrameMaker>;
}
