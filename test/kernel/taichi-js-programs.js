// Programs in taichi.js's compute API. They run unchanged on it (test/peers) and on moraine/kernel.
// Kernels are compiled from the text of these functions, so this file is loaded as text and never bundled.
/* eslint-disable no-useless-assignment -- in a kernel these set a type, or a caller's variable */
/* global N, settings, twice, range, ndrange, i32, f32, sqrt */

/** Each gives what it computed, and what it should have. */
export const programs = {
  async 'scalar arithmetic and its types'(ti) {
    const k = ti.kernel({ n: ti.i32 }, (n, x) => {
      let count = n < 9;
      count = count + 4;
      return [
        n / 2,
        -n % 3,
        x % 2,
        n ** 2,
        2 ** n,
        ti.floor(-x) & 7,
        i32(-x),
        f32(n) * 0.5,
        -n >>> 28,
        ~n,
        !n,
        count,
        n > 1 && x > 9,
        (n | 8) ^ 1,
      ];
    });
    return [await k(7, 7.5), [3.5, -1, 1.5, 49, 128, 0, -7, 3.5, 15, -8, 0, 5, 0, 14]];
  },

  async 'maths functions'(ti) {
    const k = ti.kernel((x) => [
      ti.sin(x),
      Math.cos(x),
      ti.tan(x),
      ti.asin(x),
      ti.acos(x),
      ti.atan2(x, -2.0),
      ti.tanh(x),
      ti.exp(x),
      ti.log(x),
      sqrt(x),
      ti.rsqrt(x),
      ti.pow(x, 2.5),
      ti.abs(-x),
      ti.sgn(-x),
      ti.min(x, 0),
      Math.max(x, 2),
      Math.PI * x,
      ti.div(ti.add(x, 1), x * ti.sub(3, ti.neg(x))),
      ti.bitcast_f32(ti.bitcast_i32(x) + 8388608),
    ]);
    const { sin, cos, tan, asin, acos, atan2, tanh, exp, log, PI } = Math;
    const x = 0.25;
    return [
      await k(x),
      [
        sin(x),
        cos(x),
        tan(x),
        asin(x),
        acos(x),
        atan2(x, -2),
        tanh(x),
        exp(x),
        log(x),
        0.5,
        2,
        1 / 32,
        x,
        -1,
        0,
        2,
        PI * x,
        1.25 / 0.8125,
        0.5,
      ],
    ];
  },

  async 'vectors, swizzles and broadcasting'(ti) {
    const k = ti.kernel({ v: ti.types.vector(ti.f32, 3) }, (v) => {
      let w = v * 2 + 1;
      w.zx = [0, 1];
      w[1] += 1;
      let long = [v, 5.0].concat([6, 7]);
      let filled = [1, 2];
      filled = 9;
      return {
        w,
        long: long * 2,
        cut: long.slice(3, 5),
        filled,
        colour: v.bgr,
        uv: v.uv,
        less: v < [2, 2, 2],
        len: ti.len(long) + ti.length(v),
        products: [v.dot(w), v.norm(), v.normSqr(), v.sum()],
        unit: ti.normalized(v),
        cross: v.cross([1, 0, 0]),
      };
    });
    return [
      await k([1, 2, 2]),
      {
        w: [1, 6, 0],
        long: [2, 4, 4, 10, 12, 14],
        cut: [5, 6],
        filled: [9, 9],
        colour: [2, 2, 1],
        uv: [1, 2],
        less: [1, 0, 0],
        len: 9,
        products: [13, 3, 9, 5],
        unit: [1 / 3, 2 / 3, 2 / 3],
        cross: [0, 2, -2],
      },
    ];
  },

  async matrices(ti) {
    const k = ti.kernel({ m: ti.types.matrix(ti.f32, 2, 3) }, (m) => {
      let square = m.matmul(m.transpose());
      square[[0, 1]] = -1;
      square[1][0] += 1;
      return {
        square,
        applied: ti.matmul(m, [1, 0, -1]),
        each: m * m - 1,
        row: m[1],
        outer: [1, 2].outerProduct([3, 4]),
        corner: m.slice([0, 1], [2, 3]),
        inverse: ti.inverse(m.concat([[0, 0, 2]])),
      };
    });
    return [
      await k([
        [1, 2, 0],
        [3, 4, 0],
      ]),
      {
        square: [
          [5, -1],
          [12, 25],
        ],
        applied: [1, 3],
        each: [
          [0, 3, -1],
          [8, 15, -1],
        ],
        row: [3, 4, 0],
        outer: [
          [3, 4],
          [6, 8],
        ],
        corner: [
          [2, 0],
          [4, 0],
        ],
        inverse: [
          [-2, 1, 0],
          [1.5, -0.5, 0],
          [0, 0, 0.5],
        ],
      },
    ];
  },

  async decompositions(ti) {
    // A singular vector's sign is free, so those are compared by size and by what they multiply to.
    const k = ti.kernel((s) => {
      let A = [
        [0, -2 * s],
        [3 * s, 0],
      ];
      let B = [
        [0, 3 * s, 0],
        [0, 0, s],
        [-2 * s, 0, 0],
      ];
      let two = ti.svd2D(A);
      let three = ti.svd3D(B);
      return {
        polar: ti.polarDecompose2D(A),
        E2: two.E,
        U2: ti.abs(two.U),
        A: two.U.matmul(two.E).matmul(two.V.transpose()),
        E3: three.E,
        V3: ti.abs(three.V),
        B: three.U.matmul(three.E).matmul(three.V.transpose()),
      };
    });
    return [
      await k(1),
      {
        polar: {
          U: [
            [0, -1],
            [1, 0],
          ],
          P: [
            [3, 0],
            [0, 2],
          ],
        },
        E2: [
          [3, 0],
          [0, 2],
        ],
        U2: [
          [0, 1],
          [1, 0],
        ],
        A: [
          [0, -2],
          [3, 0],
        ],
        E3: [
          [3, 0, 0],
          [0, 2, 0],
          [0, 0, -1],
        ],
        V3: [
          [0, 1, 0],
          [1, 0, 0],
          [0, 0, 1],
        ],
        B: [
          [0, 3, 0],
          [0, 0, 1],
          [-2, 0, 0],
        ],
      },
    ];
  },

  async 'transforms, which are the same inside kernels and out'(ti) {
    const all = () => ({
      view: ti.lookAt([1.5, 2, 3], [0.5, 0, 0], [0.25, 1, 0]),
      lens: ti.perspective(45, 1.5, 0.1, 10),
      box: ti.ortho(-1, 2, -3, 4, 2, 10),
      turn: ti.rotateAxisAngle([0, 0.6, 0.8], 0.5),
      moved: ti.translate([1.5, 2, 3]),
      scaled: ti.scale([1.5, 2, 3]),
    });
    return [await ti.kernel(all)(), all()];
  },

  async 'fields and their transfers'(ti) {
    const grid = ti.field(ti.i32, [2, 3]);
    const vectors = ti.Vector.field(3, ti.f32, 2);
    const matrices = ti.Matrix.field(2, 2, ti.i32, [2]);
    const bodies = ti.Struct.field(
      { id: ti.i32, at: ti.types.vector(ti.f32, 2), spin: ti.types.struct({ rate: ti.f32 }) },
      2,
    );
    ti.addToKernelScope({ grid, vectors, matrices, bodies });
    await grid.fromArray([
      [1, 2, 3],
      [4, 5, 6],
    ]);
    await vectors.fromArray1D([1, 2, 3, 4, 5, 6]);
    await matrices.set(
      [1],
      [
        [1, 2],
        [3, 4],
      ],
    );
    await bodies.set([0], { id: 7, at: [0.5, 1], spin: { rate: 2 } });
    ti.kernel(() => {
      for (let I of ndrange(grid.dimensions[0], grid.dimensions[1])) grid[I] = grid[I] * 10 + I.x;
      for (let i of range(2)) vectors[i].zy = vectors[i].xy;
      matrices[0] = matrices[1].transpose();
      bodies[1] = bodies[0];
      bodies[1].spin.rate *= grid[[0, 1]];
      bodies[1] = ti.mergeStructs({ id: 8, at: bodies[1].at + 1 }, { spin: bodies[1].spin });
    })();
    await ti.sync();
    return [
      [
        await grid.toArray(),
        await grid.get([1, 2]),
        await vectors.toArray1D(),
        await matrices.toArray(),
        await bodies.toArray(),
        grid.dimensions,
      ],
      [
        [
          [10, 20, 30],
          [41, 51, 61],
        ],
        61,
        [1, 2, 1, 4, 5, 4],
        [
          [
            [1, 3],
            [2, 4],
          ],
          [
            [1, 2],
            [3, 4],
          ],
        ],
        [
          { id: 7, at: [0.5, 1], spin: { rate: 2 } },
          { id: 8, at: [1.5, 2], spin: { rate: 40 } },
        ],
        [2, 3],
      ],
    ];
  },

  async 'loops, static loops and variables that parallel loops share'(ti) {
    const a = ti.field(ti.i32, 100);
    ti.addToKernelScope({ a, N: 100 });
    const k = ti.kernel({ n: ti.i32 }, (n) => {
      let sum = 0;
      let spread = [0.0, 0.0];
      for (let i of range(N)) {
        if (i % 2 === 1) continue;
        let steps = 0;
        while (true) {
          if (steps * steps >= i) break;
          steps += 1;
        }
        a[i] = steps;
      }
      for (let i of range(N)) {
        if (i >= n) continue;
        sum += a[i];
        spread += [1, 0.5];
      }
      let v = [1, 2, 3];
      for (let i of ti.static(range(3))) {
        if (ti.static(i > 0)) v[i] = v[i] + v[i - 1];
      }
      let m = [
        [0, 0],
        [0, 0],
      ];
      for (let I of ti.Static(ti.ndrange(2, 2))) m[I] = I[0] * 2 + I[1];
      return { sum, spread, v, m };
    });
    return [
      [await k(11), await k(3)],
      [14, 2].map((sum, at) => ({
        sum,
        spread: at ? [3, 1.5] : [11, 5.5],
        v: [1, 3, 6],
        m: [
          [0, 1],
          [2, 3],
        ],
      })),
    ];
  },

  async atomics(ti) {
    const [a, total] = [ti.field(ti.i32, 1), ti.field(ti.f32, 3)];
    ti.addToKernelScope({ a, total });
    const k = ti.kernel(() => {
      for (let i of range(1000)) {
        total[0] += 0.5;
        ti.atomicMax(total[1], i * 0.25);
        ti.atomicMin(total[2], -i);
      }
      a[0] = 3;
      let own = 3;
      ti.atomicMax(own, 7);
      return [
        ti.atomicAdd(a[0], 2),
        ti.atomicSub(a[0], 4),
        ti.atomicMax(a[0], 9),
        ti.atomicMin(a[0], 6),
        ti.atomicAnd(a[0], 3),
        ti.atomicOr(a[0], 4),
        ti.atomicXor(a[0], 1),
        own,
      ];
    });
    return [
      [await k(), await a.toArray(), await total.toArray()],
      [[3, 5, 1, 9, 6, 2, 6, 7], [7], [500, 249.75, -999]],
    ];
  },

  async 'functions, which take variables by reference and other functions'(ti) {
    const swap = ti.func((p, q) => {
      let kept = p;
      p = q;
      q = kept;
    });
    ti.addToKernelScope({
      swap,
      twice: ti.func('(g, x) => g(g(x))'),
      settings: { gains: [2, 3], shift: (x) => x + 1, deep: { on: true } },
    });
    const k = ti.kernel((x) => {
      function scaled(y) {
        return y * settings.gains[1];
      }
      let y = 5.0;
      let w = 3.0;
      swap(w, y);
      swap(x, y);
      const z = twice((v) => v * 2 + 1, scaled(x));
      return [x, y, w, settings.shift(z), settings.deep.on];
    });
    return [await k(1), [1, 1, 5, 16, 1]];
  },

  async 'templates, text and classes'(ti) {
    const fields = [ti.field(ti.f32, 2), ti.field(ti.f32, 3)];
    const fill = ti.kernel({ f: ti.template(), g: ti.template() }, (f, g, x) => {
      for (let i of range(f.dimensions[0])) f[i] = g(x + i);
    });
    fill(fields[0], (x) => x * x, 2);
    fill(fields[1], (x) => -x, 1);
    class Counter {
      constructor(step) {
        this.step = step;
        this.count = ti.field(ti.i32, 1);
        this.add = ti.classKernel(this, { times: ti.i32 }, (times) => {
          this.count[0] += this.step * times;
          return this.count[0];
        });
      }
    }
    const counter = new Counter(3);
    counter.add(2);
    ti.addToKernelScope({ fields, N: 1 });
    const text = ti.kernel('(x) => fields[1][2] + x + N');
    ti.addToKernelScope({ N: 2 });
    return [
      [await fields[0].toArray(), await counter.add(1), await text(0.5)],
      [[4, 9], 9, -1.5],
    ];
  },

  async 'more fields in one loop than a shader has bindings'(ti) {
    const fields = Array.from({ length: 14 }, () => ti.field(ti.i32, 4));
    ti.addToKernelScope({ fields });
    await ti.kernel(() => {
      for (let i of range(4)) {
        for (let n of ti.static(range(13))) fields[n + 1][i] = fields[n][i] + i;
      }
    })();
    return [await fields[13].toArray(), [0, 13, 26, 39]];
  },

  async 'random numbers are uniform'(ti) {
    const f = ti.field(ti.f32, 20000);
    ti.addToKernelScope({ f });
    ti.kernel(() => {
      for (let i of range(20000)) f[i] = ti.random() + Math.random();
    })();
    const values = await f.toArray1D();
    const below = (limit) => Math.round((8 * values.filter((value) => value < limit).length) / values.length);
    return [[0, 0.5, 1, 1.5, 2].map(below), [0, 1, 4, 7, 8]];
  },
};
