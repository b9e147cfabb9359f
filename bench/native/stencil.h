// Quadratic B-spline transfers between one particle and a tile, one axis at a time.
#pragma once
#include "blocks.h"

/** Vectors from one row of a tile to the next. */
constexpr int Y = TILE / 2, X = TILE * Y;

/**
 * For eight particles. Along z a stencil is four nodes from an even one, with one weight of zero: two aligned
 * vectors, which cost what three nodes would and never straddle an earlier store.
 */
struct Stencils {
  F8 wx[3], wy[3], wz[4];
  /** From the middle node in x and y, and from the first in z. */
  F8 offset[3];
  I8 first;

  INLINE void set(const F8 *x) {
    I8 base[3];
    F8 w[3][3];
    for (int axis = 0; axis < 3; axis++) {
      base[axis] = toInt(x[axis] - 0.5f);
      F8 d = offset[axis] = x[axis] - 1.0f - toFloat(base[axis]);
      w[axis][0] = 0.5f * (0.5f - d) * (0.5f - d);
      w[axis][1] = 0.75f - d * d;
      w[axis][2] = w[axis][0] + d;
    }
    for (int k = 0; k < 3; k++) wx[k] = w[0][k], wy[k] = w[1][k];
    I8 odd = (base[2] & 1) != 0;
    wz[0] = choose(odd, F8{}, w[2][0]);
    wz[1] = choose(odd, w[2][0], w[2][1]);
    wz[2] = choose(odd, w[2][1], w[2][2]);
    wz[3] = choose(odd, w[2][2], F8{});
    offset[2] = x[2] - toFloat(base[2] & ~1);
    first = base[0] * X + base[1] * Y + (base[2] >> 1);
  }
};

/** A value and one more vector for each axis, for eight particles, in the order that `transpose` wants. */
struct Quads {
  F8 rows[4][4];
  INLINE F4 &at(int quad, int lane) { return ((F4 *)rows[quad])[2 * (lane % 4) + lane / 4]; }
};

/** The weighted sum of the nodes, and its first moment along each axis. */
INLINE void gather(const F8 *tile, const Stencils &s, int lane, Quads &sums) {
  const F8 *nodes = tile + s.first[lane];
  F8 x0 = splat(s.wx[0][lane]), x1 = splat(s.wx[1][lane]), x2 = splat(s.wx[2][lane]);
  F8 y0 = splat(s.wy[0][lane]), y1 = splat(s.wy[1][lane]), y2 = splat(s.wy[2][lane]);
  F8 totals[2], alongX[2], alongY[2];
#pragma GCC unroll 2
  for (int h = 0; h < 2; h++) {
    F8 sum[3], moment[3];
#pragma GCC unroll 3
    for (int j = 0; j < 3; j++) {
      const F8 *row = nodes + j * Y + h;
      F8 low = x0 * row[0], high = x2 * row[2 * X];
      sum[j] = x1 * row[X] + low + high;
      moment[j] = high - low;
    }
    F8 z = halves(s.wz[2 * h][lane], s.wz[2 * h + 1][lane]), low = y0 * sum[0], high = y2 * sum[2];
    totals[h] = z * (y1 * sum[1] + low + high);
    alongX[h] = z * (y0 * moment[0] + y1 * moment[1] + y2 * moment[2]);
    alongY[h] = z * (high - low);
  }
  sums.at(0, lane) = folded(totals[0] + totals[1]);
  sums.at(1, lane) = folded(alongX[0] + alongX[1]);
  sums.at(2, lane) = folded(alongY[0] + alongY[1]);
  sums.at(3, lane) = folded(halves(0, 1) * totals[0] + halves(2, 3) * totals[1]);
}

/** Adds a value to the nodes by weight. It holds where the offset is zero, and has a slope along each axis. */
INLINE void scatter(F8 *tile, const Stencils &s, int lane, Quads &affine) {
  F8 *nodes = tile + s.first[lane];
  F8 x0 = splat(s.wx[0][lane]), x1 = splat(s.wx[1][lane]), x2 = splat(s.wx[2][lane]);
#pragma GCC unroll 2
  for (int h = 0; h < 2; h++) {
    F8 z = halves(s.wz[2 * h][lane], s.wz[2 * h + 1][lane]);
    F8 value = z * (twice(affine.at(0, lane)) + halves(2 * h, 2 * h + 1) * twice(affine.at(3, lane)));
    F8 slopeX = z * twice(affine.at(1, lane)), slopeY = z * twice(affine.at(2, lane));
    F8 along[3] = {value - slopeY, value, value + slopeY};
#pragma GCC unroll 3
    for (int j = 0; j < 3; j++) {
      F8 *row = nodes + j * Y + h;
      F8 y = splat(s.wy[j][lane]), middle = y * along[j], slope = y * slopeX;
      row[0] += x0 * (middle - slope);
      row[X] += x1 * middle;
      row[2 * X] += x2 * (middle + slope);
    }
  }
}
