// Finds one eigenvalue by its index: Newton's method on the total Prüfer angle, inside a bracket that only
// counts of eigenvalues ever move. So no index is lost in a cluster, where the angle is a staircase.
#pragma once

#include <algorithm>
#include <cmath>
#include <utility>

#include "phaseroots/detail/eigen/shooting.hpp"

namespace phaseroots::detail::eigen {

/// Two levels with a wanted one between them.
struct LevelBracket {
  double lo;
  double hi;  // may be infinite
  double continuum;

  [[nodiscard]] bool holds(double lambda) const { return lo < lambda && lambda < hi; }

  /// A level inside. Eigenvalues spread over many orders of magnitude of their distance from the continuum,
  /// or from 0, so a wide bracket is halved in the logarithm. `unit` is a first step if no scale is known.
  [[nodiscard]] double middle(double unit) const {
    constexpr double wide_ratio = 16;
    constexpr double straddled_ratio = 0x1p-20;
    if (std::isinf(hi)) return lo < -unit ? 0 : lo + std::max(wide_ratio * std::abs(lo), unit);
    const double origin = std::isinf(continuum) ? 0 : continuum;
    const double below = lo - origin;
    const double above = hi - origin;
    const double larger = -below > above ? below : above;
    const double smaller = below > 0 || above < 0
                               ? std::min(std::abs(below), std::abs(above))
                               : std::max(std::min(-below, above), straddled_ratio * std::abs(larger));
    const double geometric = origin + std::copysign(std::sqrt(std::abs(larger)) * std::sqrt(smaller), larger);
    return std::abs(larger) > wide_ratio * smaller && holds(geometric) ? geometric : lo + (hi - lo) / 2;
  }
};

/// ∫ √(λ - V) dξ where λ > V, with V taken as linear in the Liouville variable ξ on each half of a slab, and
/// its derivative.
struct WkbPhase {
  double value = 0;
  double rate = 0;

  WkbPhase(const Medium& medium, double lambda) {
    for (const Slab& slab : medium.slabs) {
      add(lambda, slab.least_level, slab.median_level, slab.length / 2);
      add(lambda, slab.median_level, slab.greatest_level, slab.length / 2);
    }
  }

