// The asymptotic series that corrects the leading phase of a classical equation.
//
// In the variable T of phase.hpp, the leading phase ξ has dξ/dT = T² / P(T²) with a cubic P, and
// the Liouville transformation (DLMF 1.13(iv)) gives W'' + (1 + ψ) W = 0 in ξ, with
//
//   ψ = P · (5 p₀ T⁻⁶ + p₁ T⁻⁴ + p₂ T⁻² + 5 p₃) / 4.
//
// Then W = e^(iξ) (U + iV), where U + iV = Σ iˢ aₛ, a₀ = 1 and aₛ₊₁ = ½ daₛ/dξ + ½ ∫ ψ aₛ dξ. Each aₛ is a
// Laurent polynomial in T with the parity of s: for Bessel's equation they are Debye's (DLMF 10.41.9).
#pragma once

#include <array>

#include "phaseroots/detail/math/elementary.hpp"

namespace phaseroots::detail::classical {

using namespace math;

/// The coefficients of the powers of one parity from -64 to 63, with a margin of zeros at each end.
struct LaurentLayout {
  static constexpr int slots = 64;
  static constexpr int margin = 8;
  using Terms = std::array<double, slots + 2 * margin>;
  static constexpr int slot(int power) { return margin + (power + slots) / 2; }
};

/// [parity][i][slot]: what the power that lands in the slot gains from the coefficient p_i, as aₛ becomes
/// aₛ₊₁. The first term of a gain comes from the derivative, and the second from the integral.
inline constexpr auto series_gains = [] {
  std::array<std::array<LaurentLayout::Terms, 4>, 2> gains{};
  for (int target = -LaurentLayout::slots; target < LaurentLayout::slots; ++target) {
    for (int i = 0; i < 4 && target != 0; ++i) {
      const double weight = i == 0 || i == 3 ? 1.25 : 0.25;
      gains[target & 1][i][LaurentLayout::slot(target)] = (target - 2 * i + 3 + weight / target) / 2;
    }
  }
  return gains;
}();

class ClassicalSeries {
 public:
  /// Term s is about (s - 1)! / (2ξ)^s, so this many reach 1e-18 at the least ξ in use, which is 24.
  static constexpr int most_orders = 20;

  ClassicalSeries() = default;

  /// `cubic` holds p₀ to p₃. Powers of T are taken in units of a power of two near the size of T where ξ = 1,
  /// so that no coefficient overflows.
  explicit ClassicalSeries(const std::array<double, 4>& cubic)
      : unit_(power_of_two(binary_exponent(cubic[1] + std::cbrt(3 * cubic[0])))), cubic_(cubic) {
    cubic_[0] /= unit_ * unit_ * unit_;
    cubic_[1] /= unit_;
    cubic_[2] *= unit_;
    cubic_[3] *= unit_ * unit_ * unit_;
    sum_orders();
  }

  /// Turns the series of w into that of its flux, for Q = T²:
  /// U + iV becomes (1 - i d/dξ + i c)(U + iV), with c = P / (2 T³) + shift / T.
  void differentiate(double shift) {
    const std::array<Laurent, 2> before = sum_;
    for (int power = -3 * most_orders; power <= 3 * most_orders; ++power) {
      const double coefficient = before[power & 1][slot(power)];
      for (int i = 0; i < 4; ++i) {
        const int target = power + 2 * i - 3;
        const double term = coefficient * (cubic_[i] * (power - 0.5) - (i == 1 ? shift / unit_ : 0));
        sum_[target & 1][slot(target)] += (power & 1) != 0 ? term : -term;
      }
    }
  }

  [[nodiscard]] double unit() const { return unit_; }

  /// The coefficient of (T / unit)^power, for a power from -64 to 63: in U if that is even, and else in V.
  [[nodiscard]] double coefficient(int power) const { return sum_[power & 1][slot(power)]; }

