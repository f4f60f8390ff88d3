// Values far beyond the turning point, by Hankel's expansion, which needs no arctangent.
//
// J + iY = √(2 / πx) e^(iω) Σ iᵏ aₖ x⁻ᵏ, with aₖ = aₖ₋₁ (4μ² - (2k - 1)²) / 8k (DLMF 10.17.5). The
// derivative, term by term, has a factor i and the coefficients aₖ + (k - ½) aₖ₋₁, or aₖ + k aₖ₋₁ for a
// spherical function.
#pragma once

#include <algorithm>
#include <array>

#include "phaseroots/detail/bessel/points.hpp"
#include "phaseroots/detail/bessel/wave.hpp"

namespace phaseroots::detail::bessel {

class HankelValues {
 public:
  /// From x = μ² on, the first terms fall like those of e^½, so they do not cancel.
  static double start(double order) { return std::max(order * order, least_debye_phase); }

  explicit HankelValues(const Cylinder& function)
      : unit_(power_of_two(binary_exponent(start(function.order.hi)))),
        offset_(phase_at_infinity(function)),
        spherical_(function.spherical) {
    const DoubleDouble& order = function.order;
    double term = spherical_ ? 1 / unit_ : sqrt(2.0 / scaled(wide_pi(), unit_)).hi;
    even_[0] = term;
    for (int k = 1; k < 2 * terms; ++k) {
      const double before = term / unit_;
      term = before * ((order - (k - 0.5)).hi * (order + (k - 0.5)).hi / (2 * k));
      const double coefficient = function.derivative ? term + (spherical_ ? k : k - 0.5) * before : term;
      (k % 2 == 0 ? even_ : odd_)[k / 2] = coefficient;
    }
  }

  void evaluate(const double* points, int count, double* out) const {
    const ElementaryTables& tables = elementary_tables();
    map_points(points, count, out, [&](const auto& x) PHASEROOTS_INLINED {
      using P = std::decay_t<decltype(x)>;
      const P inverse = unit_ / x;
      const P square = -(inverse * inverse);
      const P sum =
          wave(polynomial(even_.data(), terms, square), inverse * polynomial(odd_.data(), terms, square),
               loose_sum(plain_angle(x), Wide<P>(offset_)), tables);
      return sum * (spherical_ ? inverse : sqrt(inverse));
    });
  }

 private:
  /// Of each parity. Term k is at most about (k - 1)! / (2x)ᵏ, so the last is below 1e-18.
  static constexpr int terms = 12;

  double unit_;  // of x, so that no coefficient overflows and no 1 / x is subnormal
  DoubleDouble offset_;
  bool spherical_;
  std::array<double, terms> even_{};
  std::array<double, terms> odd_{};
};

}  // namespace phaseroots::detail::bessel
