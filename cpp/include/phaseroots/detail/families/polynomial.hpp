// A Jacobi or Laguerre polynomial, and the steps towards a root that its differential equation gives.
#pragma once

#include <array>
#include <cmath>

#include "phaseroots/detail/errors.hpp"
#include "phaseroots/detail/math/elementary.hpp"

namespace phaseroots::detail::families {

using namespace math;

/// The polynomial p that is orthogonal for u^α (1 - u)^β on [0, 1] if `bounded`, and otherwise for u^α e^-u.
/// It solves σ p'' + τ p' + λ p = 0, with σ = u (1 - u) or u, and τ = α + 1 - decay · u (DLMF table 18.8.1).
struct Polynomial {
  double degree;
  bool bounded;
  DoubleDouble lower;  // α + 1, which keeps its digits as α nears -1
  DoubleDouble upper;  // β + 1

  [[nodiscard]] double curvature() const { return bounded ? 1 : 0; }  // σ = u (1 - curvature · u)
  [[nodiscard]] double decay() const { return bounded ? lower.hi + upper.hi : 1; }
  [[nodiscard]] double eigenvalue() const { return degree * (bounded ? degree - 1 + decay() : 1); }

  /// The same polynomial in 1 - u.
  [[nodiscard]] Polynomial mirrored() const { return {degree, bounded, upper, lower}; }

  /// (Σ u_k⁻²)^(-1/2) over the roots, from p's first three terms. For α < 0 it is within 2% of the least.
  [[nodiscard]] double least_root_bound() const {
    const double harmonic = lower.hi / eigenvalue();  // 1 / Σ u_k⁻¹
    const double twice_ratio = (degree - 1) * (bounded ? degree + decay() : 1) / (lower.hi + 1);
    return harmonic / std::sqrt(1 - twice_ratio * harmonic);
  }

  [[noreturn]] void fail() const {
    throw ConvergenceError("Halley's method missed a root of degree " + to_text(degree) +
                           " with the exponents " + to_text(lower.hi - 1) + " and " + to_text(upper.hi - 1));
  }
};

/// The pack first, first + 1, ...
template <class P>
PHASEROOTS_INLINE P counting(int first) {
  std::array<double, P::lanes> lanes{};
  for (int j = 0; j < P::lanes; ++j) lanes[j] = j;
  return P::load(lanes.data()) + static_cast<double>(first);
}

/// The polynomial about a point u near a root, in ε = (x - u) / σ(u) and in units of σ p'(u). It is
/// Σ r_m ε^m / m!, where r_0 = p / (σ p'), r_1 = 1, and the m-th derivative of the equation gives
///
///   r_(m+2) = -(τ + m σ') r_(m+1) - (λ + m τ' + m (m - 1) σ'' / 2) σ r_m.
template <class P>
class LocalSeries {
 public:
  /// Distances are in radians of the oscillation. Halley's step from within the first of these ends within
  /// the second, from where `root` is right to 2^-62.
  static constexpr double halley_reach = 0x1p-4;
  static constexpr double series_reach = 0x1p-11;

  PHASEROOTS_INLINE LocalSeries(const Polynomial& p, const P& u, const P& ratio)
      : p_(p),
        u_(u),
        ratio_(ratio),
        sigma_(u * mul_add(u, -p.curvature(), 1.0)),
        drift_(mul_add(u, -p.decay(), p.lower.hi)),
        bend_(-mul_add(sigma_ * p.eigenvalue(), ratio, drift_)),
        step_(ratio / mul_add(ratio * 0.5, bend_, -1.0)) {}

  [[nodiscard]] PHASEROOTS_INLINE bool within(double radians) const {
    const P squared_rate = mul_add(drift_, drift_, mul_add(sigma_, p_.eigenvalue(), 1.0));
    return all_less(ratio_ * ratio_ * squared_rate, radians * radians);
  }

  [[nodiscard]] PHASEROOTS_INLINE P halley_root() const { return mul_add(step_, sigma_, u_); }

  struct Root {
    Wide<P> position;
    P growth;  // p' there is p'(u) (1 + growth)
  };

  /// One step of Newton's method on the series, from Halley's root.
  [[nodiscard]] PHASEROOTS_INLINE Root root() const {
    constexpr int terms = 6;
    const P widening = mul_add(u_, -2 * p_.curvature(), 1.0);  // σ'
    P before(1.0);
    P last = bend_;
    P power = step_;  // ε^m / m!
    P value(0.0);
    P growth(0.0);
    P bend = bend_;
    PHASEROOTS_UNROLL
    for (int m = 1; m < terms; ++m) {
      const double level = p_.eigenvalue() - m * (p_.decay() + (m - 1) * p_.curvature());
      const P next = -mul_add(mul_add(widening, m, drift_), last, sigma_ * level * before);
      growth = mul_add(last, power, growth);
      bend = mul_add(next, power, bend);
      power = power * (step_ * (1.0 / (m + 1)));
      value = mul_add(last, power, value);
      before = last;
      last = next;
    }
    const P rest = ((ratio_ + step_) + value) * mul_add(growth, 1.0 - growth, -1.0);
    return {ordered_sum(u_, product(step_ + rest, sigma_)), mul_add(bend, rest, growth)};
  }

 private:
  const Polynomial& p_;
  P u_;
  P ratio_;  // r_0
  P sigma_;
  P drift_;  // τ
  P bend_;   // r_2
  P step_;   // Halley's ε
};

/// Halley's method in double precision, to within `series_reach`. ratio(u) is p / (σ p').
template <class P, class Ratio>
PHASEROOTS_INLINE P approach_roots(const Polynomial& p, P u, const Ratio& ratio) {
  constexpr int most_passes = 12;  // One or two get there.
  for (int pass = 0; pass < most_passes; ++pass) {
    const LocalSeries<P> local(p, u, ratio(u));
    u = local.halley_root();
    if (local.within(LocalSeries<P>::halley_reach)) break;
  }
  return u;
}

}  // namespace phaseroots::detail::families
