// The logarithm of the gamma function in double-double, and differences of it that do not cancel.
#pragma once

#include <array>

#include "phaseroots/detail/math/elementary.hpp"

namespace phaseroots::detail::math {

/// From here on, the 12 terms of `stirling_remainder` leave an error below 1e-24.
inline constexpr double stirling_start = 13;

/// ln Γ(x) - (x - ½) ln x + x - ½ ln 2π = Σ B_2j / (2j (2j - 1) x^(2j - 1)) (DLMF 5.11.1).
inline DoubleDouble stirling_remainder(const DoubleDouble& x) {
  using Coefficients = std::array<DoubleDouble, 12>;
  static Once<const Coefficients> once;
  const Coefficients& coefficient = once.get([] {
    return Coefficients{DoubleDouble(1.0) / 12.0,
                        DoubleDouble(-1.0) / 360.0,
                        1.0 / 1260,
                        -1.0 / 1680,
                        1.0 / 1188,
                        -691.0 / 360360,
                        1.0 / 156,
                        -3617.0 / 122400,
                        43867.0 / 244188,
                        -174611.0 / 125400,
                        77683.0 / 5796,
                        -236364091.0 / 1506960};
  });
  const DoubleDouble inverse = 1.0 / x;
  return inverse * power_series(inverse * inverse, coefficient.data(), 2, coefficient.size());
}

/// ln Γ(x) for x > 0, to 1e-24 or to a relative 1e-31, whichever is larger.
inline DoubleDouble log_gamma(DoubleDouble x) {
  static Once<const DoubleDouble> once;
  const DoubleDouble& log_root_two_pi = once.get([] { return scaled(log(scaled(wide_pi(), 2.0)), 0.5); });
  if (x == DoubleDouble(1.0) || x == DoubleDouble(2.0)) return 0.0;
  DoubleDouble rising = 1.0;
  for (; x.hi < stirling_start; x = x + 1.0) rising = rising * x;
  return (x - 0.5) * log(x) - x + log_root_two_pi + stirling_remainder(x) - log(rising);
}

/// ln B(x, y) for x, y > 0.
inline DoubleDouble log_beta(const DoubleDouble& x, const DoubleDouble& y) {
  return log_gamma(x) + log_gamma(y) - log_gamma(x + y);
}

/// ln Γ(x + step) - ln Γ(x), with an error that does not grow with x.
inline DoubleDouble log_gamma_ratio(const DoubleDouble& x, const DoubleDouble& step) {
  const DoubleDouble shifted = x + step;
  if (x.hi < stirling_start || shifted.hi < stirling_start) return log_gamma(shifted) - log_gamma(x);
  return (x - 0.5) * log1p(step / x) + step * (log(shifted) - 1.0) +
         (stirling_remainder(shifted) - stirling_remainder(x));
}

}  // namespace phaseroots::detail::math
