import type { Backend } from '../../src-engine/bridge/services';
import type { Mesh } from '../../src-engine/geometry/mesh';
import type { ProjectDocument } from '../../src-engine/graph/document';
import type { Problem } from '../../src-engine/graph/plan';
import type { Camera } from '../../src-engine/render/stage';
import type { ParticleFrame } from '../../src-engine/simulation/frame';
import type { Bounds, Vec3 } from '../../src-engine/vector';

/** What passes between the page and its workers. All of it is plain data. */

export interface Connection {
  readonly shellAddress: string;
  readonly backend: Backend;
}

export interface Estimate {
  readonly particles: number;
  readonly bytes: number;
  readonly substepsPerFrame: number;
}

export interface OutputSummary {
  readonly node: string;
  readonly path: string;
}

/** What planning a document has shown. */
export interface Overview {
  readonly problems: readonly Problem[];
  readonly estimates: ReadonlyMap<string, Estimate>;
  /** Those that can be rendered. */
  readonly outputs: readonly OutputSummary[];
  /** The nodes whose particles are displayed. */
  readonly sources: readonly { readonly node: string; readonly hash: string }[];
  readonly flat: boolean;
  /** Where the action will be, if anything is displayed. */
  readonly bounds?: Bounds;
}

export interface Pace {
  readonly frame: number;
  /** Whether to cook on past the playhead, to the end of the timeline. */
  readonly ahead: boolean;
  /** Live mode: one simulation that runs on, and is never cached. */
  readonly live?: 'running' | 'paused';
}

export interface Brush {
  readonly origin: Vec3;
  readonly direction: Vec3;
  readonly radius: number;
  readonly strength: number;
}

export interface Speed {
  readonly secondsPerFrame: number;
  readonly particleStepsPerSecond: number;
}

export interface CookStatus {
  /** Grows with each report. */
  readonly revision: number;
  /** The frames at which every displayed source is in memory, as runs of first and last. */
  readonly cached: readonly (readonly [number, number])[];
  readonly cooking?: { readonly node: string; readonly frame: number };
  /** A solver so large that it waits for the user's word. */
  readonly waiting?: string;
  readonly failures: readonly Problem[];
  readonly speed?: Speed;
  readonly cacheBytes: number;
  readonly device?: {
    readonly backend: 'cpu' | 'webgpu';
    readonly description: string;
    readonly compilations: number;
    readonly allocatedBytes: number;
  };
}

/** How a shape is drawn: a container from inside, a floor as ground, a guide as lines alone. */
export type ShapeRole = 'solid' | 'collider' | 'container' | 'floor' | 'guide';

/** Equal keys mean equal `data`, which is left out when the page has it already. */
export interface Part<Data> {
  readonly node: string;
  readonly key: string;
  readonly data?: Data;
}

export interface ShadedParticles {
  readonly frame: ParticleFrame;
  /** For each particle, the outward normal of the body around it and its openness to the sky, times 127. */
  readonly shading: Int8Array;
  /** The particles worth drawing. Most of those that are buried deep are left out. */
  readonly drawn: Uint32Array;
}

export interface ViewRequest {
  readonly frame: number;
  readonly selection: readonly string[];
  /** The keys of the parts that the page has. */
  readonly held: readonly string[];
}

/** All that the viewport shows at one frame. */
export interface View {
  /** Of the cook, when the view was made. */
  readonly revision: number;
  readonly frame: number;
  /** False while particles of an earlier frame, or none, stand in for those being cooked. */
  readonly complete: boolean;
  readonly particles: readonly Part<ShadedParticles>[];
  readonly shapes: readonly (Part<Mesh> & { readonly role: ShapeRole; readonly selected: boolean })[];
  readonly domains: readonly { readonly node: string; readonly bounds: Bounds }[];
  readonly cameras: readonly (Camera & { readonly node: string })[];
}

export interface Listing {
  readonly name: string;
  readonly ir: string;
  readonly wgsl: string;
}

export interface RenderOrder {
  readonly project: ProjectDocument;
  readonly folder: string;
  /** Given only if the user chose one, which is consent to write outside the project's folder. */
  readonly outDir?: string;
  readonly frames: [first: number, last: number];
  readonly outputs: string[];
}