  /// How many powers of T² to sum, up and down, where the leading phase is at least `phase`.
  static int length(double phase) {
    constexpr double negligible = 1e-21;  // radians; far below the rounding of the first term
    int orders = 1;
    for (double term = 0.5 / phase; orders < most_orders && term > negligible; ++orders) {
      term *= orders * (0.5 / phase);
    }
    return 3 * orders / 2 + 1;
  }

  template <class P>
  struct Correction {
    P phase;      // arg(U + iV)
    P log_slope;  // its derivative with respect to ln T
  };

  template <class P>
  [[nodiscard]] PHASEROOTS_INLINE Correction<P> at(const P& t, int length) const {
    const P up = t * (1 / unit_);
    const P down = 1.0 / up;
    const Sums<P> high = horner(up * up, length, 1);
    const Sums<P> low = horner(down * down, length, -1);
    // The constant term of U stands in both halves.
    const P u = high.even + (low.even - sum_[0][slot(0)]);
    const P v = mul_add(high.odd, up, low.odd * down);
    const P u_slope = high.even_slope + low.even_slope;
    const P v_slope = mul_add(high.odd_slope, up, low.odd_slope * down);
    const P ratio = v / u;
    const P square = ratio * ratio;  // below 1e-3
    P arctangent(1.0 / 13);
    for (const double coefficient : {-1.0 / 11, 1.0 / 9, -1.0 / 7, 1.0 / 5, -1.0 / 3}) {
      arctangent = mul_add(arctangent, square, coefficient);
    }
    return {mul_add(ratio * square, arctangent, ratio), (v_slope - ratio * u_slope) / mul_add(v, ratio, u)};
  }

 private:
  using Laurent = LaurentLayout::Terms;
  static constexpr int margin = LaurentLayout::margin;
  static constexpr int slot(int power) { return LaurentLayout::slot(power); }

  void sum_orders() {
    // Smaller coefficients cannot matter, and would soon be subnormal, which is slow.
    constexpr double negligible = 1e-150;
    alignas(64) std::array<Laurent, 2> term{};
    term[0][slot(0)] = sum_[0][slot(0)] = 1;
    with_simd([&](auto isa) PHASEROOTS_INLINED {
      using P = Pack<decltype(isa)>;
      for (int order = 1; order <= most_orders; ++order) {
        const int parity = order & 1;
        const double sign = (order & 2) != 0 ? -1 : 1;
        const int first = margin + (slot(-3 * order) - margin) / P::lanes * P::lanes;
        for (int at = first; at <= slot(3 * order); at += P::lanes) {
          P next(0.0);
          for (int i = 0; i < 4; ++i) {
            const P source = P::load(&term[1 - parity][at + 1 + parity - i]);
            next = mul_add(P::load(&series_gains[parity][i][at]) * cubic_[i], source, next);
          }
          next = if_less(abs(next), negligible, 0.0, next);
          next.store(&term[parity][at]);
          mul_add(next, sign, P::load(&sum_[parity][at])).store(&sum_[parity][at]);
        }
      }
    });
  }

  template <class P>
  struct Sums {
    P even;
    P odd;
    P even_slope;
    P odd_slope;
  };

  /// The powers on one side of 0, as polynomials in T² or T⁻².
  template <class P>
  [[nodiscard]] PHASEROOTS_INLINE Sums<P> horner(const P& square, int length, int side) const {
    Sums<P> sums{0.0, 0.0, 0.0, 0.0};
    for (int j = length; j >= 0; --j) {
      const int power = 2 * j * side;
      const double even = sum_[0][slot(power)];
      const double odd = sum_[1][slot(power + side)];
      sums.even = mul_add(sums.even, square, even);
      sums.odd = mul_add(sums.odd, square, odd);
      sums.even_slope = mul_add(sums.even_slope, square, even * power);
      sums.odd_slope = mul_add(sums.odd_slope, square, odd * (power + side));
    }
    return sums;
  }

  double unit_ = 1;
  std::array<double, 4> cubic_{};
  std::array<Laurent, 2> sum_{};  // U and V
};

}  // namespace phaseroots::detail::classical
