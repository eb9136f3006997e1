// Vectors of LANES floats, in the vector extension of GCC and Clang.
#pragma once

namespace longhedge {
namespace {

constexpr int kLanes = LANES;
// A row of a tile is two vectors.
constexpr int kTile = 2 * kLanes;

using Vector = float __attribute__((vector_size(4 * kLanes), may_alias));
using Indices = int __attribute__((vector_size(4 * kLanes)));
// A typedef, because Clang ignores `aligned` in a `using` alias, and its aligned loads then crash on x86.
typedef float Unaligned __attribute__((vector_size(4 * kLanes), may_alias, aligned(4)));
static_assert(alignof(Unaligned) == alignof(float), "this compiler would give `load` and `store` aligned instructions");

// The workspace is aligned. Arrays from JavaScript are not, and go through `load` and `store`.
inline Vector* vectors(float* row) { return reinterpret_cast<Vector*>(row); }
inline Vector load(const float* from) { return *reinterpret_cast<const Unaligned*>(from); }
inline void store(float* to, Vector value) { *reinterpret_cast<Unaligned*>(to) = value; }
inline Vector splat(float value) { return value - Vector{}; }

// These keep a NaN in `x`, so that a run that has diverged cannot look sound.
#if defined(__AVX512F__) && !defined(__clang__)
inline Vector atMost(Vector x, Vector most) { return __builtin_ia32_minps512_mask(most, x, x, -1, 4); }
inline Vector atLeast(Vector x, Vector least) { return __builtin_ia32_maxps512_mask(least, x, x, -1, 4); }
#elif defined(__AVX2__) && LANES == 8
inline Vector atMost(Vector x, Vector most) { return __builtin_ia32_minps256(most, x); }
inline Vector atLeast(Vector x, Vector least) { return __builtin_ia32_maxps256(least, x); }
#else
inline Vector atMost(Vector x, Vector most) { return most < x ? most : x; }
inline Vector atLeast(Vector x, Vector least) { return least > x ? least : x; }
#endif

inline bool any(Indices mask) {
  int bits = 0;
  for (int lane = 0; lane < kLanes; lane++) bits |= mask[lane];
  return bits != 0;
}

inline Vector magnitude(Vector x) { return x < 0 ? -x : x; }
// `value` times the sign of `x`, which is 0 at 0.
inline Vector signedBy(Vector x, Vector value) { return x > 0 ? value : x < 0 ? -value : Vector{}; }

// tanh(x / Divisor) / Divisor, within 3e-6: an odd rational function, fitted by minimax on [0, 6.6].
template <int Divisor>
inline Vector scaledTanh(Vector x) {
  constexpr float s = 1.0f / (Divisor * Divisor), reach = 6.7f * Divisor;
  x = atLeast(atMost(x, splat(reach)), splat(-reach));
  const Vector y = x * x;
  const Vector above = ((4.2157935e-6f * s * s * s * s * y + 2.3374068e-3f * s * s * s) * y + 0.12370392f * s * s) * y + s;
  const Vector below = ((1.4890983e-4f * s * s * s * y + 2.1354797e-2f * s * s) * y + 0.45703277f * s) * y + 1.0f;
  return x * above / below;
}

inline Vector tanh(Vector x) { return scaledTanh<1>(x); }
inline Vector sigmoid(Vector x) { return scaledTanh<2>(x) + 0.5f; }

// Of two vectors cut into runs of `Run` lanes: the even runs of both in turn, or with `Odd` the odd ones.
template <int Run, bool Odd, int... Lane>
inline Vector weave(Vector a, Vector b) {
  if constexpr (sizeof...(Lane) < kLanes) {
    constexpr int lane = sizeof...(Lane);
    return weave<Run, Odd, Lane..., (lane & ~Run) + (Odd ? Run : 0) + (lane & Run ? kLanes : 0)>(a, b);
  } else {
#ifdef __clang__
    return __builtin_shufflevector(a, b, Lane...);
#else
    return __builtin_shuffle(a, b, Indices{Lane...});
#endif
  }
}

// Transposes a square of vectors by swapping its off-diagonal blocks, at each size in turn.
template <int Run = kLanes / 2>
__attribute__((always_inline)) inline void transpose(Vector (&square)[kLanes]) {
#pragma GCC unroll 16
  for (int i = 0; i < kLanes; i++) {
    if (i & Run) continue;
    const Vector a = square[i], b = square[i | Run];
    square[i] = weave<Run, false>(a, b);
    square[i | Run] = weave<Run, true>(a, b);
  }
  if constexpr (Run > 1) transpose<Run / 2>(square);
}

}  // namespace
}  // namespace longhedge
