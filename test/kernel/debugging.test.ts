import { Worker } from 'node:worker_threads';
import { expect, it } from 'vitest';
import { f32, Program } from '../../src-kernel';
import { evaluate, ti, withLibrary } from './library';
import { count } from './run';

async function printed(body, scope = {}, options = {}) {
  const lines = [];
  await evaluate(body, scope, { onPrint: (line) => lines.push(line), ...options });
  return lines;
}

withLibrary((backend) => {
  it('prints numbers, vectors, matrices and structs', async () => {
    const f = ti.field(ti.f32, []);
    f.set([], 0.1);
    expect(
      await printed(
        `let x = f[[]], n = -3; print('x is', x, [n, 2] * 2, x < 1); let m = [[x, 2], [3, 4]]; let s = { n, b: u8(n) }; print(m, s);`,
        { f },
      ),
    ).toEqual(['x is 0.1 [-6, 4] true', '[[0.1, 2], [3, 4]] { n: -3, b: 253 }']);
  });

  it('prints every line of a parallel loop, in order if serial, and says when there are too many', async () => {
    const body = 'for (const i of range(300)) print(i);';
    expect((await printed(body)).map(Number).sort((a, b) => a - b)).toEqual(count(300));
    expect((await printed(body, {}, { serial: true })).map(Number)).toEqual(count(300));
    const flood = await printed('for (const i of range(50000)) print(i, 1.5 * i);');
    expect(flood.at(-1)).toContain('did not fit');
    expect(flood.slice(0, -1).every((line) => line.split(' ')[1] === String(1.5 * line.split(' ')[0]))).toBe(
      true,
    );
  });

  it('prints and asserts at compile time, once', async () => {
    const f = ti.field(ti.i16, [2, 3]);
    expect(await printed('for (const i of range(4)) ti.staticPrint(f.shape, f.dtype, i);', { f })).toEqual([
      '[2, 3] i16 <i32>',
    ]);
    await expect(evaluate(`ti.staticAssert(f.shape[0] === 3, 'got', f.shape);`, { f })).rejects.toThrow(
      'kernel:2:1: Static assertion failed: got [2, 3]',
    );
  });

  it('checks assertions in debug mode only', async () => {
    const body = `for (const i of range(100))\n  assert(i !== 42, 'bad', i);`;
    await evaluate(body);
    await expect(evaluate(body, {}, { debug: true })).rejects.toThrow('kernel:3:3: Assertion failed: bad 42');
  });

  it('reports the first index out of bounds once, and writes nothing there', async () => {
    const [heat, next] = [ti.field(ti.i32, [4, 3]), ti.field(ti.i32, 8)];
    const failing = evaluate(
      'for (const [i, j] of heat)\n  heat[i + 3, j] = 1;',
      { heat },
      { debug: true, serial: true },
    );
    await expect(failing).rejects.toThrow(
      "kernel:3:3: The index [4, 0] is outside the field 'heat', of shape [4, 3].",
    );
    await expect(failing).rejects.toBeInstanceOf(ti.KernelError);
    await ti.sync();
    expect([await heat.toArray1D(), await next.toArray()]).toEqual([
      count(12, (n) => Number(n >= 9)),
      count(8, () => 0),
    ]);
  });

  it('checks the indices of a kernel file too', async () => {
    const { device } = ti.session();
    const program = new Program({
      '/a.kernel.ts':
        'export function main(a: Field<f32>) {\n  for (const i of vectorized(range(6))) a[i] = 1; }',
    });
    (await device.compile(program, 'main', { debug: true })).launch({ a: device.field(f32, 5) });
    await expect(device.sync()).rejects.toThrow(
      "a.kernel.ts:2:41: The index [5] is outside the field 'a', of shape [5].",
    );
  });

  it('warns once of a store that loses precision', async () => {
    const warnings = [];
    const body =
      'let sum = 0;\nfor (const i of ti.static(range(3))) sum += 0.6 * i + 0.1;\nlet exact = 0.0; exact += sum; return sum;';
    expect(await evaluate(body, {}, { onWarning: (text) => warnings.push(text) })).toBe(1);
    expect(warnings).toEqual([expect.stringMatching(/^kernel:3:\d+: Storing f32 in i32 may lose precision/)]);
  });

  it('stops an endless loop at its line, and goes on working', async () => {
    const f = ti.field(ti.i32, 5000);
    const endless = 'for (const i of f) {\n  while (f[i] >= 0) f[i] = 1;\n}';
    await expect(evaluate(endless, { f }, { loopLimit: 5000 })).rejects.toThrow(
      /kernel:3:3: This loop was stopped.*5,000/,
    );
    const nested =
      'if (f[0] >= 0) for (const i of range(2000000000)) for (const j of range(2000000000)) f[0] += 1;';
    await expect(evaluate(nested, { f }, { loopLimit: 5000 })).rejects.toThrow('was stopped');
    expect(await evaluate('let n = 0; while (n < 5000) n++; return n;', {}, { loopLimit: 5000 })).toBe(5000);
  });

  it.runIf(backend === 'cpu')('can be cancelled from another thread', async () => {
    const f = ti.field(ti.i32, 64);
    const k = ti.kernel('() => { for (const i of f) while (true) f[i] += 1; }', {
      scope: { f },
      loopLimit: 2 ** 32 - 1,
    });
    const source = `setTimeout(() => Atomics.store(require('node:worker_threads').workerData, 0, 1), 100)`;
    const worker = new Worker(source, { eval: true, workerData: ti.session().device.interruptFlag() });
    await new Promise((resolve) => worker.once('online', resolve));
    await expect(k()).rejects.toThrow('was cancelled');
  });

  it('lists IR, WGSL and WebAssembly text, less of it when optimised', async () => {
    const listing = (optimise) => ti.kernel('(x) => sqrt(x * 1 + 0)', { optimise }).listing();
    const [plain, optimised] = [await listing(false), await listing(true)];
    expect([optimised.ir, optimised.wgsl, optimised.wat]).toEqual(
      ['sqrt', 'sqrt(', 'f32.sqrt'].map((text) => expect.stringContaining(text)),
    );
    expect([plain.wat.includes('f32.mul'), optimised.wat.includes('f32.mul')]).toEqual([true, false]);
  });
});

withLibrary(
  () => {
    it('times each kernel within its scope, after a warm-up', async () => {
      const f = ti.field(ti.f32, 100_000);
      const step = ti.kernel('() => { for (const i of f) f[i] = sin(f[i] + i); }', {
        scope: { f },
        name: 'step',
      });
      const frame = ti.profiler.timed('frame', () => void [step(), step()]);
      for (const _ of count(4)) await frame();
      const rows = Object.fromEntries(ti.profiler.rows().map((row) => [row.name, row]));
      expect(rows).toMatchObject({
        frame: { kind: 'scope', count: 3 },
        step: { kind: 'kernel', scope: 'frame', count: 7 },
      });
      expect(rows.step.total).toBeGreaterThan(0);
      expect(ti.profiler.table()).toMatch(/min +mean +max +count +total +name\n[^]* 7 .*frame: step\(\)/);
    });
  },
  { profile: { warmup: 1 } },
);

it('tallies the least, the mean and the most', () => {
  const profiler = new ti.Profiler({ warmup: 1 });
  for (const seconds of [9, 1, 2, 6]) profiler.record({ kind: 'scope', name: 'a' }, seconds);
  expect(profiler.rows()).toEqual([
    { kind: 'scope', name: 'a', min: 1, mean: 3, max: 6, count: 3, total: 9 },
  ]);
  expect(() => profiler.stop('a')).toThrow('was not started');
});
