/** The programs of bench/taichi_kernels.py, written as plainly. They are text, since a bundler turns 1.0 into 1. */
import { types, type GridField, type Session } from '../src-kernel';

export interface KernelProgram {
  readonly start: string;
  readonly step: string;
  /** The field whose sum of squares shows that both sides computed the same, and how closely they must. */
  readonly result: string;
  readonly tolerance: number;
  fields(session: Session): Record<string, GridField>;
}

const vec2 = types.vector('f32', 2);
const vec3 = types.vector('f32', 3);

export const sizes = { LENGTH: 2 ** 22, SIDE: 2048, BODIES: 4096, AGENTS: 250_000, BOARD: 1024 };
const { LENGTH, SIDE, BODIES, AGENTS, BOARD } = sizes;

/** In [0, 1), and the same on both sides. */
export const noise = `(n) => {
  let h = u32(n) * u32(747796405);
  h = (h ^ (h >> 15)) * u32(277803737);
  return f32((h ^ (h >> 13)) >> 8) / 16777216;
}`;

export const kernelPrograms: Record<string, KernelProgram> = {
  saxpy: {
    fields: (s) => ({ x: s.field('f32', LENGTH), y: s.field('f32', LENGTH) }),
    start: 'for (const i of x) x[i] = noise(i);',
    step: 'for (const i of x) y[i] = 0.5 * x[i] + y[i];',
    result: 'y',
    tolerance: 1e-5,
  },
  reduction: {
    fields: (s) => ({ x: s.field('f32', LENGTH), total: s.field('f32', []) }),
    // Zeros and ones, whose sum is exact in any order.
    start: 'for (const i of x) x[i] = floor(2 * noise(i));',
    step: 'total[[]] = 0; for (const i of x) total[[]] += x[i] * x[i];',
    result: 'total',
    tolerance: 0,
  },
  stencil: {
    fields: (s) => ({ a: s.field('f32', [SIDE, SIDE]), b: s.field('f32', [SIDE, SIDE]) }),
    start: 'for (const [i, j] of a) a[i, j] = noise(i * SIDE + j);',
    step: `
      for (const [old, next] of [[a, b], [b, a]])
        for (const [i, j] of ndrange([1, SIDE - 1], [1, SIDE - 1]))
          next[i, j] = 0.25 * (old[i - 1, j] + old[i + 1, j] + old[i, j - 1] + old[i, j + 1]);`,
    result: 'a',
    tolerance: 1e-5,
  },
  'n-body': {
    fields: (s) => ({ x: s.field(vec3, BODIES), v: s.field(vec3, BODIES) }),
    start: 'for (const i of x) x[i] = [noise(3 * i), noise(3 * i + 1), noise(3 * i + 2)];',
    step: `
      for (const i of x) {
        const p = x[i];
        let pull = [0.0, 0.0, 0.0];
        for (const j of range(BODIES)) {
          const d = x[j] - p;
          const r2 = d.normSqr() + 0.01;
          pull += d * (1 / (r2 * sqrt(r2)));
        }
        v[i] = v[i] + pull * (0.001 / BODIES);
      }
      for (const i of x) x[i] = x[i] + v[i] * 0.001;`,
    result: 'v',
    tolerance: 1e-3,
  },
  slime: {
    fields: (s) => ({
      position: s.field(vec2, AGENTS),
      heading: s.field('f32', AGENTS),
      trail: s.field('f32', [BOARD, BOARD]),
      blurred: s.field('f32', [BOARD, BOARD]),
    }),
    start: `for (const a of heading) {
      position[a] = [noise(3 * a), noise(3 * a + 1)] * BOARD;
      heading[a] = noise(3 * a + 2) * 2 * PI;
    }`,
    step: `
      const cell = (p) => max(0, min(i32(p), BOARD - 1));
      for (const a of heading) {
        let p = position[a], h = heading[a];
        const sense = (turn) => trail[cell(p + 9 * [cos(h + turn), sin(h + turn)])];
        const ahead = sense(0), left = sense(0.5), right = sense(-0.5);
        const steer = random();
        if (ahead < left && ahead < right) h += (steer - 0.5) * 0.8;
        else if (ahead < left) h += steer * 0.4;
        else if (ahead < right) h -= steer * 0.4;
        p += [cos(h), sin(h)];
        if (p.min() < 0 || p.max() >= BOARD) h = steer * 2 * PI;
        position[a] = max(0, min(p, BOARD - 0.01));
        heading[a] = h;
      }
      for (const a of heading) trail[cell(position[a])] = 1;
      for (const [i, j] of trail) {
        let total = 0.0;
        for (const [di, dj] of ti.static(ndrange([-1, 2], [-1, 2]))) total += trail[cell([i + di, j + dj])];
        blurred[i, j] = max(0, 0.8 * trail[i, j] + total * (0.2 / 9) - 0.02);
      }
      for (const I of trail) trail[I] = blurred[I];`,
    result: 'trail',
    // The two sides draw different random numbers.
    tolerance: 0.02,
  },
};
