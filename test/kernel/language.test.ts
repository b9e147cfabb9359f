import { expect, it } from 'vitest';
import { f32, kernelReference, struct, vec2 } from '../../src-kernel';
import { count, everywhere, run } from './run';

everywhere((device) => {
  /** The value of an expression, where `one` is an f32 and `two` an i32 that the compiler cannot know. */
  const value = async (type, expression, before = '') => {
    const text = `export function main(out: Field<${type}>, one: f32, two: i32) { ${before}; out[0] = ${expression}; }`;
    return (await run(device(), text, { out: 1, one: 1, two: 2 })).out[0];
  };

  it.each([
    ['f32', '7 / two', 3.5],
    ['ivec4', '[idiv(7, two), idiv(-7, two), -7 % two, idiv(5, two - 2)]', [3, -3, -1, 5]],
    ['f32', '5.5 % two', 1.5],
    ['ivec3', '[-8 >> two, two << 3, ~two]', [-2, 16, -3]],
    ['u32', '-two >>> 28', 15],
    ['vec4', 'round(vec4(0.5, 1.5, -2.5, 2.6) * one)', [0, 2, -2, 3]],
    ['ivec2', 'i32(vec2(-1.7, 1.7) * one)', [-1, 1]],
    ['vec3', 'vec4(1, 2, 3, 4 * one).wzx + 1', [5, 4, 2]],
    ['vec3', 'cross(vec3(one, 0, 0), vec3(0, two, 0))', [0, 0, 2]],
    ['vec3', 'select(vec3(1, 2, 3) < two, 1.0, vec3(7, 8, 9))', [1, 8, 9]],
    ['ivec2', '[i32(any(vec3(0, 0, one) > 0)), i32(all(vec3(1, 0, one) > 0))]', [1, 0]],
    ['f32', '(one + 1) ** 3 + two ** -1', 8.5],
    ['vec2', 'matmul(mat2(1, 2, 3, 4), vec2(one, two))', [5, 11]],
    ['vec2', 'matmul(vec2(one, two), mat2(1, 2, 3, 4))', [7, 10]],
    [
      'mat2',
      'matmul([[1, 2], [3, 4]], transpose(mat2(one, 1, 0, 1)))',
      [
        [3, 2],
        [7, 4],
      ],
    ],
    [
      'mat2',
      'inverse(mat2(2, 0, 2, 4) * one)',
      [
        [0.5, 0],
        [-0.25, 0.25],
      ],
    ],
    ['f32', 'determinant(diagonal(vec4(1, 2, 3, 4)) + outer(vec4(one, 0, 0, 0), vec4(1)))', 48],
    ['f32', 'mat3(1, 2, 3, 4, 5, 6, 7, 8, 9)[two][two - 1]', 8],
    ['u32', 'bitcast(u32, one)', 0x3f800000],
    ['f32', 'min(Infinity * one, 3)', 3],
  ])('computes %s %s', async (type, expression, expected) => {
    const noNegativeZero = (result) => (Array.isArray(result) ? result.map(noNegativeZero) : result + 0);
    expect(noNegativeZero(await value(type, expression))).toEqual(expected);
  });

  it('assigns to swizzles, rows and components chosen at run time', async () => {
    const before =
      'let m = mat3(0); m[0].zx = vec2(1, 2); m[two][1] = 5; m[1][two] += 7; const v = m[0]; v.y = 9';
    expect(await value('mat3', 'm', before)).toEqual([
      [2, 0, 1],
      [0, 0, 7],
      [0, 5, 0],
    ]);
  });

  it('passes arguments by reference, and functions as arguments', async () => {
    const before = `
      function twice(f, x) { f(x); f(x); }
      let v = vec2(one);
      twice((part) => { part *= 3; }, v.y)`;
    expect(await value('vec2', 'v', before)).toEqual([1, 9]);
  });

  it('looks at the right of && and || and at a side of ?: only when it must', async () => {
    const before = `
      let calls = 0;
      const counted = () => { calls += 1; return true; };
      const a = two < 0 && counted(), b = two > 0 || counted(), c = two > 0 && counted();
      const d = two > 0 ? counted() : counted()`;
    expect(await value('ivec4', '[calls, i32(a), i32(b), i32(c)]', before)).toEqual([2, 0, 1, 1]);
  });

  it.each(['range(out.length)', 'vectorized(range(out.length))'])(
    'breaks, continues and returns within %s',
    async (loop) => {
      const search = `function search(n) {
      if (n === 0) return -1;
      let total = 0;
      for (const i of range(n)) {
        if (i % 3 === 0) continue;
        for (let j = 0; ; j++) {
          if (j > i) break;
          if (total > 40) return 1000 + i;
          total += j;
        }
      }
      for (const k of [1, 2, 3]) {
        if (k === n) break;
        total += 100;
      }
      return total;
    }`;
      const text = `${search} export function main(out: Field<i32>) { for (const i of ${loop}) out[i] = search(i); }`;
      const inJavaScript = new Function('range', `return ${search}`)(count);
      expect((await run(device(), text, { out: 13 })).out).toEqual(count(13, inJavaScript));
    },
  );

  it.each(['Field', 'Grouped'])('reads and writes the members of a struct %s', async (layout) => {
    const text = `
      interface Body { mass: f32; at: vec3; spin: mat2; asleep: bool; id: i32 }
      export function main(bodies: ${layout}<Body>, push: { by: vec3, twice: bool }) {
        for (const i of vectorized(range(1, bodies.length - 1))) {
          const body = bodies[i];
          bodies[i] = { ...body, at: body.at + push.by * (push.twice ? 2 : 1), spin: transpose(body.spin) };
          if (!body.asleep) bodies[i].id = -body.id;
        }
      }`;
    const bodies = count(11, (i) => ({
      mass: i,
      at: [i, 0, 1],
      spin: [
        [1, i],
        [3, 4],
      ],
      asleep: i % 2,
      id: i + 1,
    }));
    const moved = (body, i) => ({
      ...body,
      at: [i + 2, 4, 7],
      spin: [
        [1, 3],
        [i, 4],
      ],
      id: i % 2 ? i + 1 : -i - 1,
    });
    const result = await run(device(), text, { bodies, push: { by: [1, 2, 3], twice: true } });
    expect(result.bodies).toEqual(bodies.map((body, i) => (i === 0 || i === 10 ? body : moved(body, i))));
  });

  it('loses no atomic update', async () => {
    const text = `export function main(sums: Field<vec2>, whole: Field<i32>, top: Field<f32>, seen: Field<i32>) {
      for (const i of range(seen.length)) {
        sums[i % 2] += vec2(1, -2);
        atomicMin(whole[0], 100 - i);
        whole[1] |= 1 << (i % 8);
        atomicMax(top[0], i * 0.5);
        seen[whole[2]++] += 1;
      }
    }`;
    const result = await run(device(), text, { sums: 2, whole: 3, top: 1, seen: 5000 });
    expect(result).toEqual({
      sums: count(2, () => [2500, -5000]),
      whole: [-4899, 255, 5000],
      top: [2499.5],
      seen: count(5000, () => 1),
    });
  });

  it('carries values and ranges from serial code into parallel loops', async () => {
    const text = `export function main(n: Field<i32>, out: Field<i32>) {
      const first = n[0];
      let step = 1;
      if (first > 1) step = 10;
      n[0] = 0;
      for (const i of range(first, out.length)) { out[i] = i * step; n[0] += 1; }
      step += 1;
      for (const i of range(n[0])) out[i] += step;
    }`;
    expect(await run(device(), text, { n: [2], out: 5 })).toEqual({ n: [3], out: [11, 11, 31, 30, 40] });
  });

  it('shares block-local storage among the threads of a block', async () => {
    const text = `export function main(data: Field<i32>, sizes: Field<i32>, out: Field<ivec3>) {
      for (const b of blocks(sizes.length, 32)) {
        if (sizes[b] === 0) continue;
        const reversed = blockLocal(ivec3, 100, (i) => ivec3(data[99 - i], b, 1));
        const total = blockLocal(ivec3, 1);
        for (const i of vectorized(threads(sizes[b]))) total[0] += reversed[i];
        if (total[0].z > 1) out[b] = total[0];
      }
    }`;
    const { out } = await run(device(), text, { data: count(100), sizes: [3, 0, 100, 1], out: 4 });
    expect(out).toEqual([
      [294, 0, 3],
      [0, 0, 0],
      [4950, 200, 100],
      [0, 0, 0],
    ]);
  });

  it('clears block-local storage for each block, when there are more blocks than workgroups', async () => {
    const text = `export function main(length: Field<i32>, out: Field<i32>) {
      for (const b of blocks(length[0], 4)) {
        const total = blockLocal(i32, 1);
        for (const i of threads(3)) total[0] += b;
        for (const _ of threads(1)) out[b] = total[0];
      }
    }`;
    const { out } = await run(device(), text, { length: [1100], out: 1100 });
    expect(out).toEqual(count(1100, (b) => 3 * b));
  });

  it('gives each iteration its own array, and the same answer lane by lane', async () => {
    const text = `export function main(out: Field<vec4>) {
      for (const i of vectorized(range(out.length))) {
        const stack = array(f32, 8);
        for (const k of range(i % 8)) stack[k] = i + k;
        let extra = vec3(i, 1, 2);
        const both = perLane(() => {
          if (i > 2) extra = extra.zyx * 2;
          return vec2(stack[0], stack[2]);
        });
        out[i] = vec4(both, extra.xz);
      }
    }`;
    const expected = (i) => [i % 8 > 0 ? i : 0, i % 8 > 2 ? i + 2 : 0, ...(i > 2 ? [4, 2 * i] : [i, 2])];
    expect((await run(device(), text, { out: 10 })).out).toEqual(count(10, expected));
  });

  it('visits every index of a grid', async () => {
    const text =
      'export function main(out: Field<ivec2>) { for (const [i, j] of ndrange(2, 3)) out[3 * i + j] = [i, j]; }';
    expect((await run(device(), text, { out: 6 })).out).toEqual(
      count(6, (at) => [Math.floor(at / 3), at % 3]),
    );
  });

  it('specialises to the types, numbers and trees of functions in its scope', async () => {
    const leaves = {
      '/a/leaves.kernel.ts': `import { GAIN } from '../gain.kernel'; export const leaf = (node, x) => GAIN * node.by * x;`,
    };
    const leaf = (by) => ({ apply: kernelReference(leaves, 'leaf'), by });
    const sources = {
      '/gain.kernel.ts': 'export const GAIN = 2;',
      '/main.kernel.ts': `
        const total = (node, x) => (node?.apply ? node.apply(node, x) : total(node.a, x) + total(node.b, x));
        export function main(out: Field<Item>, weights: Weights) {
          for (const i of unroll(2)) out[i] = total(tree, weights[i]);
        }`,
    };
    const scope = {
      Item: vec2,
      Weights: struct([f32, vec2]),
      tree: { a: leaf(1), b: { a: leaf(10), b: leaf(100) } },
    };
    const { out } = await run(device(), sources, { out: 2, weights: [1, [2, 3]] }, { scope });
    expect(out).toEqual([
      [222, 222],
      [444, 666],
    ]);
  });
});
