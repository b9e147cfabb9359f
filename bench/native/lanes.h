// Eight floats at once. Arithmetic comes from the vector types of GCC and Clang, and the rest from AVX2's
// intrinsics. Without AVX2 the compiler does what it can with plain loops.
#pragma once
#include <cmath>
#ifdef __AVX2__
#include <immintrin.h>
#endif

#define INLINE inline __attribute__((always_inline))

typedef float F4 __attribute__((vector_size(16), may_alias));
typedef float F8 __attribute__((vector_size(32), may_alias));
typedef int I8 __attribute__((vector_size(32), may_alias));
constexpr int LANES = 8;

INLINE F8 splat(float value) { return value - F8{}; }
INLINE I8 toInt(F8 a) { return __builtin_convertvector(a, I8); }
INLINE F8 toFloat(I8 a) { return __builtin_convertvector(a, F8); }
INLINE F8 choose(I8 mask, F8 yes, F8 no) { return mask ? yes : no; }

#ifdef __AVX2__
constexpr const char *INSTRUCTIONS = "AVX2";
INLINE F8 least(F8 a, F8 b) { return _mm256_min_ps(a, b); }
INLINE F8 most(F8 a, F8 b) { return _mm256_max_ps(a, b); }
INLINE F8 twice(const F4 &a) { return _mm256_broadcast_ps((const __m128 *)&a); }
INLINE F8 halves(float low, float high) { return _mm256_blend_ps(splat(low), splat(high), 0xf0); }
INLINE F4 folded(F8 a) { return _mm256_castps256_ps128(a) + _mm256_extractf128_ps(a, 1); }
INLINE F8 lastOfEachHalf(F8 a) { return _mm256_permute_ps(a, 0xff); }

/** Transposes the four low halves, and the four high halves. */
INLINE void transpose(F8 a, F8 b, F8 c, F8 d, F8 *out) {
  F8 ab0 = _mm256_unpacklo_ps(a, b), ab1 = _mm256_unpackhi_ps(a, b);
  F8 cd0 = _mm256_unpacklo_ps(c, d), cd1 = _mm256_unpackhi_ps(c, d);
  out[0] = _mm256_shuffle_ps(ab0, cd0, 0x44);
  out[1] = _mm256_shuffle_ps(ab0, cd0, 0xee);
  out[2] = _mm256_shuffle_ps(ab1, cd1, 0x44);
  out[3] = _mm256_shuffle_ps(ab1, cd1, 0xee);
}
#else
constexpr const char *INSTRUCTIONS = "the compiler's own vectors";
INLINE F8 least(F8 a, F8 b) { return a < b ? a : b; }
INLINE F8 most(F8 a, F8 b) { return a > b ? a : b; }
INLINE F8 twice(const F4 &a) { return F8{a[0], a[1], a[2], a[3], a[0], a[1], a[2], a[3]}; }
INLINE F8 halves(float low, float high) { return F8{low, low, low, low, high, high, high, high}; }
INLINE F4 folded(F8 a) { return F4{a[0], a[1], a[2], a[3]} + F4{a[4], a[5], a[6], a[7]}; }
INLINE F8 lastOfEachHalf(F8 a) { return halves(a[3], a[7]); }

INLINE void transpose(F8 a, F8 b, F8 c, F8 d, F8 *out) {
  for (int i = 0; i < 4; i++) out[i] = F8{a[i], b[i], c[i], d[i], a[4 + i], b[4 + i], c[4 + i], d[4 + i]};
}
#endif

INLINE F8 clamp(F8 a, F8 low, F8 high) { return least(most(a, low), high); }
INLINE F8 magnitude(F8 a) { return most(a, -a); }

inline float largest(F8 a) {
  float result = a[0];
  for (int lane = 1; lane < LANES; lane++) result = std::fmax(result, a[lane]);
  return result;
}