 private:
  void add(double lambda, double lower, double upper, double length) {
    if (lambda <= lower) return;
    const double most = std::sqrt(lambda - lower);
    const double least = std::sqrt(std::max(lambda - upper, 0.0));
    const double open = least > 0 ? length : length * (most * most / std::max(upper - lower, most * most));
    value += open * 2 / 3 * (most + least - most * least / (most + least));
    rate += open / (most + least);
  }
};

/// The level at which that phase has this value, to a small share of a turn.
inline double wkb_level(const Medium& medium, double phase) {
  constexpr int most_steps = 60;
  constexpr double close_enough = 1e-3;
  const Slab& lowest = medium.slabs[medium.lowest];
  double length = 0;
  for (const Slab& slab : medium.slabs) length += slab.length;
  const double unit = phase / length * (phase / length);
  LevelBracket bracket{lowest.least_level, medium.ceiling, medium.continuum};
  double lambda = lowest.greatest_level + unit;
  double last_miss = infinity;
  for (int step = 0; step < most_steps; ++step) {
    if (!bracket.holds(lambda)) lambda = bracket.middle(unit);
    const WkbPhase here(medium, lambda);
    const double miss = phase - here.value;
    if (std::abs(miss) <= close_enough + 4 * epsilon * phase)
      return bracket.holds(lambda + miss / here.rate) ? lambda + miss / here.rate : lambda;
    (miss > 0 ? bracket.lo : bracket.hi) = lambda;
    // Newton's method on the square of the phase, which is linear in λ for a flat V.
    lambda = std::abs(miss) < last_miss / 2
                 ? lambda + miss / here.rate * (phase + here.value) / (2 * here.value)
                 : infinity;
    last_miss = std::isinf(lambda) ? infinity : std::abs(miss);
  }
  return std::isfinite(lambda) ? lambda : bracket.middle(unit);
}

/// That phase at eigenvalue k: (k + 1) π, less π/4 for a turning point and π/2 for a free end.
inline double wkb_quantum(const Medium& medium, double k) {
  double turns = k + 1;
  for (const Boundary& boundary : medium.boundaries.both) {
    if (boundary.kind != Boundary::Kind::ordinary) {
      turns -= 0.25;
    } else if (boundary.value != 0) {
      turns -= 0.5;
    }
  }
  return wide_pi().hi * std::max(turns, 0.125);
}

/// At a low index WKB is far off, so Newton's first steps need only some digits. These cheaper trials prove
/// nothing, and give up unless all goes well.
inline double improved_guess(const Medium& medium, double k, double lambda, const LevelBracket& bracket,
                             const Poll& poll) {
  constexpr double lowest_good_index = 64;
  constexpr int most_steps = 3;
  // The square of a smaller miss is within the reach of one exact trial.
  constexpr double small_miss = 2e-5;
  // Most of the saving is in shorter tails.
  if (medium.boundaries[-1].kind != Boundary::Kind::barrier &&
      medium.boundaries[1].kind != Boundary::Kind::barrier)
    return lambda;
  ChainOptions rough;
  rough.depth = 11;
  rough.norm_tolerance = 1e-5;
  rough.tolerance = 1e-9;
  for (int step = 0; step < most_steps && k < lowest_good_index; ++step) {
    const Trial trial(medium, lambda, poll, rough);
    const double next = lambda - trial.angle.remainder / trial.rayleigh.norm;
    if (trial.angle.index != k || !trial.rayleigh.spread || !bracket.holds(next)) break;
    lambda = next;
    if (std::abs(trial.angle.remainder) < small_miss) break;
  }
  return lambda;
}

struct Eigenvalue {
  double value;
  double error;
};

inline Eigenvalue find_eigenvalue(const Medium& medium, Index index, const Poll& poll) {
  // At worst every third step halves the bracket, in the logarithm and then in the 53 bits.
  constexpr int most_steps = 600;
  constexpr int patience = 2;
  constexpr double trusted_steps = 1e6;
  // For a function that is spread, Newton's error is under this times step² · Θ', and the step times the
  // error of Θ'. At the edge of a band, the curvature grows with the number of cells.
  const double curvature = 256 + 4 * static_cast<double>(medium.slabs.size());
  const double slope_error = 4 * ChainOptions().norm_tolerance;

  const auto k = static_cast<double>(index);
  LevelBracket bracket{medium.bottom, medium.ceiling, medium.continuum};
  double lambda = wkb_level(medium, wkb_quantum(medium, k));
  if (!bracket.holds(lambda)) lambda = bracket.middle(std::abs(lambda) + DBL_MIN);
  lambda = improved_guess(medium, k, lambda, bracket, poll);
  double last_step = infinity;
  int stalls = 0;
  bool confirming = false;
  for (int iteration = 0; iteration < most_steps; ++iteration) {
    const Trial trial(medium, lambda, poll);
    const Rayleigh& at = trial.rayleigh;
    const double miss = trial.angle.past(k);
    (miss > 0 ? bracket.hi : bracket.lo) = lambda;
    const double to_nearest = -trial.angle.remainder / at.norm;
    const double size = std::abs(to_nearest);
    // Far from any eigenvalue the function may sit beside a pole, where its resolution means nothing.
    const double resolution =
        std::max(size <= trusted_steps * at.resolution ? at.resolution : 0, ulp(lambda));
    const double width = bracket.hi - bracket.lo;
    const bool nearest = trial.angle.index == k;
    // Midway between the two eigenvalues of a double well, Θ is as steep as at either, and a step as short.
    // So only a function that is spread can do without a count on the other side.
    const double left =
        at.spread ? std::min(size, size * (curvature * size * at.norm + slope_error) * 8) : size;
    const bool aligned = std::abs(miss) < 1 || size * trial.mean_rate > 0.25;
    const bool converged = nearest && aligned && left <= 2 * at.resolution;
    // A step from 0 itself keeps the digits of an eigenvalue that is under its own resolution.
    if (converged && std::abs(lambda + to_nearest) < at.resolution && bracket.holds(0)) {
      lambda = 0;
      continue;
    }
    if (converged && (at.spread || width <= 4 * resolution))
      return {std::clamp(lambda + to_nearest, bracket.lo, bracket.hi), at.error + (at.spread ? left : width)};
    if (width <= 2 * resolution) return {bracket.lo + width / 2, at.error + width};

    double step = nearest ? to_nearest : -miss / trial.mean_rate;
    // A whole cluster may lie at the nearest eigenvalue, so step just past that.
    if (!bracket.holds(lambda + step) && to_nearest * miss < 0) step = to_nearest;
    if (!nearest || converged || std::abs(step) < ulp(lambda)) step -= std::copysign(resolution, miss);
    if (converged && !std::exchange(confirming, true)) last_step = infinity;
    stalls = std::abs(step) < last_step / 2 ? 0 : stalls + 1;
    if (bracket.holds(lambda + step) && stalls < patience) {
      lambda += step;
      last_step = std::min(last_step, std::abs(step));
    } else {
      lambda = bracket.middle(at.resolution / epsilon);
      if (std::isinf(bracket.hi)) last_step = infinity;
      stalls = 0;
    }
    if (!std::isfinite(lambda))
      throw std::overflow_error("eigenvalue " + std::to_string(index) +
                                " is too large for a double; rescale w");
    poll();
  }
  throw ConvergenceError("the search for eigenvalue " + std::to_string(index) + " did not converge near " +
                         to_text(lambda));
}

}  // namespace phaseroots::detail::eigen
