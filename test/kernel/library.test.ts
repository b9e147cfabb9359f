import fc from 'fast-check';
import { expect, it } from 'vitest';
import { evaluate, near, programs, ti, toleranceOf, withLibrary } from './library';
import { count } from './run';

withLibrary((backend) => {
  it.each(Object.keys(programs))('runs the taichi.js program: %s', async (name) => {
    const [actual, expected] = await programs[name](ti);
    expect(actual).toEqual(near(expected, toleranceOf(backend)));
  });

  it('lets functions and kernels return in several places', async () => {
    const sign = ti.func(
      '(x) => { if (x > 0) return 1; for (let i of range(9)) { if (i > -x) return -i; } return 0.5; }',
    );
    const k = ti.kernel('(x) => { if (x > 5) { return 100; } return sign(x); }', { scope: { sign } });
    expect(await Promise.all([9, 2, -3, -20].map((x) => k(x)))).toEqual([100, 1, -4, 0.5]);
  });

  it('leaves a long unrolled loop early, by a break or a return', async () => {
    const k = ti.kernel(`(stop: i32, quit: i32) => {
      let total = 0;
      for (const i of ti.static(ti.range(150))) {
        if (i === stop) break;
        if (i === quit) return -total;
        total += 1;
      }
      return total;
    }`);
    expect([await k(140, 149), await k(149, 135), await k(0, 0), await k(-1, -1)]).toEqual([
      140, -135, 0, 150,
    ]);
  });

  it("gives the old value of an atomic on a loop's own variable, which is then plain arithmetic", async () => {
    const k = ti.kernel('(x) => { let own = 3.0; return [ti.atomicMax(own, x), ti.mul(own, 2)]; }');
    expect(await k(7)).toEqual([3, 14]);
    expect((await k.listing()).ir).not.toContain('atomic');
  });

  it('explains recursion, with the line', () => {
    const fib = ti.func('(n) => {\n if (n < 2) return n;\n return fib(n - 1) + fib(n - 2); }');
    expect(() => ti.kernel('(n) => fib(n)', { scope: { fib } })).toThrow(/fib:3:9: 'fib' calls itself/);
  });

  it('finds the library whatever a bundler has named it, and methods of a class', async () => {
    class Spring {
      stiffness = 4;
      force(x) {
        return -this.stiffness * ti.norm(x);
      }
    }
    expect(await ti.classKernel(new Spring(), '(x) => this.force([x, 4])')(3)).toBe(-20);
  });

  it('has fields of 0 to 8 dimensions, and no more', async () => {
    for (const dimensions of [0, 1, 5, 8]) {
      const f = ti.field(
        ti.i32,
        count(dimensions, () => 2),
      );
      await evaluate(
        'for (const I of f) { f[I] = 1; for (const d of ti.static(range(f.shape.length))) f[I] += I[d] << d; }',
        { f },
      );
      const reversed = (n) =>
        count(dimensions, (d) => ((n >> (dimensions - 1 - d)) & 1) << d).reduce((a, b) => a + b, 1);
      expect(await f.toArray1D()).toEqual(count(2 ** dimensions, reversed));
    }
    expect(() =>
      ti.field(
        ti.i32,
        count(9, () => 1),
      ),
    ).toThrow('at most 8 dimensions');
  });

  it.each([{ layout: 'aos' }, { layout: 'soa' }, { order: 'ji' }])(
    'shows the same elements at an offset, laid out as %o',
    async (options) => {
      const f = ti.Vector.field(2, ti.i32, [2, 3], { offset: [-1, 5], ...options });
      await evaluate('for (const [i, j] of f) f[i, j] = [i, j];', { f });
      await f.set([0, 7], [8, 9]);
      expect(await f.get([-1, 6])).toEqual([-1, 6]);
      expect(await f.toTypedArray()).toEqual(Int32Array.of(-1, 5, -1, 6, -1, 7, 0, 5, 0, 6, 8, 9));
      expect(await f.getScalarField(0).toArray()).toEqual([
        [-1, -1, -1],
        [0, 0, 8],
      ]);
      await expect(f.get([1, 5])).rejects.toThrow('[1, 5] is outside the shape [2, 3] at offset [-1, 5]');
    },
  );

  it('fills and copies between layouts and types', async () => {
    const [a, b] = [ti.Vector.field(2, ti.f32, 2), ti.Vector.field(2, ti.i16, 2, { layout: 'soa' })];
    const s = ti.Struct.field({ m: ti.f32, v: ti.types.vector(ti.u8, 3) }, 2, { layout: 'soa' });
    a.fill([1.5, -2.5]);
    b.copyFrom(a);
    s.fill(3);
    await evaluate('a.fill(7); s.m[1] = 0.5; s[0].v.y = 4;', { a, s });
    expect([await a.toArray1D(), await b.toArray1D()]).toEqual([
      [7, 7, 7, 7],
      [1, -2, 1, -2],
    ]);
    expect(await s.toArray()).toEqual([
      { m: 3, v: [3, 4, 3] },
      { m: 0.5, v: [3, 3, 3] },
    ]);
    await expect(a.copyFrom(ti.field(ti.f32, 3))).rejects.toThrow('Cannot copy');
    await expect(a.fromArray([[1, 2], [3]])).rejects.toThrow('needs an array of 2');
  });

  it('compiles one kernel for ndarrays of any size, and borrows typed arrays', async () => {
    const any = ti.types.ndarray();
    const add = ti.kernel(
      { x: any, y: any },
      '(x, y) => { for (const I of x) y[I] += x[I] + I[x.shape.length - 1]; return x.shape[0]; }',
      { onWarning() {} },
    );
    const [small, large, other] = [
      [1, 2],
      [2, 3],
      [2, 3],
    ].map((shape) => ti.ndarray(ti.i32, shape));
    await large.fromArray([
      [1, 2, 3],
      [4, 5, 6],
    ]);
    expect(await add(small, ti.ndarray(ti.i32, [1, 2]))).toBe(1);
    const { compilations } = ti.session().device;
    expect(await add(large, other)).toBe(2);
    expect(ti.session().device.compilations).toBe(compilations);
    await add(other, other);
    expect(await other.toArray()).toEqual([
      [2, 7, 12],
      [8, 13, 18],
    ]);
    const y = Uint8Array.of(1, 2, 250);
    await add(Uint8Array.of(10, 10, 10), y);
    expect([...y]).toEqual([11, 13, 6]);
    await expect(ti.kernel({ x: ti.types.ndarray({ ndim: 1 }) }, '(x) => {}')(large)).rejects.toThrow(
      'of 1 dimensions',
    );
  });

  it.each([
    ['i8', Int8Array],
    ['u8', Uint8Array],
    ['i16', Int16Array],
    ['u16', Uint16Array],
    ['u32', Uint32Array],
  ])('wraps %s as a typed array does, and changes neighbours at once without loss', async (type, Typed) => {
    const start = Typed.from(count(7, (i) => 9973 * i - 300));
    const f = ti.field(type, 7);
    f.fromTypedArray(start);
    const square = await evaluate(
      'for (const n of range(700)) f[n % 7] += T(n); ti.atomicMax(f[0], T(5)); return f[3] * f[3];',
      { f, T: type },
    );
    const expected = start.map((value, i) => value + 100 * i + 7 * 4950);
    expected[0] = Math.max(expected[0], 5);
    expect(await f.toTypedArray()).toEqual(expected);
    expect(square).toBe(Typed.of(Math.imul(expected[3], expected[3]))[0]);
  });

  it('keeps bytes in a byte each, and gives the memory back', async () => {
    const { device } = ti.session();
    const before = device.allocatedBytes;
    const bytes = ti.ndarray(ti.u8, 4000);
    await bytes.toTypedArray();
    expect(device.allocatedBytes - before).toBe(4000);
    await bytes.dispose();
    expect(device.allocatedBytes).toBe(before);
    await expect(bytes.toArray()).rejects.toThrow('after dispose()');
  });

  it.runIf(backend === 'webgpu')('names the capability that 64-bit numbers need', async () => {
    expect(ti.supports('data64')).toBe(false);
    expect(() => ti.field(ti.f64, 1)).toThrow(ti.CapabilityError);
    await expect(evaluate('return i32(f64(1));')).rejects.toThrow(/kernel:2:12: .*'data64'/);
  });

  it.runIf(backend === 'cpu')('computes with 64-bit integers as BigInt does', async () => {
    const k = ti.kernel(
      '(a: i64, b: i64) => [a + b, a * b, idiv(a, b | 1), a % (b | 1), a >> 7, a >>> 7, min(a, b), abs(a), -a, a ^ 0x123456789abcdef1n, i64(u64(a) < u64(b)), i64(i32(a))]',
    );
    const long = fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n);
    const u = (x) => BigInt.asUintN(64, x);
    for (const [a, b] of fc.sample(fc.tuple(long, long), { seed: 1, numRuns: 60 })) {
      const exact = [
        a + b,
        a * b,
        a / (b | 1n),
        a % (b | 1n),
        a >> 7n,
        u(a) >> 7n,
        a < b ? a : b,
        a < 0 ? -a : a,
        -a,
        a ^ 0x123456789abcdef1n,
        BigInt(u(a) < u(b)),
        BigInt.asIntN(32, a),
      ];
      expect(await k(a, b)).toEqual(exact.map((x) => BigInt.asIntN(64, x)));
    }
  });

  it.runIf(backend === 'cpu')('computes with doubles to their full precision, atomics too', async () => {
    const k = ti.kernel(
      '(x: f64) => [x * 0.1, sqrt(x), exp(x), log(x), sin(x), cos(x), atan2(x, -3), x ** 1.7, ti.norm([x, 0.1]), f64(i64(x * 1e12))]',
    );
    for (const x of [1e-3, 0.7, 3.3, 41.9]) {
      const { sqrt, exp, log, sin, cos, atan2, hypot, trunc } = Math;
      expect(await k(x)).toEqual(
        near(
          [
            x * 0.1,
            sqrt(x),
            exp(x),
            log(x),
            sin(x),
            cos(x),
            atan2(x, -3),
            x ** 1.7,
            hypot(x, 0.1),
            trunc(x * 1e12),
          ],
          2e-15,
        ),
      );
    }
    const s = ti.Struct.field({ tag: ti.u8, sum: ti.types.vector(ti.f64, 2), most: ti.i64 }, 2);
    await evaluate(
      'for (const i of range(1000)) { s[i & 1].sum += [2 ** -40, 1]; ti.atomicMax(s[i & 1].most, i64(i) << 40); }',
      { s },
    );
    expect(await s.get(1)).toEqual({ tag: 0, sum: [500 * 2 ** -40, 500], most: 999n << 40n });
  });

  it('has the rest of the matrix API, at any size', async () => {
    const result = await evaluate(`
      let m = ti.Matrix([[1, 2], [3, 4], [5, 6]], ti.f32);
      let big = ti.Matrix.identity(ti.f32, 6) * 2 + ti.Matrix.one(ti.f32, 6, 6);
      let v = ti.Vector.zero(ti.i32, 5);
      v.fill(-1);
      v[i32(m[1, 0])] = 4;
      return { size: [m.n, m.m, ...m.getShape()], v, most: [m.max(), m.min()], flat: m.toList(), tests: [v.all(), (v > 9).any()], cast: (m / 2).cast(ti.i32),
        big: big.matmul(big).trace(), diag: ti.Matrix.diag(2, 7), unit: ti.Vector.unit(3, 1) };`);
    expect(result).toEqual({
      size: [3, 2, 3, 2],
      v: [-1, -1, -1, 4, -1],
      most: [6, 1],
      flat: [
        [1, 2],
        [3, 4],
        [5, 6],
      ],
      tests: [1, 0],
      cast: [
        [0, 1],
        [1, 2],
        [2, 3],
      ],
      big: 84,
      diag: [
        [7, 0],
        [0, 7],
      ],
      unit: [0, 1, 0],
    });
    await expect(evaluate('return ti.Matrix.identity(ti.f32, 5).inverse();')).rejects.toThrow('at most 4x4');
  });

  it('applies a hint to the next loop only', async () => {
    const f = ti.field(ti.i32, 500);
    const k = ti.kernel(
      `() => {
      ti.loopConfig({ serialize: true });
      for (const i of range(1, 500)) { f[i] = f[i - 1] + 1; if (i === 400) break; }
      ti.blockDim(128);
      for (const i of f) f[i] *= 2;
      for (const i of f) f[i] += 1;
    }`,
      { scope: { f } },
    );
    await k();
    expect(await f.toArray()).toEqual(count(500, (i) => (i <= 400 ? 2 * i + 1 : 1)));
    expect((await k.listing()).wgsl.match(/(?<=workgroup_size\()\d+/g)).toEqual(['1', '128', '64']);
  });

  it('draws new random numbers at each launch, and the same ones for the same seed', async () => {
    const draws = (seed) => {
      const k = new ti.Session(ti.session().device, { seed }).kernel('() => ti.random()');
      return Promise.all([k(), k()]);
    };
    const [first, again, other] = [await draws(1), await draws(1), await draws(2)];
    expect(again).toEqual(first);
    expect(new Set([...first, ...other]).size).toBe(4);
  });

  it('refuses wrong arguments and names by name', async () => {
    const k = ti.kernel({ v: ti.types.vector(ti.f32, 2) }, '(v) => v');
    await expect(k()).rejects.toThrow('takes 1 arguments');
    await expect(k([1, 'a'])).rejects.toThrow('kernel(v) needs a number');
    expect(() => ti.kernel('() => ti.sinn(1)')).toThrow("Did you mean 'sin'?");
    expect(() => ti.kernel('() => f[1]', { scope: { f: ti.field(ti.f32, [2, 2]) } })).toThrow(
      "The field 'f' takes 2 indices",
    );
    expect(() => ti.kernel('() => f[1]', { scope: { f: ti.field(ti.f32) } })).toThrow('has no shape');
  });
});
