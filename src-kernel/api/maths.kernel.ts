// What `moraine/kernel` adds to the standard library, or spells otherwise. Its `length` counts components.
export const add = (a, b) => a + b;
export const sub = (a, b) => a - b;
export const mul = (a, b) => a * b;
export const div = (a, b) => a / b;
export const neg = (a) => -a;
export const not = (a) => ~a;
export const rsqrt = (x) => 1 / sqrt(x);
export const sgn = (x) => (x > 0) - (x < 0) + 0 * x;
export const bitcast_i32 = (x) => bitcast(i32, f32(x));
export const bitcast_f32 = (x) => bitcast(f32, x);
export const mergeStructs = (a, b) => ({ ...a, ...b });
export const len = (v) => v.length;

export function tanh(x) {
  const decay = exp(-2 * abs(x));
  const square = x * x;
  // Near zero, 1 - decay has lost its digits.
  const series = x * (1 - square * (1 / 3 - square * (2 / 15 - square * (17 / 315))));
  return select(abs(x) < 0.02, series, (sgn(x) * (1 - decay)) / (1 + decay));
}

export const normSqr = (v) => dot(v, v);
export const norm = (v, eps = 0) => sqrt(dot(v, v) + eps);
export const normInv = (v, eps = 0) => 1 / norm(v, eps);
export const normalized = (v, eps = 0) => v / (norm(v) + eps);
export const outerProduct = (a, b) => outer(a, b);
export const concat = (a, b) => [...a, ...b];
export const getShape = (v) => v.shape;
export const toList = (v) => [...v];

export function fill(target, value) {
  target = value;
}

export function slice(v, from, to) {
  if (from.shape.length === 0) return generate(to - from, (i) => v[from + i]);
  return generate(to[0] - from[0], (i) => slice(v[from[0] + i], from[1], to[1]));
}

export const zero = (type, n, m = undefined) => filled(type(0), n, m);
export const one = (type, n, m = undefined) => filled(type(1), n, m);
export const unit = (n, at, type = i32) => generate(n, (i) => type(i === at));
export const diag = (n, value) => generate(n, (i) => generate(n, (j) => (i === j ? value : 0 * value)));
export const identityOf = (type, n) => diag(n, type(1));
export const rows = (vectors) => [...vectors];
export const cols = (vectors) => transpose(vectors);

function filled(value, n, m) {
  return generate(n, () => (m === undefined ? value : generate(m, () => value)));
}

export function svd2D(A) {
  const { U, sigma, V } = svd(A);
  return { U, E: diagonal(sigma), V };
}

export const svd3D = svd2D;
