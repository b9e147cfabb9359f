import fc from 'fast-check';
import { expect, it } from 'vitest';
import { bitpackedStruct, f32, i32, types, vec3 } from '../../src-kernel';
import { onEachBackend } from '../support/devices';
import { ti, withLibrary } from './library';
import { count, run } from './run';

onEachBackend((device) => {
  it('gives each key one block of a pool, whichever thread asks, until there is no room', async () => {
    const text = `export function main(keys: Field<ivec3>, owners: Field<ivec3>, out: Field<ivec3>) {
      for (const i of range(keys.length)) out[i].x = activateBlock(owners, keys[i]);
      for (const i of range(keys.length)) out[i].yz = [findBlock(owners, keys[i]), findBlock(owners, keys[i] + 7)];
    }`;
    // Keys that share their first words, so that threads meet in half-written blocks.
    const keys = count(3000, (i) => [(i % 2) * -1e9, i % 3, ((7 * i) % 25) * 1e7]);
    const { out } = await run(device(), text, { keys, owners: 161, out: keys.length });
    const blocks = out.map(([block]) => block);
    expect(new Set(blocks).size).toBe(150);
    expect(Math.min(...blocks)).toBeGreaterThan(0);
    expect(out).toEqual(count(keys.length, (i) => [blocks[i % 150], blocks[i % 150], 0]));

    const crowded = await run(device(), text, { keys: keys.slice(0, 150), owners: 101, out: 150 });
    expect(crowded.out.filter(([block]) => block === 0)).toHaveLength(50);
  });

  it('packs a struct, and with a seed keeps a change too small for its bits', async () => {
    const { quant } = types;
    const { stored, encode, decode } = bitpackedStruct(
      { x: vec3, id: i32, speed: f32 },
      { x: quant.fixed({ bits: 16, maxValue: 4 }), speed: quant.float({ exp: 6, frac: 10 }) },
    );
    expect(Object.keys(stored.members)).toEqual(['id', 'bits0', 'bits1']);
    const text = `export function main(out: Field<vec4>, plain: Field<vec3>) {
      for (const i of vectorized(range(out.length))) {
        let [dithered, rounded] = generate(2, () => encode({ x: [1, -2, 0.5], id: i, speed: -1234.5 }));
        for (const n of range(100)) {
          dithered = encode({ ...decode(dithered), x: decode(dithered).x + [1e-5, -1e-5, 0] }, 100 * i + n);
          rounded = encode({ ...decode(rounded), x: decode(rounded).x + 1e-5 });
        }
        out[decode(dithered).id] = vec4(decode(dithered).x, decode(dithered).speed);
        plain[i] = decode(rounded).x;
      }
    }`;
    const { out, plain } = await run(
      device(),
      text,
      { out: 1000, plain: 1000 },
      { scope: { encode, decode } },
    );
    const mean = (lane) => out.reduce((sum, row) => sum + row[lane], 0) / out.length;
    expect(plain[999]).toEqual([1, -2, 0.5]);
    expect(mean(0)).toBeCloseTo(1.001, 4);
    expect(mean(1)).toBeCloseTo(-2.001, 4);
    expect(out.every(([, , z, speed]) => z === 0.5 && speed === -1234)).toBe(true);
  });
});

withLibrary(() => {
  it("keeps the solver's grid, a pointer with more cells than can be numbered, as a set would be kept", async () => {
    const f = ti.field(ti.i32);
    const blocks = ti.root.pointer(ti.ijk, 2 ** 28, { capacity: 20 });
    blocks.dense(ti.ijk, 4).place(f, { offset: -(2 ** 29) });
    const change = ti.kernel(
      `(cells, drops: i32) => {
        for (const n of cells) {
          const I = [(cells[n] % 3) - 1, idiv(cells[n], 3) % 2, idiv(cells[n], 6)] * 100000000;
          if (drops) ti.deactivate(blocks, I >> 2);
          else f[I] += 1;
        }
        let seen = [0, 0, 0];
        for (const [i, j, k] of f) seen += [1, f[i, j, k], f[i, j, k] * (idiv(i, 100000000) + 1 + 3 * idiv(j, 100000000) + 6 * idiv(k, 100000000))];
        return seen;
      }`,
      { scope: { f, blocks }, types: { cells: ti.types.ndarray() } },
    );
    const values = new Map();
    const batch = fc.array(fc.nat(23), { minLength: 1, maxLength: 12, size: 'max' });
    for (const [step, cells] of fc.sample(batch, { seed: 5, numRuns: 16 }).entries()) {
      if (step === 9) await ti.root.deactivateAll().then(() => values.clear());
      for (const n of cells) {
        if (step % 2) values.delete(n);
        else values.set(n, (values.get(n) ?? 0) + 1);
      }
      const total = (term) => [...values].reduce((sum, entry) => sum + term(entry), 0);
      expect(await change(Int32Array.from(cells), step % 2)).toEqual([
        64 * values.size,
        total(([, value]) => value),
        total(([n, value]) => n * value),
      ]);
    }
  });
});
