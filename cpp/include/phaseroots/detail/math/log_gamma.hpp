// The logarithm of the gamma function in double-double, and differences of it that do not cancel.
#pragma once

#include <array>

#include "phaseroots/detail/math/elementary.hpp"

namespace phaseroots::detail::math {

/// From here on, the 12 terms of `stirling_remainder` leave an error below 1e-24.
inline constexpr double stirling_start = 13;

/// ln Γ(x) - (x - ½) ln x + x - ½ ln 2π = Σ B_2j / (2j (2j - 1) x^(2j - 1)) (DLMF 5.11.1).
template <class T>
PHASEROOTS_INLINE Wide<T> stirling_remainder(const Wide<T>& x) {
  const Wide<T> twelfth(DoubleDouble(0x1.5555555555555p-4, 0x1.5555555555555p-58));
  const Wide<T> second(DoubleDouble(-0x1.6c16c16c16c17p-9, 0x1.f49f49f49f49fp-64));  // -1/360
  constexpr std::array<double, 10> later = {-236364091.0 / 1506960,
                                            77683.0 / 5796,
                                            -174611.0 / 125400,
                                            43867.0 / 244188,
                                            -3617.0 / 122400,
                                            1.0 / 156,
                                            -691.0 / 360360,
                                            1.0 / 1188,
                                            -1.0 / 1680,
                                            1.0 / 1260};
  const Wide<T> inverse = 1.0 / x;
  const Wide<T> square = inverse * inverse;
  T tail(0.0);
  for (const double coefficient : later) tail = mul_add(tail, square.hi, T(coefficient));
  return inverse * normalized(horner_step(horner_step(Wide<T>(tail), square, second), square, twelfth));
}

/// ln Γ(x) for 1e-280 < x < 1e20, to 1e-24 or to a relative 1e-31, whichever is larger.
///
/// Γ(x) = Γ(x + 13) / (x)₁₃, whose factors pair up: (x + j)(x + 12 - j) = x (x + 12) + j (12 - j).
template <class T>
PHASEROOTS_INLINE Wide<T> log_gamma(const Wide<T>& x, const ElementaryTables& tables) {
  const Wide<T> log_root_two_pi(DoubleDouble(0x1.d67f1c864beb5p-1, -0x1.65b5a1b7ff5dfp-55));
  const Wide<T> outer = x * (x + 12.0);
  const Wide<T> rising = outer * (outer + 11.0) * ((outer + 20.0) * (outer + 27.0)) *
                         ((outer + 32.0) * (outer + 35.0) * (x + 6.0));
  const Wide<T> shifted = x + stirling_start;
  return (shifted - 0.5) * log(shifted, tables) - log(rising, tables) +
         (stirling_remainder(shifted) + (log_root_two_pi - shifted));
}

/// Replaces the first `count` values of a filled batch by their ln Γ. With its fused products, a pack takes
/// less time than one scalar.
inline void batch_log_gamma(Batch& values, int count) {
  const ElementaryTables& tables = elementary_tables();
  with_simd([&](auto isa) PHASEROOTS_INLINED {
    using P = PackOf<decltype(isa), 0>;
    for (int first = 0; first < count; first += P::lanes)
      values.store(first, log_gamma(values.load<P>(first), tables));
  });
}

inline DoubleDouble log_gamma(const DoubleDouble& x) {
  if (x == DoubleDouble(1.0) || x == DoubleDouble(2.0)) return 0.0;
  Batch values = filled_batch(x);
  batch_log_gamma(values, 1);
  return values[0];
}

/// ln B(x, y).
inline DoubleDouble log_beta(const DoubleDouble& x, const DoubleDouble& y) {
  Batch values = filled_batch(x + y);
  values.set(0, x);
  values.set(1, y);
  batch_log_gamma(values, 3);
  return values[0] + values[1] - values[2];
}

/// ln Γ(x + step) - ln Γ(x), with an error that does not grow with x.
inline DoubleDouble log_gamma_ratio(const DoubleDouble& x, const DoubleDouble& step) {
  const DoubleDouble shifted = x + step;
  if (x.hi < stirling_start || shifted.hi < stirling_start) return log_gamma(shifted) - log_gamma(x);
  return (x - 0.5) * log1p(step / x) + step * (log(shifted) - 1.0) +
         (stirling_remainder(shifted) - stirling_remainder(x));
}

}  // namespace phaseroots::detail::math
