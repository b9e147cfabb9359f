/**
 * WebAssembly has no exp, log or trigonometry. These are range reductions and series in plain arithmetic,
 * so they run across lanes and give the same bits on every machine, to within 2 units in the last place or so.
 */
import { constant, type Builder } from '../../ir/builder';
import type { Block, Value } from '../../ir/instructions';
import { rewrite } from '../../ir/traverse';
import type { Operation } from '../../ir/operations';
import { indices } from '../../ir/types';

/** The layout of a float, how to cut the periods for it, and how many terms of each series it can tell apart. */
// prettier-ignore
const precisions = {
  f32: { whole: 'i32', digits: 23, bias: 127, rootHalf: 0x3f3504f3, least: -104, most: 89,
    ln2Pieces: [12], halfPiPieces: [8, 19], terms: { exp: 8, log: 5, sine: 5, atan: 9 } },
  f64: { whole: 'i64', digits: 52, bias: 1023, rootHalf: 0x3fe6a09e * 2 ** 32, least: -746, most: 710,
    ln2Pieces: [32], halfPiPieces: [26], terms: { exp: 14, log: 11, sine: 9, atan: 21 } },
} as const;

const precisionOf = ({ type }: Value): (typeof precisions)['f32' | 'f64'] =>
  precisions[type.scalar === 'f64' ? 'f64' : 'f32'];

/** What a double leaves out of each period. */
const remainders = new Map([
  [Math.LN2, 2.3190468138462996e-17],
  [Math.PI / 2, 6.123233995736766e-17],
]);

const factorial = (n: number): number => (n <= 1 ? 1 : n * factorial(n - 1));

/** Lowest power first. */
function polynomial(b: Builder, x: Value, coefficients: readonly number[]): Value {
  const highest = constant(x.type, coefficients.at(-1)!);
  return coefficients
    .slice(0, -1)
    .reduceRight<Value>((sum, c) => b.compute('add', b.compute('mul', sum, x), c), highest);
}

/** x - n * period, with the period in pieces so short that their products with n are exact. */
function reduce(b: Builder, x: Value, n: Value, period: number, bitsPerPiece: readonly number[]): Value {
  let rest = period;
  const pieces = bitsPerPiece.map((bits) => {
    const piece = Math.round(rest * 2 ** bits) / 2 ** bits;
    rest -= piece;
    return piece;
  });
  return [...pieces, rest + remainders.get(period)!].reduce(
    (r, piece) => b.compute('sub', r, b.compute('mul', n, piece)),
    x,
  );
}

function exp(b: Builder, x: Value): Value {
  const p = precisionOf(x);
  const bounded = b.compute('min', b.compute('max', x, p.least), p.most);
  const n = b.compute('round', b.compute('mul', bounded, Math.LOG2E));
  const series = polynomial(
    b,
    reduce(b, bounded, n, Math.LN2, p.ln2Pieces),
    indices(p.terms.exp).map((k) => 1 / factorial(k)),
  );
  // Two factors, since 2^n itself may be out of range where the result is not.
  const whole = b.convert(n, p.whole);
  const half = b.compute('shr', whole, 1);
  return [half, b.compute('sub', whole, half)]
    .map((power) => b.bitcast(b.compute('shl', b.compute('add', power, p.bias), p.digits), x.type.scalar))
    .reduce((product, factor) => b.compute('mul', product, factor), series);
}

function log(b: Builder, x: Value): Value {
  // x = m 2^n with m in [sqrt(1/2), sqrt(2)), and log m = 2 atanh((m - 1) / (m + 1)).
  const p = precisionOf(x);
  const bits = b.bitcast(x, p.whole);
  const n = b.compute('shr', b.compute('sub', bits, p.rootHalf), p.digits);
  const m = b.bitcast(b.compute('sub', bits, b.compute('shl', n, p.digits)), x.type.scalar);
  const s = b.compute('div', b.compute('sub', m, 1), b.compute('add', m, 1));
  const series = polynomial(
    b,
    b.compute('mul', s, s),
    indices(p.terms.log).map((k) => 2 / (2 * k + 1)),
  );
  const result = b.compute(
    'add',
    b.compute('mul', s, series),
    b.compute('mul', b.convert(n, x.type.scalar), Math.LN2),
  );
  const finite = b.compute('select', b.compute('lt', x, Infinity), result, x);
  const edge = b.compute('select', b.compute('eq', x, 0), constant(x.type, -Infinity), NaN);
  return b.compute('select', b.compute('le', x, 0), edge, finite);
}

/** sin(x + quarterTurns * pi / 2). */
function sine(b: Builder, x: Value, quarterTurns: number): Value {
  const n = b.compute('round', b.compute('mul', x, 2 / Math.PI));
  const r = reduce(b, x, n, Math.PI / 2, precisionOf(x).halfPiPieces);
  const square = b.compute('mul', r, r);
  const series = (first: number): Value =>
    polynomial(
      b,
      square,
      indices(precisionOf(x).terms.sine).map((k) => (-1) ** k / factorial(2 * k + first)),
    );
  const quadrant = b.compute('add', b.convert(n, 'i32'), quarterTurns);
  const has = (bit: number): Value => b.compute('ne', b.compute('and', quadrant, bit), 0);
  const size = b.compute('select', has(1), series(0), b.compute('mul', r, series(1)));
  return b.compute('select', has(2), b.compute('neg', size), size);
}

function atan2(b: Builder, y: Value, x: Value): Value {
  const [ay, ax] = [b.compute('abs', y), b.compute('abs', x)];
  const ratio = b.compute(
    'div',
    b.compute('min', ax, ay),
    b.compute('max', b.compute('max', ax, ay), 2 ** (1 - precisionOf(x).bias)),
  );
  const far = b.compute('lt', constant(x.type, Math.SQRT2 - 1), ratio);
  const t = b.compute(
    'select',
    far,
    b.compute('div', b.compute('sub', ratio, 1), b.compute('add', ratio, 1)),
    ratio,
  );
  const series = polynomial(
    b,
    b.compute('mul', t, t),
    indices(precisionOf(x).terms.atan).map((k) => (-1) ** k / (2 * k + 1)),
  );
  const octant = b.compute(
    'add',
    b.compute('mul', t, series),
    b.compute('select', far, constant(x.type, Math.PI / 4), 0),
  );
  const mirror = (angle: Value, condition: Value, about: number): Value =>
    b.compute('select', condition, b.compute('sub', constant(x.type, about), angle), angle);
  const half = mirror(mirror(octant, b.compute('lt', ax, ay), Math.PI / 2), b.compute('lt', x, 0), Math.PI);
  return mirror(half, b.compute('lt', y, 0), 0);
}

const expansions: Partial<Record<Operation, (b: Builder, ...args: Value[]) => Value>> = {
  exp,
  log,
  sin: (b, x) => sine(b, x, 0),
  cos: (b, x) => sine(b, x, 1),
  atan2,
};

export function expandTranscendentals(root: Block): void {
  rewrite(root, (instruction, builder) => {
    const expand = instruction.op === 'compute' && expansions[instruction.operation];
    return expand ? expand(builder, ...instruction.args) : 'keep';
  });
}
