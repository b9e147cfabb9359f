/** How a material takes the light. The order of the members is that of Look in spheres.kernel.ts. */
export interface Look {
  /** 0 shades each sphere by itself, 1 shades the body that they make together. */
  readonly fusion: number;
  /** From matte, 0, to mirror-like, 1. */
  readonly gloss: number;
  /** How much particles differ from each other in colour. */
  readonly grain: number;
  /** How many of them glint. */
  readonly sparkle: number;
  /** How far light gets into it, as a share of the action's size. */
  readonly clarity: number;
  /** 1 if what lies behind shows through. */
  readonly liquid: number;
  /** The drawn radius over the particle's own: among others, and by itself. */
  readonly swell: number;
  readonly lone: number;
}

const plain: Look = {
  fusion: 0.55,
  gloss: 0.2,
  grain: 0.05,
  sparkle: 0,
  clarity: 0,
  liquid: 0,
  swell: 1,
  lone: 1,
};

const looks = new Map<string, Look>([
  ['water', { ...plain, fusion: 0.87, gloss: 1, grain: 0, clarity: 0.2, liquid: 1, swell: 1.3, lone: 0.65 }],
  ['elastic', { ...plain, fusion: 0.9, gloss: 0.8, grain: 0, clarity: 0.05, swell: 1.35 }],
  [
    'snow',
    { ...plain, fusion: 0.68, gloss: 0, grain: 0.02, sparkle: 0.06, clarity: 0.02, swell: 1.1, lone: 0.8 },
  ],
  ['sand', { ...plain, fusion: 0.68, gloss: 0, grain: 0.3, sparkle: 0.01, lone: 0.75 }],
]);

export function lookOf(preset: string): Look {
  return looks.get(preset) ?? plain;
}
