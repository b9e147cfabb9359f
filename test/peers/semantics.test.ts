import fc from 'fast-check';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { ensurePython } from '../../bench/install';
import { converse } from '../../bench/taichi';
import { evaluate, near, ti, withLibrary } from '../kernel/library';

const { quant } = ti.types;
const sample = (arbitrary, numRuns) => fc.sample(fc.noBias(arbitrary), { seed: 7, numRuns });
const real = fc.integer({ min: -40_000, max: 40_000 }).map((n) => Math.fround(n / 1000));

const inputs = {
  sparse: sample(fc.tuple(fc.nat(11), fc.nat(11)), 60),
  lists: 30,
  quantized: sample(fc.tuple(real, real, real), 256),
  matrices: [
    [2.5, -1, 0.5, 3],
    [1.5, 4, -2, 0.25],
    [-0.75, 1, 3, -1.5],
    [2, 0.5, 1, 5],
  ],
};
const theirs = {};
let taichi;

beforeAll(async () => {
  taichi = converse(ensurePython(), 'test/peers/taichi_semantics.py', 1);
  for (const request of Object.entries(inputs)) theirs[request[0]] = await taichi.ask(request);
});
afterAll(() => taichi?.close());

withLibrary(() => {
  it('activates, deactivates and visits the cells that Taichi does', async () => {
    const x = ti.field(ti.i32);
    const top = ti.root.pointer(ti.ij, [2, 3]);
    const middle = top.bitmasked(ti.ij, 2);
    middle.dense(ti.ij, [3, 2]).place(x);
    const scope = { x, top, middle };
    const [add, drop, wake] = [
      'x[i, j] += 1 + i',
      ...['deactivate', 'activate'].map((verb) => `ti.${verb}(top, ti.rescaleIndex(x, top, [i, j]))`),
    ].map((body) => ti.kernel(`(i: i32, j: i32) => { ${body} }`, { scope }));
    const survey = ti.kernel(
      `() => {
      let seen = [0, 0, 0, 0, 0, 0];
      for (const [i, j] of x) seen.xy += [1, (12 * i + j) * (1 + x[i, j])];
      for (const [i, j] of middle) seen[2] += 1 + 6 * i + j;
      for (const [i, j] of top) seen[3] += 1 << (3 * i + j);
      for (const [i, j] of ti.ndrange(2, 3)) seen[4] += ti.isActive(top, [i, j]) << (3 * i + j);
      for (const [i, j] of ti.ndrange(12, 12)) seen[5] += x[i, j];
      return seen;
    }`,
      { scope },
    );
    const history = [];
    for (const [step, cell] of inputs.sparse.entries()) {
      [add, add, drop, add, wake][step % 5](...cell);
      history.push(await survey());
    }
    const values = await x.toArray();
    top.deactivateAll();
    expect([history, values, await survey()]).toEqual(theirs.sparse);
  });

  it('keeps lists as Taichi does', async () => {
    const [x, out] = [ti.field(ti.i32), ti.field(ti.i32, 6)];
    const node = ti.root.dense(ti.i, 4).dynamic(ti.j, 32).place(x);
    await evaluate(
      `
      ti.loopConfig({ serialize: true });
      for (const n of range(count)) out[4] += ti.append(node, (n * n) % 3, n);
      x[3, 5] = 9;
      ti.deactivate(node, 0);
      for (const i of range(4)) out[i] = ti.length(node, i);
      for (const [i, j] of x) out[5] += (1 + j) * (1 + x[i, j]);`,
      { x, out, node, count: inputs.lists },
    );
    expect(await out.toArray()).toEqual(theirs.lists);
  });

  it('rounds and wraps quantized numbers to the bit as Taichi does', async () => {
    const { length } = inputs.quantized;
    const [a, b, c, d, e, bins] = [
      quant.int({ bits: 5 }),
      quant.int({ bits: 4, signed: false }),
      quant.fixed({ bits: 7, maxValue: 50 }),
      quant.fixed({ bits: 5, signed: false, scale: 0.3 }),
      quant.float({ exp: 5, frac: 6 }),
      quant.int({ bits: 4 }),
    ].map((type) => ti.field(type));
    const shared = ti.Vector.field(3, quant.float({ exp: 6, frac: 8 }));
    const word = () => new ti.BitpackedFields({ maxNumBits: 32 });
    ti.root
      .dense(ti.i, length)
      .place(word().place(a, b, c, d, e), word().place(shared, { sharedExponent: true }));
    ti.root
      .dense(ti.i, length / 8)
      .quantArray(ti.i, 8, { maxNumBits: 32 })
      .place(bins);
    const [given, out] = [3, 9].map((n) => ti.Vector.field(n, ti.f32, length));
    given.fromArray(inputs.quantized);
    await evaluate(
      `
      for (const n of given) {
        const v = given[n];
        a[n] = i32(v.x); b[n] = i32(v.y); c[n] = v.x; d[n] = abs(v.y); e[n] = v.z;
        shared[n] = v;
        bins[n] = i32(v.z);
        a[n] += 7;
        c[n] += v.y;
      }
      for (const n of given) out[n] = [a[n], b[n], c[n], d[n], e[n], ...shared[n], bins[n]];`,
      { a, b, c, d, e, shared, bins, given, out },
    );
    const unsigned = (rows) => rows.map((row) => row.map((value) => value + 0));
    expect(unsigned(await out.toArray())).toEqual(unsigned(theirs.quantized));
  });

  it('has the matrix API of Taichi', async () => {
    const k = ti.kernel(`(A: mat4) => {
      const B = A.slice([0, 0], [3, 3]), u = A[0].xyz, v = A[1].xyz, { R, S } = ti.polarDecompose(B), M = ti.Matrix;
      return {
        wide: { a: A.inverse(), b: A.matmul(A.transpose()), c: A * A - 1, d: A.cast(ti.i32), e: M.diag(4, 2.5) + M.identity(ti.f32, 4) + M.one(ti.f32, 4, 4) },
        small: { a: B.inverse(), b: u.outerProduct(v), R, S, c: M.rows([u.cross(v), u.normalized(0.5), B.matmul(u)]), d: M.cols([u, v, ti.Vector.unit(3, 1, ti.f32)]), e: ti.svd3D(B).E },
        numbers: [A.determinant(), B.determinant(), A.slice([0, 0], [2, 2]).determinant(), A.trace(), A.sum(), A.max(), A.min(), A.norm(),
          A.normSqr(), u.norm(0.5), u.normInv(0.5), u.dot(v), u.xy.cross(v.xy), (A > 0).any(), (A > 0).all(), A.n * A.m],
      };
    }`);
    expect(Object.values(await k(inputs.matrices)).map(Object.values)).toEqual(near(theirs.matrices, 1e-4));
  });
});
