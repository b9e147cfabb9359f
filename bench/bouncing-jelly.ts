/** A differentiable 2D MLS-MPM in `moraine/kernel`: a square of jelly is thrown at the floor. Each step has memory of its own. */
import { FunctionText, types, type GridField, type Session } from '../src-kernel';

interface Jelly {
  /** Particles along a side of the square, two to a cell. */
  readonly side: number;
  /** Nodes along a side of the grid. Lengths are in cells. */
  readonly nodes: number;
  readonly steps: number;
  readonly dt: number;
  readonly velocity: readonly number[];
  readonly stiffness: number;
}

interface Throw {
  readonly velocity: GridField;
  readonly stiffness: GridField;
  /** Where each particle starts. */
  readonly start: GridField;
  /** The mean square distance from a point at the last step. */
  readonly loss: GridField;
  run(): void;
}

const stencil = `(at) => {
  const base = floor(at - 0.5);
  const f = at - base;
  return { base, f, w: [0.5 * (1.5 - f) ** 2, 0.75 - (f - 1) ** 2, 0.5 * (f - 0.5) ** 2] };
}`;

const kernels = [
  `() => {
    loss[[]] = 0;
    for (const p of start) {
      x[0, p] = start[p];
      v[0, p] = velocity[[]];
      C[0, p] = 0;
      F[0, p] = identity(2);
    }
  }`,
  `(s: i32) => {
    for (const [i, j] of ndrange(nodes, nodes)) sums[s, i, j] = 0;
    for (const p of start) {
      const { base, f, w } = stencil(x[s, p]);
      const G = F[s, p] + dt * matmul(C[s, p], F[s, p]);
      const J = determinant(G);
      const stress = stiffness[[]] * (2 * matmul(G - polarDecompose(G).R, transpose(G)) + J * (J - 1) * identity(2));
      const affine = C[s, p] - 4 * dt * stress;
      const momentum = v[s, p];
      F[s + 1, p] = G;
      for (const i of unroll(3)) for (const j of unroll(3))
        sums[s, base.x + i, base.y + j] += w[i].x * w[j].y * vec3(momentum + matmul(affine, vec2(i, j) - f), 1);
    }
    for (const [i, j] of ndrange(nodes, nodes)) {
      const sum = sums[s, i, j];
      let u = sum.xy / (sum.z + 1e-6) - vec2(0, 10 * dt);
      if (j < 3 && u.y < 0) u = vec2(0.8 * u.x, 0);
      flow[s, i, j] = u;
    }
    for (const p of start) {
      const { base, f, w } = stencil(x[s, p]);
      let u = vec2(0), gradient = mat2(0);
      for (const i of unroll(3)) for (const j of unroll(3)) {
        const share = w[i].x * w[j].y * flow[s, base.x + i, base.y + j];
        u += share;
        gradient += 4 * outer(share, vec2(i, j) - f);
      }
      v[s + 1, p] = u;
      C[s + 1, p] = gradient;
      x[s + 1, p] = x[s, p] + dt * u;
    }
  }`,
  `() => {
    for (const p of start) loss[[]] += normSqr(x[steps, p] - vec2(0.5 * nodes, 6)) / start.shape[0];
  }`,
];

/** `needs` says which derivatives its fields keep. */
export function createThrow(
  session: Session,
  jelly: Jelly,
  needs: { needsGrad?: boolean; needsDual?: boolean },
): Throw {
  const { side, nodes, steps } = jelly;
  const [vec2, vec3, mat2] = [types.vector('f32', 2), types.vector('f32', 3), types.matrix('f32', 2, 2)];
  const [velocity, stiffness, loss] = [vec2, 'f32' as const, 'f32' as const].map((type) =>
    session.field(type, [], needs),
  );
  const [x, v, C, F] = [vec2, vec2, mat2, mat2].map((type) =>
    session.field(type, [steps + 1, side ** 2], needs),
  );
  const [sums, flow] = [vec3, vec2].map((type) => session.field(type, [steps, nodes, nodes], needs));
  const start = session.field(vec2, side ** 2, needs);
  const left = 0.4 * nodes - side / 4;
  void start.fromArray(
    Array.from({ length: side ** 2 }, (_, p) => [left + Math.floor(p / side) / 2, 3.3 + (p % side) / 2]),
  );
  void velocity.set([], jelly.velocity);
  void stiffness.set([], jelly.stiffness);

  const scope = {
    ...jelly,
    velocity,
    stiffness,
    loss,
    x,
    v,
    C,
    F,
    sums,
    flow,
    start,
    stencil: new FunctionText(stencil),
  };
  const [begin, step, measure] = kernels.map((text) => session.kernel(text, { scope }));
  const run = (): void => {
    void begin();
    for (let s = 0; s < steps; s++) void step(s);
    void measure();
  };
  return { velocity, stiffness, start, loss, run };
}
