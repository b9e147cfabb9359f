/**
 * WebAssembly has no exp, log or trigonometry. These are range reductions and series in plain arithmetic,
 * so they run across lanes and give the same bits on every machine, to within 2 units in the last place or so.
 */
import { constant, type Builder } from '../../ir/builder';
import type { Block, Value } from '../../ir/instructions';
import { rewrite } from '../../ir/traverse';
import type { Operation } from '../../ir/operations';
import { indices } from '../../ir/types';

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
  return [...pieces, rest].reduce((r, piece) => b.compute('sub', r, b.compute('mul', n, piece)), x);
}

function exp(b: Builder, x: Value): Value {
  const bounded = b.compute('min', b.compute('max', x, -104), 89);
  const n = b.compute('round', b.compute('mul', bounded, Math.LOG2E));
  const series = polynomial(
    b,
    reduce(b, bounded, n, Math.LN2, [12]),
    indices(8).map((k) => 1 / factorial(k)),
  );
  // Two factors, since 2^n itself may be out of range where the result is not.
  const whole = b.convert(n, 'i32');
  const half = b.compute('shr', whole, 1);
  return [half, b.compute('sub', whole, half)]
    .map((power) => b.bitcast(b.compute('shl', b.compute('add', power, 127), 23), 'f32'))
    .reduce((product, factor) => b.compute('mul', product, factor), series);
}

function log(b: Builder, x: Value): Value {
  // x = m 2^n with m in [sqrt(1/2), sqrt(2)), and log m = 2 atanh((m - 1) / (m + 1)).
  const bits = b.bitcast(x, 'i32');
  const n = b.compute('shr', b.compute('sub', bits, 0x3f3504f3), 23);
  const m = b.bitcast(b.compute('sub', bits, b.compute('shl', n, 23)), 'f32');
  const s = b.compute('div', b.compute('sub', m, 1), b.compute('add', m, 1));
  const series = polynomial(
    b,
    b.compute('mul', s, s),
    indices(5).map((k) => 2 / (2 * k + 1)),
  );
  const result = b.compute(
    'add',
    b.compute('mul', s, series),
    b.compute('mul', b.convert(n, 'f32'), Math.LN2),
  );
  const finite = b.compute('select', b.compute('lt', x, Infinity), result, x);
  const edge = b.compute('select', b.compute('eq', x, 0), constant(x.type, -Infinity), NaN);
  return b.compute('select', b.compute('le', x, 0), edge, finite);
}

/** sin(x + quarterTurns * pi / 2). */
function sine(b: Builder, x: Value, quarterTurns: number): Value {
  const n = b.compute('round', b.compute('mul', x, 2 / Math.PI));
  const r = reduce(b, x, n, Math.PI / 2, [8, 19]);
  const square = b.compute('mul', r, r);
  const series = (first: number): Value =>
    polynomial(
      b,
      square,
      indices(5).map((k) => (-1) ** k / factorial(2 * k + first)),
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
    b.compute('max', b.compute('max', ax, ay), 2 ** -126),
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
    indices(9).map((k) => (-1) ** k / (2 * k + 1)),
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
