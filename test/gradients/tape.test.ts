import { expect, it } from 'vitest';
import { near, ti, withLibrary } from '../kernel/library';
import { BOTH, kernelsOver, varying } from './fields';

withLibrary((backend) => {
  it('gives the same gradient each time, having cleared the loss and what an earlier tape left', async () => {
    const [x, between, loss] = [[1, 2, 3], [0, 0, 0], 100].map(varying);
    const [spread, measure] = kernelsOver(
      { x, between, loss },
      '() => { for (const i of x) between[(i + 1) % 3] += x[i] * x[0]; }',
      '() => { for (const i of x) loss[[]] += between[i] ** 2; return loss[[]]; }',
    );
    for (const _ of [1, 2]) {
      await ti.ad.tape(loss, async () => {
        between.fill(0);
        spread();
        expect(await measure()).toBe(14);
      });
      expect(await x.grad.toArray()).toEqual([30, 4, 6]);
    }
  });

  it('lets a value be overwritten if no gradient needs it, by a kernel or by the host', async () => {
    const [x, y, loss] = [[1, 2], [0, 0], 0].map(varying);
    const [triple, measure] = kernelsOver(
      { x, y, loss },
      '() => { for (const i of x) { y[i] = x[i] ** 2; y[i] = 3 * y[i] + x[i]; } }',
      '() => { for (const i of x) loss[[]] += y[i]; }',
    );
    const calls = () => (triple(), y.set([1], 7), measure());
    await ti.ad.tape(loss, calls);
    expect(await x.grad.toArray()).toEqual([7, 0]);
    await ti.ad.forward({ loss, param: x, seed: [1, 1] }, calls);
    expect(await y.dual.toArray()).toEqual([7, 0]);
  });

  it('counts once a place that many iterations store the same value in', async () => {
    const [x, loss] = [3, 0].map(varying);
    const [store] = kernelsOver({ x, loss }, '() => { for (const i of range(500)) loss[[]] = x[[]] ** 2; }');
    await ti.ad.tape(loss, store);
    expect(await x.grad.get()).toBe(6);
  });

  it('sums the adjoints of neighbours that read each other', async () => {
    const x = varying(Array.from({ length: 5000 }, () => 1));
    const loss = varying(0);
    const [measure] = kernelsOver(
      { x, loss },
      '() => { for (const i of range(4998)) for (const j of range(3)) loss[[]] += x[i + j] * x[i]; }',
    );
    await ti.ad.tape(loss, measure);
    expect(new Set((await x.grad.toArray()).slice(2, -2))).toEqual(new Set([6]));
  });

  it('draws the same random numbers for the gradient, and keeps the arguments that each call had', async () => {
    const [x, y, loss] = [[1, 1], [0, 0], 0].map(varying);
    const [jitter] = kernelsOver(
      { x, y, loss },
      '(k: vec2) => { for (const i of x) { const r = k[i] * random() * x[i]; y[i] += r; loss[[]] += r; } }',
    );
    const k = [1, 2];
    await ti.ad.tape(loss, () => (jitter(k), k.reverse(), jitter(k)));
    expect(await x.grad.toArray()).toEqual(near(await y.toArray()));
  });

  it('differentiates a kernel as it was compiled, although its scope has changed since', async () => {
    const [x, loss] = [1, 0].map(varying);
    const settings = { gain: 2, offsets: [5] };
    const [measure] = kernelsOver(
      { x, loss, settings },
      '() => { loss[[]] = (settings.gain + settings.offsets[0]) * x[[]]; }',
    );
    [settings.gain, settings.offsets[0]] = [100, 100];
    await ti.ad.tape(loss, measure);
    expect([await loss.get(), await x.grad.get()]).toEqual([7, 7]);
  });

  it('serves ndarrays of any size with one kernel, and holds on to a lent typed array', async () => {
    const loss = varying(0);
    const array = ti.types.ndarray();
    const weigh = ti.kernel(
      { a: array, w: array },
      '(a, w) => { for (const i of a) loss[[]] += w[i] * a[i] ** 2; }',
      { scope: { loss } },
    );
    const descend = ti.kernel({ a: array }, '(a) => { for (const i of a) a[i] -= a.grad[i]; }');
    for (const values of [
      [1, 2],
      [3, 4, 5],
    ]) {
      const a = ti.ndarray(ti.f32, values.length, BOTH);
      a.fromArray(values);
      await ti.ad.tape(loss, () => void weigh(a, Float32Array.from(values)));
      descend(a);
      expect(await a.toArray()).toEqual(values.map((value) => value - 2 * value ** 2));
    }
  });

  it('keeps derivatives for structs in any layout, asked for lazily or by placing them', async () => {
    const bodies = ti.Struct.field({ id: ti.i32, x: ti.types.vector(ti.f32, 2), mass: ti.f32 }, 2, {
      layout: 'soa',
      offset: -1,
    });
    const [gain, loss] = [ti.field(ti.f32), ti.field(ti.f32)];
    ti.root.place(gain, loss, loss.grad, loss.dual);
    bodies.fromArray([
      { id: 1, x: [1, 2], mass: 3 },
      { id: 2, x: [3, 4], mass: 5 },
    ]);
    gain.set([], 2);
    const [measure] = kernelsOver(
      { bodies, gain, loss },
      '() => { for (const i of bodies) loss[[]] += gain[[]] * bodies[i].id * bodies[i].mass * bodies[i].x.y; }',
    );
    await ti.ad.tape(loss, measure);
    await expect(gain.grad.get()).rejects.toThrow(
      'This field has no grad. Make it with { needsGrad: true }.',
    );
    ti.root.lazyGrad();
    gain.parent().lazyDual();
    await ti.ad.tape(loss, measure);
    expect([await gain.grad.get(), await bodies.grad.get([0])]).toEqual([
      46,
      { id: 0, x: [0, 20], mass: 16 },
    ]);
    await ti.ad.forward({ loss, param: gain }, measure);
    expect(await loss.dual.get()).toBe(46);
  });

  it('differentiates through the active cells of a sparse field', async () => {
    const [x, loss] = [[2, 3], 0].map(varying);
    const heat = ti.field(ti.f32, undefined, BOTH);
    ti.root.pointer(ti.i, 64).bitmasked(ti.i, 4).place(heat);
    const [scatter, measure] = kernelsOver(
      { x, heat, loss },
      '() => { for (const i of x) heat[100 * i + 1] += x[i] * x[0]; }',
      '() => { for (const i of heat) loss[[]] += heat[i] ** 2 + heat[200]; }',
    );
    await ti.ad.tape(loss, () => (scatter(), measure()));
    expect(await x.grad.toArray()).toEqual([68, 24]);
    expect(await Promise.all([101, 200, 204].map((i) => heat.grad.get(i)))).toEqual([12, 0, 0]);
    await ti.ad.forward(
      { loss, param: x, seed: [1, 0] },
      () => (scatter(), heat.parent(2).deactivateAll(), scatter(), measure()),
    );
    expect(await loss.dual.get()).toBe(68);
  });

  it('takes many inputs to many outputs in forward mode', async () => {
    const [a, b, sum, product] = [[1, 2], 3, [0, 0], 0].map(varying);
    const [both] = kernelsOver(
      { a, b, sum, product },
      '() => { for (const i of a) { sum[i] = a[i] + b[[]]; product[[]] += a[i] * b[[]]; } }',
    );
    product.dual.set([], 50);
    await ti.ad.forward({ loss: [sum, product], param: [a, b], seed: [Float32Array.of(1, 0), 2] }, both);
    expect([await sum.dual.toArray(), await product.dual.get()]).toEqual([[3, 2], 9]);
  });

  it('runs a custom gradient in place of those of its kernels, which need not have any', async () => {
    const [x, peak, loss] = [[1, 5, 2], 0, 0].map(varying);
    const [highest, credit, measure] = kernelsOver(
      { x, peak, loss },
      '(gain) => { for (const i of x) atomicMax(peak[[]], gain * x[i]); }',
      '(gain) => { for (const i of x) if (gain * x[i] === peak[[]]) x.grad[i] += gain * peak.grad[[]]; }',
      '() => { loss[[]] = peak[[]] ** 2; }',
    );
    const maximum = ti.ad.customGradient(
      (gain) => highest(gain),
      async (gain) => void (await credit(gain)),
    );
    await ti.ad.tape(loss, () => (maximum(2), measure()));
    expect(await x.grad.toArray()).toEqual([0, 40, 0]);
  });

  it('works in debug mode and under a loop limit, and prints only on the way forward', async () => {
    const [x, loss] = [[2, 3], 0].map(varying);
    const lines = [];
    const options = {
      scope: { x, loss },
      debug: true,
      loopLimit: 100,
      optimise: false,
      onPrint: (line) => lines.push(line),
    };
    const measure = ti.kernel(
      `() => { print('once'); for (const i of x) { let p = 1.0; for (const _ of range(3)) p *= x[i]; loss[[]] += p; } }`,
      options,
    );
    await ti.ad.tape(loss, measure);
    expect([await x.grad.toArray(), lines]).toEqual([[12, 27], ['once']]);
  });

  it.runIf(backend === 'cpu')('keeps all the digits of f64', async () => {
    const [x, loss] = [ti.Vector.field(2, ti.f64, [], BOTH), ti.field(ti.f64, [], BOTH)];
    x.set([], [1 + 2 ** -40, 3]);
    const [measure] = kernelsOver(
      { x, loss },
      '() => { let p = x[[]]; for (const _ of serial(range(2))) p.y *= p.x * f32(x[[]].y); loss[[]] = p.y; }',
    );
    await ti.ad.tape(loss, measure);
    expect((await x.grad.get())[0]).toBe(54 * (1 + 2 ** -40));
  });

  it("frees a field's derivatives with it", async () => {
    const { device, arena } = ti.session();
    const [bytes, shadows] = [device.allocatedBytes, arena.shadows.size];
    const array = ti.ndarray(ti.f32, 1000, BOTH);
    await Promise.all([array.grad.fill(1), array.dual.fill(1), array.dispose()]);
    expect([device.allocatedBytes, arena.shadows.size]).toEqual([bytes, shadows]);
  });
});
