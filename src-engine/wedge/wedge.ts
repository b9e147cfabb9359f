import type { Json } from '../graph/document';

/** One parameter, and the values that it takes in turn. */
export interface Variation {
  readonly node: string;
  readonly param: string;
  /** The one number of a vector or a colour that varies, from 0. */
  readonly component?: number;
  readonly values: readonly Json[];
}

export type Combination = 'all' | 'in-step';

export interface SheetSettings {
  /** As written in the project. */
  readonly path: string;
  /** Whether it shows every frame, as a video or a sequence, and not just one. */
  readonly moving: boolean;
  readonly video: boolean;
  readonly frame?: number;
  readonly width: number;
  /** The output node whose picture it shows, if one is wired. */
  readonly picture?: string;
}

/** What a wedge node plans to. */
export interface WedgeSettings {
  readonly node: string;
  readonly variations: readonly Variation[];
  readonly combine: Combination;
  readonly sheet?: SheetSettings;
}
