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

#include <algorithm>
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

  /// `cubic` holds p₀ to p₃. Powers of T are taken in units of a power of two near the size of T where ξ = 1,
  /// so that no coefficient overflows.
  explicit ClassicalSeries(const std::array<double, 4>& cubic)
      : unit_(power_of_two(binary_exponent(cubic[1] + std::cbrt(3 * cubic[0])))), cubic_(cubic) {
    cubic_[0] /= unit_ * unit_ * unit_;
    cubic_[1] /= unit_;
    cubic_[2] *= unit_;
    cubic_[3] *= unit_ * unit_ * unit_;
    sum_orders();
    measure_high_powers();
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

  /// How many powers of T⁻² to sum where T is at least `least`.
  [[nodiscard]] int low_length(double least) const { return length(unit_ / least, -1); }

  template <class P>
  struct Correction {
    P phase;      // arg(U + iV)
    P log_slope;  // its derivative with respect to ln T
  };

  template <class P>
  [[nodiscard]] PHASEROOTS_INLINE Correction<P> at(const P& t, int low_length) const {
    const P up = t * (1 / unit_);
    const P down = 1.0 / up;
    const Sums<P> high = horner(up * up, all_less(t, usual_reach) ? usual_high_length_ : high_length_, 1);
    const Sums<P> low = horner(down * down, low_length, -1);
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

  /// With two turning points, T is below this over the half of the roots that is nearer the first.
  static constexpr double usual_reach = 2.5;
  static constexpr int longest = 3 * most_orders / 2 + 1;

  /// The last power of `base`² on one side of 0 whose terms matter.
  [[nodiscard]] int length(double base, int side) const {
    constexpr double negligible = 1e-21;  // radians; far below the rounding of the first term
    constexpr int widest_gap = 3;  // The powers of one order lie at most this far beyond those of the last.
    int last = 0;
    double power = base * base;
    for (int j = 1; j <= std::min(longest, last + widest_gap); ++j, power *= base * base) {
      const double size =
          std::abs(sum_[0][slot(2 * j * side)]) + base * std::abs(sum_[1][slot((2 * j + 1) * side)]);
      if (size * power > negligible) last = j;
    }
    return last;
  }

  void measure_high_powers() {
    // Without p₂ and p₃ there are none.
    high_length_ = cubic_[2] == 0 && cubic_[3] == 0 ? 0 : longest;
    usual_high_length_ = high_length_ == 0 ? 0 : length(usual_reach / unit_, 1);
  }

  void sum_orders() {
    // Smaller coefficients cannot matter, and would soon be subnormal, which is slow.
    constexpr double negligible = 1e-150;
    alignas(64) std::array<Laurent, 2> term{};
    // Only p₀ and p₃ move a power by 3.
    const int low_reach = cubic_[0] == 0 ? 1 : 3;
    const int high_reach = cubic_[3] == 0 ? 1 : 3;
    term[0][slot(0)] = sum_[0][slot(0)] = 1;
    with_simd([&](auto isa) PHASEROOTS_INLINED {
      using P = PackOf<decltype(isa), 0>;
      for (int order = 1; order <= most_orders; ++order) {
        const int parity = order & 1;
        const double sign = (order & 2) != 0 ? -1 : 1;
        const int first = margin + (slot(-low_reach * order) - margin) / P::lanes * P::lanes;
        for (int at = first; at <= slot(high_reach * order); at += P::lanes) {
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
      sums.even_slope = mul_add(sums.even_slope, square, sums.even);
      sums.odd_slope = mul_add(sums.odd_slope, square, sums.odd);
      sums.even = mul_add(sums.even, square, sum_[0][slot(0) + j * side]);
      sums.odd = mul_add(sums.odd, square, sum_[1][slot(side) + j * side]);
    }
    // From derivatives in `square` to derivatives in ln T, where the odd sum has a factor T^side.
    const P stretch = square * (2.0 * side);
    sums.even_slope = sums.even_slope * stretch;
    sums.odd_slope = mul_add(sums.odd_slope, stretch, sums.odd * static_cast<double>(side));
    return sums;
  }

  double unit_ = 1;
  int high_length_ = 0;
  int usual_high_length_ = 0;
  std::array<double, 4> cubic_{};
  std::array<Laurent, 2> sum_{};  // U and V
};

}  // namespace phaseroots::detail::classical
