// How many slow links a part of a slab needs for their error to be under rounding.
//
// Collocation at 12 points errs like Gauss quadrature of y², so in proportion to the coefficient of x²⁴ in
// y². For y² = cos(b x) that is b²⁴ / 24!, which is small enough at b = 3.7. A varying potential makes y²
// vary faster than its phase shows: exp(-x²) has the phase 2, and the coefficient of cos(4.9 x).
//
// By Cauchy's estimate, the coefficient on a link that is 1/n of its slab is at most exp(g(t)) / (n t)²⁴,
// where y² grows by exp(g(t)) over a distance t in the complex plane. For the cosine g = b t, and the least
// of exp(g / 24) / t is e b / 24. So that least value defines a b for any g, the slab's bandwidth.
#pragma once

#include <algorithm>
#include <cmath>

#include "phaseroots/detail/eigen/slab.hpp"

namespace phaseroots::detail::eigen {

inline constexpr int stages = 12;

/// The most radians or e-foldings on a slow link. Being under π, it leaves room for only one root.
inline constexpr double greatest_slow_phase = 3;

/// The b of the variation of a slab's coefficients, with g = 2 ∫ √D for a bound D on that of h² r (λ w - q).
inline double slab_bandwidth(const Slab& slab) {
  constexpr double step_ratio = 1.4;
  constexpr int most_steps = 40;
  if (slab.uniform()) return 0;
  const Series excess = add(Series(slab.q), -slab.q[0] / slab.w[0], Series(slab.w));
  const double square = slab.panel.half() * slab.panel.half();
  const auto rate = [&](double t) {
    // T_k changes by about (ρ^k - 1) / 2 on the ellipse ρ = 1 + 2t.
    const auto change = [&](const auto& series) {
      double sum = 0;
      double power = 0;
      for (int k = 1; k < series.size(); ++k) {
        power += 2 * t * (1 + power);
        sum += std::abs(series[k]) * power;
      }
      return sum / 2;
    };
    const double of_r = change(slab.r) / slab.r[0];
    const double of_w = change(slab.w) / slab.w[0];
    // The changes of r and w act on λ - V, which is taken at its largest for a single link.
    return std::sqrt(square * slab.r[0] * (1 + of_r) * change(excess) +
                     greatest_slow_phase * greatest_slow_phase / 4 * (of_r + of_w + of_r * of_w));
  };
  // Up to here D is about linear, and g at most about 2.
  double t = std::min(1.0, std::cbrt(1 / (rate(1) * rate(1))));
  double before = rate(t);
  double growth = 4 * t * before / 3;
  double least = std::exp(growth / (2 * stages)) / t;
  for (int step = 0; step < most_steps; ++step) {
    const double after = rate(t * step_ratio);
    growth += (step_ratio - 1) * t * 2 * std::sqrt(before) * std::sqrt(after);
    t *= step_ratio;
    before = after;
    const double value = std::exp(growth / (2 * stages)) / t;
    if (!(value < least)) break;
    least = value;
  }
  return least * (2 * stages) / std::exp(1.0);
}

/// For a part that has this phase and is this share of its slab. The two bandwidths add about as squares.
inline double slow_link_count(const Slab& slab, double phase, double share) {
  constexpr double greatest_bandwidth = 3.7;
  // The slab's b is that of its steepest place. Where V is flatter, the part's phase bounds its variation.
  constexpr double least_cap = 8;
  const double own = std::min(slab.bandwidth * share, least_cap + 2 * phase);
  return std::max({1.0, std::ceil(phase / greatest_slow_phase),
                   std::ceil(std::sqrt(phase * phase + own * own) / greatest_bandwidth)});
}

}  // namespace phaseroots::detail::eigen
