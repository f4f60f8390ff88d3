// Debye's series, which is that of the classical phase, on either side of the turning point.
//
// With s = √(x² - μ²) = 2T and the leading phase ξ = s - μ atan(s / μ) (DLMF 10.19.6),
//
//   J + iY = √(2 / πs) e^(i(ξ - π/4)) (U + iV),
//
// where U is even in 1 / s and V is odd. x d/dx gives a factor i s, and the series of the flux. In the
// barrier s is imaginary, so the same two polynomials are summed at a negative square (DLMF 10.19.3).
#pragma once

#include <array>

#include "phaseroots/detail/bessel/cylinder.hpp"
#include "phaseroots/detail/classical/series.hpp"

namespace phaseroots::detail::bessel {

class DebyeSeries {
 public:
  DebyeSeries(const DoubleDouble& order, const RootKind& kind) {
    ClassicalSeries series({order.hi * order.hi / 8, 0.5, 0, 0});
    if (kind.of_flux) series.differentiate(kind.shift);
    unit_ = 2 * series.unit();
    for (int j = 0; j < terms; ++j) {
      even_[j] = series.coefficient(-2 * j - 2);
      odd_[j] = series.coefficient(-2 * j - 1);
    }
  }

  template <class P>
  struct Sums {
    P even;  // U - 1
    P odd;   // V
  };

  /// `side` is 1 above the turning point and -1 below it, where s stands for √(μ² - x²).
  template <class P>
  [[nodiscard]] PHASEROOTS_INLINE Sums<P> at(const P& inverse_s, double side) const {
    const P inverse = inverse_s * unit_;
    const P square = inverse * inverse * side;
    Sums<P> sums{0.0, 0.0};
    for (int j = terms - 1; j >= 0; --j) {
      sums.even = mul_add(sums.even, square, even_[j]);
      sums.odd = mul_add(sums.odd, square, odd_[j]);
    }
    return {sums.even * square, sums.odd * inverse};
  }

 private:
  /// Each order of the series, and the flux, adds three powers.
  static constexpr int terms = (3 * ClassicalSeries::most_orders + 4) / 2;

  double unit_;
  std::array<double, terms> even_{};
  std::array<double, terms> odd_{};
};

}  // namespace phaseroots::detail::bessel
