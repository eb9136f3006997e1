// The one matrix product behind the forward pass, the slopes in inputs and the slopes in weights.
#pragma once

#include <stddef.h>

#include "vector.h"

namespace longhedge {
namespace {

// The rows of the result that stay in registers, two vectors each. Without a fused multiply-add, fewer are free.
constexpr int kHeight = kLanes == 16 ? 12 : kLanes == 8 ? 6 : 4;

// c[row] = Σ over repeats and k of a(repeat, row, k) × b(repeat, k), where each c[row] and b(…) is kTile floats wide.
// The other fields are the strides, in floats.
struct Product {
  int depth, repeats;
  ptrdiff_t aRow, aDepth, aRepeat, bDepth, cRow;
};

template <int Height, bool Adds>
__attribute__((always_inline)) inline void multiplyRows(int height, const Product& p, const float* a, const float* b,
                                                        float* c) {
  if constexpr (Height > 1) {
    if (height < Height) return multiplyRows<Height - 1, Adds>(height, p, a, b, c);
  }
  Vector left[Height], right[Height];
#pragma GCC unroll 12
  for (int row = 0; row < Height; row++) {
    left[row] = Adds ? load(c + row * p.cRow) : Vector{};
    right[row] = Adds ? load(c + row * p.cRow + kLanes) : Vector{};
  }
  for (int repeat = 0; repeat < p.repeats; repeat++) {
    const float* column = a + repeat * p.aRepeat;
#pragma GCC unroll 2
    for (int k = 0; k < p.depth; k++) {
      const Vector bLeft = load(b), bRight = load(b + kLanes);
#pragma GCC unroll 12
      for (int row = 0; row < Height; row++) {
        const Vector factor = splat(column[row * p.aRow]);
        left[row] += factor * bLeft;
        right[row] += factor * bRight;
      }
      column += p.aDepth;
      b += p.bDepth;
    }
  }
#pragma GCC unroll 12
  for (int row = 0; row < Height; row++) {
    store(c + row * p.cRow, left[row]);
    store(c + row * p.cRow + kLanes, right[row]);
  }
}

// The rows are shared evenly among the passes: a last pass of one or two would leave the multipliers waiting.
template <bool Adds>
__attribute__((always_inline)) inline void multiply(int rows, const Product& p, const float* a, const float* b,
                                                    float* c) {
  const int passes = (rows + kHeight - 1) / kHeight;
  const int least = rows / passes, taller = rows % passes;
  for (int pass = 0, row = 0; pass < passes; pass++) {
    const int height = least + (pass < taller);
    multiplyRows<kHeight, Adds>(height, p, a + row * p.aRow, b, c + row * p.cRow);
    row += height;
  }
}

void product(int rows, int depth, int columns, const float* a, const float* b, float* c) {
  const Product shape{depth, 1, depth, 1, 0, columns, columns};
  // The last strip overlaps the one before, rather than leave a remainder.
  for (int next = 0; columns >= kTile && next < columns; next += kTile) {
    const int column = next + kTile <= columns ? next : columns - kTile;
    multiply<false>(rows, shape, a, b + column, c + column);
  }
  for (ptrdiff_t row = 0; columns < kTile && row < rows; row++) {
    float sums[kTile] = {};
    for (ptrdiff_t k = 0; k < depth; k++) {
      for (int j = 0; j < columns; j++) sums[j] += a[row * depth + k] * b[k * columns + j];
    }
    for (int j = 0; j < columns; j++) c[row * columns + j] = sums[j];
  }
}

}  // namespace
}  // namespace longhedge
