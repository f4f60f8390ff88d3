// The zeros of x f' + h f, where f is J or j, as a function of their index.
//
// For j the condition is that on J of order μ = ν + ½, with h - ½. The quotient x J' / J falls from μ at 0 to
// -∞ at the first zero of J, and from ∞ to -∞ between any two. So there is one zero between any two of J, the
// one after the kth being where the Robin phase is k π; and there is one before the first if ν + h > 0.
#pragma once

#include <cmath>

#include "phaseroots/detail/bessel/robin_phase.hpp"

namespace phaseroots::detail::bessel {

/// F = x J_μ / (2 J_(μ+1)) and its derivative with respect to u = x² / 4, from the continued fraction
/// F = μ + 1 - u / (μ + 2 - u / ...) (DLMF 10.10.1). Riccati's equation for F makes the derivative
/// F / F₁ - 1, where F₁ is the fraction from μ + 2 on.
inline std::pair<DoubleDouble, double> bessel_quotient(const DoubleDouble& order, const DoubleDouble& u) {
  constexpr double negligible = 1e-33;
  // Past the turning point, each level m damps the error of the cut by (x / (m + √(m² - x²)))².
  const double x = 2 * std::sqrt(u.hi);
  double levels = 2;
  for (double error = 1; error > negligible; ++levels) {
    const double level = order.hi + levels;
    const double damping = level > x ? x / (level + leading_rate(level, x)) : 1;
    error *= damping * damping;
  }
  DoubleDouble tail = order + levels;
  while (--levels >= 2) tail = order + levels - u / tail;
  const DoubleDouble fraction = order + 1.0 - u / tail;
  return {fraction, (fraction / tail - 1.0).hi};
}

/// The zero before the first of J, where x J_(μ+1) / J_μ = ν + h = `excess` (DLMF 10.6.2). Nothing cancels in
/// that form, however near 0 or deep in the barrier the zero is. Newton's method solves 2 v = F(excess · v).
/// It starts from the root that F₁ = F would give, which is too low, but not as far as the pole.
inline DoubleDouble first_dini_zero(const DoubleDouble& order, const DoubleDouble& excess) {
  constexpr int most_iterations = 30;  // It takes 7 at most.
  // The value there changes by up to 10^9 times the error of the zero, and this step leaves 1e-27.
  constexpr double last_step = 0x1p-56;
  constexpr double lift = 0x1p100;  // makes any excess normal
  DoubleDouble v = scaled(order + 1.0 - scaled(excess, 0.5), 0.5);
  for (int iteration = 0; iteration < most_iterations; ++iteration) {
    const auto [fraction, slope] = bessel_quotient(order, excess * v);
    const double step = (fraction - scaled(v, 2.0)).hi / (2 - excess.hi * slope);
    v = v + step;
    if (std::abs(step) < last_step * v.hi) return scaled(sqrt(scaled(excess, lift * lift) * v), 2 / lift);
  }
  throw ConvergenceError("Newton's method did not find the first zero of Dini's condition");
}

class DiniRoots {
 public:
  DiniRoots(double nu, double h, bool spherical)
      : spherical_(spherical),
        order_(two_sum(nu, spherical ? 0.5 : 0.0)),
        h_(two_sum(h, spherical ? -0.5 : 0.0)),
        excess_(two_sum(nu, h)),
        scale_(std::abs(h_.hi) > 1 ? std::ldexp(1.0, -std::ilogb(h_.hi)) : 1),
        least_x_(std::max(order_.hi, 1.0)),
        phase_(order_, {scale_, scaled(h_, scale_)}, least_x_ / 2) {}

  /// Ψ / π at the first zero.
  [[nodiscard]] double first_turns() const { return excess_.hi > 0 ? 0 : 1; }

  /// Whether the first zero needs `low_zero`. Otherwise it lies above both μ and 1, where Ψ rises briskly.
  [[nodiscard]] bool has_low_zero() const { return excess_.hi > 0 && h_.hi < 1; }
  [[nodiscard]] DoubleDouble low_zero() const { return first_dini_zero(order_, excess_); }

  /// The zeros with these indices, from 0. A low zero's place is taken by the next one.
  void sample(const Batch& index, int count, Batch& x) const {
    Batch turns{};
    for (int j = 0; j < count; ++j)
      turns.set(j, has_low_zero() && index.hi[j] == 0 ? 1.0 : index[j] + first_turns());
    const double pi = wide_pi().hi;
    const auto bracket = [&](int j) {
      // With one term of each series, Ψ = ξ - π/4 - arg(s - h / 8s + i (h - 3/8)). Far out, that leaves
      // Newton's method one step.
      const double phase = pi * (turns.hi[j] + 0.25);
      const double neumann = where_phase_is(order_.hi, phase);
      const double rate = leading_rate(order_.hi, neumann);
      const double guess = neumann + neumann * std::atan2(h_.hi - 0.375, rate - h_.hi / (8 * rate)) / rate;
      return BoundedGuess{least_x_, guess, 2 * (order_.hi + phase + pi)};
    };
    invert_phase([&](const Batch& at, int size, PhaseSamples& out) { phase_.sample(at, size, out); }, turns,
                 count, bracket, x);
  }

  /// The sizes of f at such zeros, over `scale()`.
  void sizes(const Batch& x, int count, Batch& out) const {
    PhaseSamples samples;
    phase_.sample(x, count, samples);
    const DoubleDouble constant = sqrt(scaled(wide_pi(), 0.5));
    for (int j = 0; j < count; ++j)
      out.set(j, 1.0 / (samples.modulus[j] * (spherical_ ? sqrt(x[j]) : constant)));
    out.pad(count);
  }

  [[nodiscard]] double scale() const { return scale_; }

 private:
  bool spherical_;
  DoubleDouble order_;
  DoubleDouble h_;       // in the condition on J
  DoubleDouble excess_;  // ν + h
  double scale_;         // of the condition, so that the square of a huge h does not overflow
  double least_x_;
  RobinPhase phase_;
};

}  // namespace phaseroots::detail::bessel
