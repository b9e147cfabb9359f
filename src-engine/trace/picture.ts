import type { Image } from '../render/image';

/** The names of each pass's channels. */
export const PASS_CHANNELS = {
  depth: ['Z'],
  normal: ['X', 'Y', 'Z'],
  albedo: ['R', 'G', 'B'],
  barycentric: ['U', 'V', 'W'],
  alpha: ['A'],
} as const;

export type PassName = keyof typeof PASS_CHANNELS;

export interface Pass {
  readonly name: PassName;
  /** A number for each of its channels, for each pixel, top row first. 0 where nothing is seen. */
  readonly values: Float32Array;
  /** The same, scaled into bytes for the eye. */
  readonly image: Image;
}

/** A path-traced picture. Its `pixels` are tone-mapped, and their alpha is not multiplied in. */
export interface Picture extends Image {
  /** Linear red, green, blue and alpha, which is multiplied in. Exposed, but not tone-mapped. */
  readonly linear: Float32Array;
  readonly passes: readonly Pass[];
}

/** A picture on its way. */
export interface Refinement {
  readonly image: Image;
  /** For each pixel: so far, and when it is finished. */
  readonly samples: number;
  readonly total: number;
}

export interface RenderWatch {
  /** Stops the render within a few tenths of a second; it then rejects with the signal's reason. */
  readonly signal?: AbortSignal;
  /** Called after the first sample, now and then after that, and last with the finished picture. */
  readonly onRefine?: (refinement: Refinement) => void;
}
