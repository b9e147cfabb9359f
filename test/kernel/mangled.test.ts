import fc from 'fast-check';
import { expect, it } from 'vitest';
import { BitpackedFields, CompileError, Session, types } from '../../src-kernel';
import { useDevice } from '../support/devices';

const RUNS = 10 * Number(process.env.MORAINE_RANDOM_PROGRAMS ?? 20);
const device = useDevice({ backend: 'cpu', threads: 1 });

const sources = [
  `(n: i32) => { let total = [0.0, 1]; for (const [i, j] of sparse) { total += sparse[i, j] * small[i]; if (i > n) ti.deactivate(blocks, ti.rescaleIndex(sparse, blocks, [i, j])); } return total; }`,
  `(n: i32) => { for (const I of ti.ndrange(2, [1, 4])) ti.append(lists, I.x, u8(n)); print('of', ti.length(lists, 1), settings.size); assert(ti.isActive(blocks, [0, n]), small.shape); }`,
  `(x) => { const m = ti.Matrix.diag(5, f64(x)); let v = [x, 2, 3].concat([4, 5]); v.zx = m[1].slice(0, 2); m.fill(2 ** i64(x)); return { a: m.matmul(v).norm(), b: ti.svd2D([[x, 1], [2, 3]]).E }; }`,
  `() => { ti.loopConfig({ bitVectorize: true }); for (const i of bits) { let sum = 0; for (const d of ti.static(range(3))) sum += bits[i + d]; if (sum > 1) bits[i] = sum < 3; } }`,
  `(x) => { const twice = (f, y) => f(f(y)); while (x < 9) x = twice((z) => z + 1, x); ti.atomicMax(packed[0].x, x); packed.fill([1, x]); ti.staticPrint(packed.dtype); return floor(x) >>> 1; }`,
];

it("compiles a mangled kernel of the library's, or says where it is wrong", async () => {
  const session = new Session(device(), { debug: true, loopLimit: 100, onPrint() {}, onWarning() {} });
  const [sparse, items, bits] = ['f32', 'u8', types.quant.int({ bits: 1, signed: false })].map((type) =>
    session.field(type),
  );
  const packed = session.field(types.vector(types.quant.float({ exp: 5, frac: 9 }), 2));
  const blocks = session.root.pointer([0, 1], 4);
  blocks.dense([0, 1], 2).place(sparse);
  session.root.dense([0], 2).quantArray([0], 32, { maxNumBits: 32 }).place(bits);
  session.root
    .dense([0], 2)
    .place(new BitpackedFields({ maxNumBits: 32 }).place(packed, { sharedExponent: true }));
  const lists = session.root.dense([0], 2).dynamic([1], 8).place(items);
  session.addToKernelScope({
    sparse,
    blocks,
    lists,
    bits,
    packed,
    small: session.field('i16', 8),
    settings: { size: [1, 2] },
  });
  for (const source of sources) await session.kernel(source).listing();

  const words = [
    ...new Set(sources.join(' ').match(/\w+/g)),
    '[]',
    '{}',
    '-1',
    '0.5',
    '100',
    'undefined',
    "'a'",
    'Infinity',
  ];
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(words.length - 1)), { minLength: 1, maxLength: 2 });
  const crashes = [];
  for (const [source, changes] of fc.sample(fc.noBias(fc.tuple(fc.constantFrom(...sources), edits)), {
    seed: 1,
    numRuns: RUNS,
  })) {
    const tokens = source.split(/\b/);
    const places = tokens.flatMap((token, at) => (/^\w/.test(token) ? [at] : []));
    for (const [to, word] of changes) tokens[places[to % places.length]] = words[word];
    try {
      await session.kernel(tokens.join('')).listing();
    } catch (error) {
      if (!(error instanceof CompileError))
        crashes.push(`${error.stack.split('\n', 3).join(' ')} in ${tokens.join('')}`);
    }
  }
  expect(crashes).toEqual([]);
});
