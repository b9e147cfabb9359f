// One-sided Jacobi (Hestenes 1958). It has no branches, so it runs on four matrices at once.

/** Keeps a length from being zero, and squares from being subnormal, which is slow. */
const TINY = 1e-18;

/** The cosine and sine of the smaller rotation that makes two vectors perpendicular. */
function jacobiRotation(a, b): vec2 {
  const half = 0.5 * (dot(a, a) - dot(b, b));
  // Adding and taking away flushes what rounding leaves of a zero, before it can shrink further.
  const overlap = dot(a, b) + TINY - TINY;
  const spread = abs(half) + TINY;
  const direction = vec2(
    spread + sqrt(spread * spread + overlap * overlap),
    select(half < 0, -overlap, overlap),
  );
  return direction / length(direction);
}

function rotateRows(A, i, j, rotation: vec2) {
  [A[i], A[j]] = [rotation.x * A[i] + rotation.y * A[j], rotation.x * A[j] - rotation.y * A[i]];
}

/**
 * Rotates the rows of `A`, in place, until they are perpendicular, and gives the rotation that did it.
 * One sweep settles a 2x2 matrix, four any 3x3, and two a 3x3 whose rows were nearly perpendicular.
 */
export function orthogonalizeRows(A, sweeps) {
  const size = A.length;
  let rotation = identity(size);
  for (const _ of unroll(size === 2 ? 1 : sweeps)) {
    for (const i of unroll(size)) {
      for (const j of unroll(i + 1, size)) {
        const turn = jacobiRotation(A[i], A[j]);
        rotateRows(A, i, j, turn);
        rotateRows(rotation, i, j, turn);
      }
    }
  }
  return rotation;
}

/** `v` at unit length, or `fallback` if it has no direction to speak of. */
function direction(v, fallback) {
  const size = length(v);
  return select(size > 1e-12, v / max(size, TINY), fallback);
}

/** A right-handed orthonormal frame along the rows of `B`, which are perpendicular and longest first. */
function frameAlong(B) {
  const first = direction(B[0], identity(B.length)[0]);
  if (B.length === 2) return mat2(first, -first.y, first.x);
  const aside = select(abs(first.x) < 0.5, vec3(1, 0, 0), vec3(0, 1, 0));
  // A row that is only rounding error may lie along the first, so it is squared up twice.
  const squareUp = (v) => v - dot(v, first) * first;
  const rough = squareUp(direction(B[1], aside));
  const second = normalize(squareUp(select(dot(rough, rough) > 0.1, rough, aside)));
  return mat3(first, second, cross(first, second));
}

/**
 * A = U diagonal(sigma) transpose(V), for 2x2 and 3x3. U and V are rotations and sigma falls in size,
 * so its last entry is negative when A reflects.
 */
export function svd(A) {
  const size = A.length;
  staticAssert(size <= 3 && size === A[0].length, 'the matrix must be 2x2 or 3x3.');
  const scale = max(maxOf(abs(A)), TINY);
  let B = transpose(A) / scale;
  let Vt = orthogonalizeRows(B, 4);
  for (const i of unroll(size)) {
    for (const j of unroll(i + 1, size)) {
      const swap = select(dot(B[i], B[i]) < dot(B[j], B[j]), vec2(0, 1), vec2(1, 0));
      rotateRows(B, i, j, swap);
      rotateRows(Vt, i, j, swap);
    }
  }
  const Ut = frameAlong(B);
  const sigma = scale * generate(size, (i) => dot(Ut[i], B[i]));
  return { U: transpose(Ut), sigma, V: transpose(Vt) };
}

/** A = R S, where R is a rotation and S is symmetric. */
export function polarDecompose(A) {
  const { U, sigma, V } = svd(A);
  return { R: matmul(U, transpose(V)), S: matmul(V, diagonal(sigma), transpose(V)) };
}
