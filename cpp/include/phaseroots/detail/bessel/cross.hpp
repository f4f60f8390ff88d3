// The zeros of cross products of Bessel functions, as a function of their index.
//
// They are where Φ = Ψ(r x) - Ψ(x) is k π, for the ratio r and the Robin phase Ψ of the condition f = 0 or
// f' = 0. They are the frequencies of an annulus or a shell, so by Sturm's theorem each k >= 1 gives one.
// For f' = 0, Ψ falls until x² = λ, which is ν² or ν (ν + 1), and then rises. So if ν > 0, k = 0 gives one
// more, with x² < λ < (r x)².
#pragma once

#include <cmath>

#include "phaseroots/detail/bessel/robin_phase.hpp"

namespace phaseroots::detail::bessel {

/// ξ(r x) - ξ(x), which is within π of Φ, and its derivative with respect to ln x.
inline std::pair<double, double> leading_cross_phase(double order, double ratio, double x) {
  if (ratio * x <= order) return {0, 0};
  const double outer = leading_rate(order, ratio * x);
  if (x <= order) return {leading_phase(order, ratio * x), outer};
  const double inner = leading_rate(order, x);
  const double rate = (ratio - 1) * x * ((ratio + 1) * x / (outer + inner));
  return {rate - order * std::atan2(order * rate, order * order + outer * inner), rate};
}

class CrossRoots {
 public:
  CrossRoots(double nu, double ratio, bool derivative, bool spherical)
      : function_(nu, {BesselKind::J, derivative, spherical}),
        ratio_(ratio),
        turning_point_(std::sqrt(nu) * std::sqrt(spherical ? nu + 1 : nu)),
        first_turns_(derivative && nu > 0 ? 0 : 1),
        first_is_flat_(first_turns_ == 0 && nu * std::log(ratio) < largest_flat_growth),
        phase_(function_.order,
               derivative ? RobinCondition{1, -2 * function_.root_kind().shift} : RobinCondition{0, 1.0},
               lower_bound(first_is_flat_ ? 1 : first_turns_) / 2) {}

  /// The zeros with these indices, from 0.
  void sample(const Batch& index, int count, Batch& x) const {
    const bool flat = first_is_flat_ && index.hi[0] == 0;
    Batch turns{};
    for (int j = 0; j < count; ++j) turns.set(j, flat && j == 0 ? 1.0 : index[j] + first_turns_);
    invert_phase([&](const Batch& at, int size, PhaseSamples& out) { difference(at, size, out); }, turns,
                 count, [&](int j) { return bracket(turns.hi[j]); }, x);
    if (flat) x.set(0, flat_zero());
  }

 private:
  /// Where ν ln r is below this, the first mode of f' = 0 is nearly constant. Φ is then a small difference of
  /// phases that hardly move, and cannot place it.
  static constexpr double largest_flat_growth = 0.5;

  /// For k >= 1, r x is at least the first zero of J or of J₁.
  [[nodiscard]] double lower_bound(double turns) const {
    return (turns == 0 ? turning_point_ : std::max(function_.order.hi, 1.0)) / ratio_;
  }

  /// The leading difference is convex below x = μ and concave above, so Newton's method converges from there.
  /// It is less than (r - 1) x, which gives a nearer start below a high zero. The upper bound holds the
  /// equation's coefficient at its least, in Liouville's form.
  [[nodiscard]] BoundedGuess bracket(double turns) const {
    const double pi = wide_pi().hi;
    const double order = function_.order.hi;
    const double phase = pi * std::max(turns, 0.25);
    double guess = estimate_root(std::max({order, 1 / ratio_, phase / (ratio_ - 1)}), [&](double x) {
      const auto [value, rate] = leading_cross_phase(order, ratio_, x);
      return std::pair(value - phase, rate);
    });
    if (turns == 0)
      return {lower_bound(0), std::min(guess, turning_point_ / std::sqrt(ratio_)), turning_point_};
    if (guess > 2 * order + 1) {
      // Far out Ψ gains c / x over ξ (DLMF 10.18.18, 10.18.21). With that term, one Newton step is enough.
      const double c = function_.derivative ? 0.375 + 2 * function_.root_kind().shift : -0.125;
      guess += c / (ratio_ * guess);
    }
    return {lower_bound(turns), guess, 2 * std::hypot((turns + 1) * pi / (ratio_ - 1), order)};
  }

  /// Φ and its rate.
  void difference(const Batch& x, int count, PhaseSamples& out) const {
    Batch outer;
    batch_affine(x, ratio_, 0.0, count, outer);
    outer.pad(count);
    PhaseSamples inner;
    phase_.sample(x, count, inner);
    phase_.sample(outer, count, out);
    for (int j = 0; j < count; ++j) {
      out.angle.set(j, out.angle[j] - inner.angle[j]);
      out.rate[j] -= inner.rate[j];
    }
  }

  /// The flux at the outer wall of the solution that has none at the inner one, where x² / 4 = u. The Taylor
  /// steps keep it apart from the value, so it is accurate however small it is.
  [[nodiscard]] double outer_flux(const DoubleDouble& u) const {
    TaylorMarch march(ClassicalEquation::bessel(function_.order), function_.root_kind(), u, {1.0, 0.0});
    march.extend_to(u * two_product(ratio_, ratio_));
    TaylorMarch::States solution;
    march.carry_forward(solution);
    return solution.back().flux.hi;
  }

  /// The secant method on that flux, which is nearly linear in u, from Rayleigh's quotient for a constant.
  [[nodiscard]] DoubleDouble flat_zero() const {
    constexpr int most_iterations = 30;     // It takes 7 at most.
    constexpr double first_step = 0x1p-24;  // relative, as is the last
    constexpr double last_step = 0x1p-50;
    const double r = ratio_;
    const double quotient = function_.spherical ? 3 / (r * r + r + 1) : 2 * std::log(r) / ((r - 1) * (r + 1));
    DoubleDouble u = turning_point_ * turning_point_ * quotient / 4;
    double flux = outer_flux(u);
    double step = -first_step * u.hi;
    for (int iteration = 0; iteration < most_iterations; ++iteration) {
      u = u + step;
      if (std::abs(step) < last_step * u.hi) return scaled(sqrt(u), 2.0);
      const double next = outer_flux(u);
      step *= next / (flux - next);
      flux = next;
    }
    throw ConvergenceError("the secant method did not find the first zero of the cross product");
  }

  Cylinder function_;
  double ratio_;
  double turning_point_;  // √λ
  double first_turns_;    // k at the first zero
  bool first_is_flat_;
  RobinPhase phase_;
};

}  // namespace phaseroots::detail::bessel
