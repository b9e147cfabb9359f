import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { CapacityError, checkKernel, CompileError, f32, Program, vec3 } from '../../src-kernel';
import { onEachBackend } from '../support/devices';
import { randomProgram } from './random-program';

function errorOf(sources) {
  try {
    checkKernel(new Program(sources), 'main');
  } catch (error) {
    return error;
  }
}

describe('a compile error', () => {
  it('gives the file, line, column and chain of calls', () => {
    const error = errorOf({
      '/main.kernel.ts':
        "import { outer } from './lib/b.kernel';\nexport function main(x: Field<f32>) {\n  x[0] = outer(vec3(1));\n}",
      '/lib/b.kernel.ts': 'const inner = (v) => v + vec2(1);\nexport const outer = (v) => inner(v).x;',
    });
    expect(error).toMatchObject({ file: 'lib/b.kernel.ts', line: 1, column: 22 });
    expect(error.message).toBe(
      [
        'lib/b.kernel.ts:1:22: vec3 and vec2 do not have the same shape.',
        '    const inner = (v) => v + vec2(1);',
        '                         ^',
        '  in inner, called at lib/b.kernel.ts:2:29',
        '  in outer, called at main.kernel.ts:3:10',
      ].join('\n'),
    );
  });

  it.each([
    ['x[0] = 1 +;', 'Unexpected token'],
    ['x[0] = lenght(vec2(1));', "Did you mean 'length'?"],
    ['x[0] = vec2(1).z;', "no 'z' in vec2"],
    ['let n = 0; n = x[0];', 'Convert it with i32()'],
    ['const n = x[0]; n = 2;', "'n' is a constant"],
    ['x[0] = sqrt(1, 2);', 'takes 1 argument, and is given 2'],
    ['if (vec2(x[0]) > 1) x[0] = 1;', 'Use any() or all()'],
    ['const f = (n) => f(n); f(1);', 'calls itself without end'],
    ['const f = (n) => { if (n > 0) return 1; }; x[0] = f(x[0]);', 'must end by returning a value'],
    ['let s = 0; for (const i of range(9)) s += i;', 'belongs outside this parallel loop'],
    ['for (const i of range(9)) break;', 'Cannot break here'],
    ['for (const i of threads(9)) x[i] = 1;', 'directly within a loop over blocks()'],
    ['for (const i of unroll(x.length)) x[i] = 1;', 'known at compile time'],
    ['for (const i of unroll(60000)) for (const j of unroll(60000)) {}', 'too large once unrolled'],
    ['x[0] = array(f32, 4)[4];', 'outside the array'],
    ['x[0] = new Date();', 'no new expression'],
    ['x[0] = x.constructor;', "no 'constructor'"],
  ])('explains %s', (body, reason) => {
    const error = errorOf({ '/a.kernel.ts': `export function main(x: Field<f32>) {\n${body}\n}` });
    expect(error).toBeInstanceOf(CompileError);
    expect(error.reason).toContain(reason);
    expect(error.line).toBe(2);
  });

  it('is all that comes of mangled source', () => {
    const edit = fc.tuple(fc.nat(), fc.nat());
    fc.assert(
      fc.property(fc.nat(50), fc.array(edit, { minLength: 1, maxLength: 2 }), (seed, edits) => {
        const tokens = randomProgram(seed).split(/\b/);
        const words = tokens.flatMap((token, at) => (/^\w/.test(token) ? [at] : []));
        for (const [to, from] of edits) tokens[words[to % words.length]] = tokens[words[from % words.length]];
        const error = errorOf({ '/a.kernel.ts': tokens.join('') });
        if (error) expect(error).toBeInstanceOf(CompileError);
      }),
      { seed: 1, numRuns: 150 },
    );
  });
});

onEachBackend((device) => {
  const sources = {
    '/a.kernel.ts':
      'export function main(a: Field<f32>, b: Field<f32>, by: vec3) { a[0] = b[0] * by.x * GAIN; }',
  };

  it('refuses wrong arguments by name', async () => {
    const kernel = await device().compile(new Program(sources, { GAIN: 1 }), 'main');
    const [a, b, wrong] = [f32, f32, vec3].map((type) => device().field(type, 1));
    const by = [1, 2, 3];
    expect(() => kernel.launch({ a, b, by: [1, 2] })).toThrow("'main(by)' must be vec3");
    expect(() => kernel.launch({ a, b: wrong, by })).toThrow("'main(b)' must be a packed field of f32");
    expect(() => kernel.launch({ a, b: a, by })).toThrow('already given');
    b.dispose();
    expect(() => kernel.launch({ a, b, by })).toThrow('after dispose()');
  });

  it('compiles again only for another source or scope', async () => {
    const before = device().compilations;
    for (const GAIN of [2, 3, 2]) await device().compile(new Program({ ...sources }, { GAIN }), 'main');
    expect(device().compilations - before).toBe(2);
  });

  it('refuses a field that is too large, and clears one that takes the place of another', async () => {
    expect(() => device().field(vec3, 2 ** 29)).toThrow(CapacityError);
    const before = device().allocatedBytes;
    const old = device().field(f32, 100);
    old.write(new Float32Array(100).fill(7));
    old.dispose();
    expect(device().allocatedBytes).toBe(before);
    expect(new Float32Array(await device().field(f32, 100).read())).toEqual(new Float32Array(100));
  });
});
