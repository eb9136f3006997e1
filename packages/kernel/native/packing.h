// Turns rows of doubles into rows of a block's inputs. src/packing.ts documents it, and is its oracle.
#pragma once

#include "vector.h"
#include "workspace.h"

namespace longhedge {
namespace {

constexpr int kDoubleLanes = kLanes / 2;
typedef double Doubles __attribute__((vector_size(8 * kDoubleLanes), may_alias, aligned(8)));
typedef float Floats __attribute__((vector_size(4 * kDoubleLanes), may_alias, aligned(4)));
typedef unsigned long long Bits __attribute__((vector_size(8 * kDoubleLanes)));

// With x = 2^e × m and m within [√½, √2): log x = e log 2 + 2 atanh((m − 1) / (m + 1)). The series is within 1e-15.
inline Doubles logarithm(Doubles x) {
  constexpr unsigned long long one = 0x3ff0000000000000, rootOfHalf = 0x3fe6a09e667f3bcd, twoTo52 = 0x4330000000000000;
  const Bits biased = ((Bits)x + (one - rootOfHalf)) >> 52;
  const Doubles m = (Doubles)((Bits)x - (biased << 52) + one), e = (Doubles)(biased | twoTo52) - (0x1p52 + 1023);
  const Doubles s = (m - 1.0) / (m + 1.0), square = s * s;
  Doubles series{};
#pragma GCC unroll 9
  for (int power = 17; power > 0; power -= 2) series = series * square + 2.0 / power;
  const Doubles infinity = Doubles{} + __builtin_inf(), finite = e * 0.6931471805599453 + s * series;
  return x > 0.0 ? (x < infinity ? finite : x) : x == 0.0 ? -infinity : infinity - infinity;
}

template <Form F>
void packAs(const Packing& p) {
  for (ptrdiff_t row = 0; row < p.rows; row++) {
    const double alpha = p.factors[2 * row], beta = p.factors[2 * row + 1];
    const double *const as = p.a + row * p.aStep, *const bs = p.b + row * p.bStep;
    float* const into = p.into + row * p.step;
    for (int path = 0; path < kBlock; path += kDoubleLanes) {
      const Doubles a = *reinterpret_cast<const Doubles*>(as + path), b = *reinterpret_cast<const Doubles*>(bs + path);
      const Doubles value = F == Form::Sum ? alpha * a + beta * b : alpha * (F == Form::Log ? logarithm(a / b) : a / b) + beta;
      *reinterpret_cast<Floats*>(into + path) = __builtin_convertvector(value, Floats);
    }
  }
}

void pack(const Packing& p) {
  if (p.form == Form::Sum) packAs<Form::Sum>(p);
  else if (p.form == Form::Ratio) packAs<Form::Ratio>(p);
  else packAs<Form::Log>(p);
}

}  // namespace
}  // namespace longhedge
