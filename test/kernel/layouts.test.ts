import fc from 'fast-check';
import { expect, it } from 'vitest';
import { evaluate, ti, withLibrary } from './library';
import { count } from './run';

const { quant } = ti.types;
const bit = quant.int({ bits: 1, signed: false });

const activeCount = (node) => evaluate('let n = 0; for (const I of node) n += 1; return n;', { node });

withLibrary((backend) => {
  it.each([
    ['pointer', 'dense', 'dense'],
    ['pointer', 'pointer', 'bitmasked'],
    ['dense', 'bitmasked', 'pointer'],
  ])('keeps %s, %s, %s as a set of cells would be kept', async (...kinds) => {
    const f = ti.field(ti.i32);
    const sizes = [
      [3, 2],
      [2, 2],
      [2, 3],
    ];
    const levels = [];
    kinds.forEach((kind, at) => levels.push((levels.at(-1) ?? ti.root)[kind](ti.ij, sizes[at])));
    levels[2].place(f);
    const last = kinds.findLastIndex((kind) => kind !== 'dense');
    const [rows, columns] = levels[last].shape.map((size) => 12 / size);
    const blockOf = (n) => `${Math.floor(n / 12 / rows)} ${Math.floor((n % 12) / columns)}`;
    const scope = { f, block: levels[last] };
    const types = { cells: ti.types.ndarray() };
    const add = ti.kernel(
      '(cells) => { for (const n of cells) f[idiv(cells[n], 12), cells[n] % 12] += 1; }',
      { scope, types },
    );
    const drop = ti.kernel(
      '(cells) => { for (const n of cells) ti.deactivate(block, ti.rescaleIndex(f, block, [idiv(cells[n], 12), cells[n] % 12])); }',
      { scope, types },
    );
    const visit = ti.kernel(
      `() => { let seen = [0, 0];
      for (const [i, j] of f) seen += [1, 12 * i + j];
      ti.loopConfig({ serialize: true });
      for (const [i, j] of f) seen += [1, 12 * i + j] * ti.isActive(f, [i, j]);
      return seen; }`,
      { scope },
    );

    const [values, active] = [count(144, () => 0), new Set()];
    const batch = fc.array(fc.nat(143), { minLength: 1, maxLength: 40, size: 'max' });
    for (const [step, cells] of fc.sample(batch, { seed: 3, numRuns: 8 }).entries()) {
      await (step % 2 ? drop : add)(Int32Array.from(cells));
      for (const n of cells) {
        values[n]++;
        active[step % 2 ? 'delete' : 'add'](blockOf(n));
      }
      const live = count(144).filter((n) => active.has(blockOf(n)) || (values[n] = 0));
      expect(await f.toArray1D()).toEqual(values);
      expect(await visit()).toEqual([2 * live.length, 2 * live.reduce((a, b) => a + b, 0)]);
    }
    await ti.root.deactivateAll();
    expect([await visit(), await f.toArray1D()]).toEqual([[0, 0], count(144, () => 0)]);
  });

  it('holds a vast field in the memory of its active blocks, reuses them, and says when they run out', async () => {
    const f = ti.Vector.field(2, ti.f32);
    const top = ti.root.pointer(ti.ijk, 32, { capacity: 64 });
    const blocks = top.pointer(ti.ijk, 16, { capacity: 64 });
    blocks.dense(ti.ijk, 8).place(f, { offset: -2048 });
    const before = ti.session().device.allocatedBytes;
    const touch = ti.kernel(
      '(n: i32, z: i32) => { for (const t of range(50 * n)) f[(t % n) * 8 - 2000, 7, z] += 1; }',
      { scope: { f } },
    );
    for (const z of [-2048, 5, 2047]) {
      await top.deactivateAll();
      await touch(64, z);
      expect([await activeCount(blocks), await f.get([-1992, 7, z]), await f.get([0, 0, 0])]).toEqual([
        64,
        [50, 50],
        [0, 0],
      ]);
    }
    expect(ti.session().device.allocatedBytes - before).toBeLessThan(2 ** 24);
    await touch(200, 0);
    await expect(ti.sync()).rejects.toThrow(/kernel:1:.*has no block left.*capacity/);
  });

  it('does not visit what the same loop activates', async () => {
    const f = ti.field(ti.i32);
    ti.root.bitmasked(ti.i, 100).place(f);
    await evaluate('ti.activate(f.parent(), 0); for (const i of f) f[i + 1] = 1;', { f });
    expect(await activeCount(f)).toBe(2);
  });

  it('appends to lists from many threads, and refuses more than they hold', async () => {
    const f = ti.Struct.field({ id: ti.i32, half: ti.f32 });
    const lists = ti.root.pointer(ti.i, 4).dynamic(ti.j, 40).place(f);
    const body = `for (const n of range(90)) ti.append(lists, n % 3, { id: n, half: n / 2 });
      ti.deactivate(lists, 1);
      let sum = 0.0; for (const I of f) sum += f[I].id - f[I].half;
      return [...generate(4, (i) => ti.length(lists, i)), sum];`;
    expect(await evaluate(body, { f, lists })).toEqual([30, 0, 30, 0, 1335]);
    await expect(evaluate(body, { f, lists })).rejects.toThrow('a list that has its 40 items');
  });

  it('refuses layouts that cannot be', async () => {
    const [f, q] = [ti.field(ti.f32), ti.field(quant.int({ bits: 9 }))];
    const node = ti.root.dense(ti.i, 4).place(f);
    expect(() => node.place(f)).toThrow('placed once');
    expect(() => node.place(q)).toThrow('BitpackedFields');
    expect(() => node.quantArray(ti.j, 4, { maxNumBits: 32 }).place(q)).toThrow('do not fit');
    expect(() => new ti.BitpackedFields({ maxNumBits: 8 }).place(q)).toThrow('take 9 bits');
    await expect(evaluate('ti.deactivate(node, 0);', { node })).rejects.toThrow('always active');
    await f.toArray();
    expect(() => node.place(ti.field(ti.f32))).toThrow('in use');
  });

  it('packs integers, fixed-point numbers and floats in one word, each changed atomically', async () => {
    const types = [
      quant.int({ bits: 5 }),
      quant.int({ bits: 9, signed: false }),
      quant.fixed({ bits: 7, maxValue: 16 }),
      quant.float({ exp: 5, frac: 6 }),
    ];
    const [a, b, c, d] = types.map((type) => ti.field(type));
    ti.root.dense(ti.i, 3).place(new ti.BitpackedFields({ maxNumBits: 32 }).place(a, b, c, d));
    await d.fromArray([-1.3, 1e9, 1e-9]);
    await evaluate('for (const n of range(150)) { a[n % 3] -= 1; b[n % 3] += 11; c[n % 3] += 0.25; }', {
      a,
      b,
      c,
    });
    expect(await Promise.all([a, b, c].map((f) => f.get(1)))).toEqual([14, 550 - 512, 12.5]);
    expect(await d.toArray()).toEqual([-1.3125, 2 ** 17 - 2 ** 11, 0]);
  });

  it('shares an exponent, which the largest component decides', async () => {
    const v = ti.Vector.field(3, quant.float({ exp: 6, frac: 8 }));
    ti.root
      .dense(ti.i, 1)
      .place(new ti.BitpackedFields({ maxNumBits: 32 }).place(v, { sharedExponent: true }));
    const body =
      'v[0] = [100, -3.6, 0.4]; const a = v[0]; v[0] = [0.3, 0.5, 1]; const b = v[0]; v[0].x = 32; return [a, b, v[0]];';
    expect(await evaluate(body, { v })).toEqual([
      [100, -4, 0],
      [0.296875, 0.5, 1],
      [32, 0.5, 1],
    ]);
  });

  it('packs 64 bits where there are 64-bit numbers', async () => {
    const [n, x] = [
      ti.field(quant.int({ bits: 37, compute: ti.i64 })),
      ti.field(quant.float({ exp: 9, frac: 18, compute: ti.f64 })),
    ];
    const place = () => ti.root.dense(ti.i, 2).place(new ti.BitpackedFields({ maxNumBits: 64 }).place(n, x));
    if (backend === 'webgpu') return expect(place).toThrow("'data64'");
    place();
    await Promise.all([n.set(1, -(2n ** 36n) + 5n), x.set(1, -1.5 * 2 ** 200)]);
    expect([await n.toArray(), await x.toArray()]).toEqual([
      [0n, -(2n ** 36n) + 5n],
      [0, -1.5 * 2 ** 200],
    ]);
  });

  it('counts a histogram in a quant array', async () => {
    const bins = ti.field(quant.int({ bits: 5, signed: false }));
    ti.root.dense(ti.i, 2).quantArray(ti.i, 3, { maxNumBits: 16 }).place(bins);
    await evaluate('for (const n of range(36)) bins[i32(sqrt(n + 0.5))] += 1;', { bins });
    expect(await bins.toArray()).toEqual([1, 3, 5, 7, 9, 11]);
  });

  it.each([
    ['wrapped', 'old[(i + di + 6) % 6, (j + dj + 96) % 96]', true],
    ['walled', '(i + di >= 0 && i + di < 6 && j + dj >= 0 && j + dj < 96 ? old[i + di, j + dj] : 0)', false],
  ])('plays Life on a %s board 32 cells at a time', async (_, neighbour, wraps) => {
    const [old, next] = count(2, () => ti.field(bit));
    for (const f of [old, next])
      ti.root.dense(ti.ij, [6, 3]).quantArray(ti.j, 32, { maxNumBits: 32 }).place(f);
    const start = fc.sample(fc.nat(1), { seed: 5, numRuns: 6 * 96 });
    const at = (i, j) =>
      (wraps ? start[((i + 6) % 6) * 96 + ((j + 96) % 96)] : j >= 0 && j < 96 && start[i * 96 + j]) || 0;
    const expected = start.map((alive, n) => {
      const around =
        count(9, (k) => at(Math.floor(n / 96) + Math.floor(k / 3) - 1, (n % 96) + (k % 3) - 1)).reduce(
          (a, b) => a + b,
        ) - alive;
      return Number(around === 3 || (around === 2 && alive === 1));
    });
    old.fromArray1D(start);
    for (const bitVectorize of [true, false]) {
      const step = ti.kernel(
        `() => {
        ti.loopConfig({ bitVectorize });
        for (const [i, j] of old) {
          let around = -old[i, j];
          for (const [di, dj] of ti.static(ti.ndrange([-1, 2], [-1, 2]))) around += ${neighbour};
          if (old[i, j]) next[i, j] = around >= 2 && around <= 3;
          else next[i, j] = around === 3;
        }
      }`,
        { scope: { old, next, bitVectorize } },
      );
      next.fill(1);
      await step();
      expect(await next.toArray1D()).toEqual(expected);
      expect((await step.listing()).ir).toContain(`.. i32(${bitVectorize ? 18 : 576}) (parallel)`);
    }
    await expect(
      evaluate(
        'ti.loopConfig({ bitVectorize: true }); for (const [i, j] of old) next[i, j] = old[i, 2 * j];',
        { old, next },
      ),
    ).rejects.toThrow('cannot be bit-vectorized');
  });
});
