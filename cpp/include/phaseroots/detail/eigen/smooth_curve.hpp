// The eigenvalues of a range of indices as one smooth function of the index, where the links allow it.
//
// If one nonoscillatory phase spans all of the region where the solutions oscillate, the total Prüfer angle
// in that phase's scaling has no ripples, and Θ(λ) = (k + 1) π defines λ for every real k. A reflection of
// size R anywhere adds a ripple of size R, too fast for any samples to show. So each sample measures the
// reflections themselves.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

#include "phaseroots/detail/eigen/search.hpp"

namespace phaseroots::detail::eigen {

/// The size of the reflections between the first and the last wave of a chain, or infinity if it has no wave,
/// or something that can hide a resonance: a second well, or a long row of slow links.
inline double total_reflection(const Chain& chain) {
  // What such a row does to a wave varies slowly enough with λ for the samples of an octave to see it.
  constexpr double longest_slow_phase = 150;
  // Measuring a reflection costs this much rounding.
  constexpr double measuring_error = 32 * epsilon;
  const Link* wave = nullptr;
  std::array<Cauchy, 2> basis{};
  double total = 0;
  double slow_phase = 0;
  int regions = 0;
  bool open = false;
  for (const Link& link : chain.links()) {
    if (!std::exchange(open, link.greatest_excess > 0) && open) ++regions;
    if (link.kind == Link::Kind::slow) {
      if (open) slow_phase += link.phase;
      if (slow_phase > longest_slow_phase) return infinity;
      for (Cauchy& at : basis) {
        const Cauchy change = link.matrix(at, 1);
        at = {at.value + change.value, at.flux + change.flux};
      }
    } else if (link.kind == Link::Kind::wave) {
      if (wave != nullptr) {
        // Without a reflection, the way from one wave's scaling to the next one's is a rotation.
        const Cauchy first = link.scales[-1].scaled(basis[0]);
        const Cauchy second = link.scales[-1].scaled(basis[1]);
        total +=
            std::max(std::hypot(first.value - second.flux, first.flux + second.value) - measuring_error, 0.0);
      }
      wave = &link;
      basis = {link.scales[1].unscaled({1, 0}), link.scales[1].unscaled({0, 1})};
      slow_phase = 0;
    }
  }
  return wave != nullptr && regions == 1 ? total : infinity;
}

/// Θ at one λ, in the scaling of the longest wave.
struct SmoothTrial {
  TotalAngle angle{};
  /// ∫ w y², and by how much of itself that can differ from dΘ/dλ, since the scaling changes with λ too.
  double rate = 0;
  double ripple = 1;
  double resolution = 0;
  bool smooth = false;

  SmoothTrial(const Medium& medium, double lambda, const Poll& poll) {
    // A reflection may move an eigenvalue by this many roundings.
    constexpr double allowed_roundings = 2;
    // The part of ∫ w y² that oscillates with λ is under that of this many radians of the wave.
    constexpr double ripple_radians = 8;
    if (!(medium.bottom < lambda && lambda < medium.ceiling)) return;
    const Chain chain(medium, lambda, poll);
    const double reflection = total_reflection(chain);
    if (!(reflection < 1)) return;
    const std::vector<Link>& links = chain.links();
    const auto longest = std::max_element(links.begin(), links.end(),
                                          [](const Link& a, const Link& b) { return a.turns < b.turns; });
    if (longest->kind != Link::Kind::wave) return;
    const Shots shots(chain, poll);
    const auto joint = static_cast<std::size_t>(longest - links.begin());
    const Rayleigh at = shots.rayleigh(joint);
    angle = shots.angle(joint);
    rate = at.norm;
    ripple = std::min(ripple_radians / longest->phase + 4 * ChainOptions().norm_tolerance, 1.0);
    resolution = at.resolution;
    smooth = reflection <= allowed_roundings * resolution * rate;
  }
};

class SmoothCurve {
 public:
  /// The curve from one index to another, if it is smooth.
  static std::optional<SmoothCurve> fit(const Medium& medium, Index first, Index last, const Poll& poll) {
    SmoothCurve curve(Panel{static_cast<double>(first), static_cast<double>(last)});
    if (curve.interpolate(medium, poll) && curve.holds_at_edges(medium, poll)) return curve;
    return {};
  }

  DoubleDouble operator()(const DoubleDouble& k) const {
    const DoubleDouble x = (k - indices_.lo) * inverse_half_ - 1.0;
    return (evaluate(series_, x) + level_) * growth(k);
  }

  /// The size of the terms whose rounding limits these eigenvalues.
  [[nodiscard]] double scale() const { return least_resolution_ / epsilon; }

 private:
  /// The samples scatter by about one rounding, and the curve may miss a check by a few.
  static constexpr double noise_roundings = 0.75;
  static constexpr double check_roundings = 6;
  /// A turning point may pass this many ends of slabs along one curve.
  static constexpr std::size_t most_edges = 12;
  /// The ratio of the successive distances from such a level at which the curve is checked.
  static constexpr double check_ratio = 16;

  explicit SmoothCurve(const Panel& indices)
      : indices_(indices), inverse_half_(DoubleDouble(2.0) / indices.width()) {}

  /// A whole power of the index, by which the samples are divided so that their errors are all alike.
  [[nodiscard]] DoubleDouble growth(const DoubleDouble& k) const {
    const DoubleDouble base = (k + 1.0) * (1 / indices_.middle());
    DoubleDouble power = 1.0;
    for (int i = 0; i < std::abs(power_); ++i) power = power * base;
    return power_ < 0 ? 1.0 / power : power;
  }

  /// λ at a real index, by the secant method from a guess.
  static std::optional<DoubleDouble> solve(const Medium& medium, const DoubleDouble& k, double lambda,
                                           double& resolution, const Poll& poll) {
    constexpr int most_steps = 16;
    // The slope between two samples that are nearer than this many roundings is mostly noise.
    constexpr double least_secant = 1e6;
    double last_step = 0;
    double last_miss = 0;
    double slope = 0;
    for (int iteration = 0; iteration < most_steps; ++iteration) {
      const SmoothTrial trial(medium, lambda, poll);
      if (!trial.smooth) return {};
      const double miss = trial.angle.past(k);
      resolution = trial.resolution;
      if (iteration == 0) slope = trial.rate;
      if (std::abs(last_step) > least_secant * resolution) slope = (miss - last_miss) / last_step;
      const double step = -miss / slope;
      // A secant's error is its step times the one before, over the range of λ in which Θ doubles.
      const double slope_error = iteration == 0 ? trial.ripple + std::abs(step) * slope / k.hi
                                                : std::abs(last_step) * slope / k.hi + 4 / least_secant;
      if (std::abs(step) * slope_error <= resolution / 8 || std::abs(step) <= 4 * resolution)
        return two_sum(lambda, step);
      last_step = (lambda + step) - lambda;
      last_miss = miss;
      lambda += last_step;
    }
    return {};
  }

  bool interpolate(const Medium& medium, const Poll& poll) {
    constexpr double greatest_power = 4;
    std::array<DoubleDouble, slab_order> indices;
    std::array<DoubleDouble, slab_order> levels;
    Values resolutions(slab_order);
    // The error of the WKB phase varies slowly, so it is extrapolated from the two samples before.
    double offset = 0;
    double drift = 0;
    for (int j = 0; j < slab_order; ++j) {
      poll();
      indices[j] = indices_.point(slab_grid().nodes()[j]);
      const double advance = j == 0 ? 0 : (indices[j] - indices[j - 1]).hi;
      const double phase = wkb_quantum(medium, indices[j].hi);
      const double guess = wkb_level(medium, phase + offset + drift * advance);
      const std::optional<DoubleDouble> level = solve(medium, indices[j], guess, resolutions[j], poll);
      if (!level) return false;
      levels[j] = *level;
      const double before = std::exchange(offset, WkbPhase(medium, level->hi).value - phase);
      if (j > 0) drift = (offset - before) / advance;
    }
    const double power =
        std::log(levels.back().hi / levels[0].hi) / std::log(indices.back().hi / indices[0].hi);
    if (std::abs(power) <= greatest_power) power_ = static_cast<int>(std::lround(power));
    least_resolution_ = resolutions.minCoeff();
    level_ = levels[slab_order / 2] / growth(indices[slab_order / 2]);
    Values rest(slab_order);
    for (int j = 0; j < slab_order; ++j) {
      const DoubleDouble factor = growth(indices[j]);
      rest[j] = (levels[j] / factor - level_).hi;
      resolutions[j] /= factor.hi;
    }
    const double noise = noise_roundings * resolutions.sum() / slab_order;
    series_ = slab_grid().series(rest);
    if (tail(series_) > 2 * noise) return false;
    series_ = chopped(series_, noise / 2);
    return true;
  }

  /// A flaw of V that is too weak to reflect a wave still shows while the turning point passes it, which may
  /// be between two samples. So the curve is checked at its ends, and above each level where a slab ends.
  [[nodiscard]] bool holds_at_edges(const Medium& medium, const Poll& poll) const {
    const double lowest = (*this)(indices_.lo).hi;
    const double highest = (*this)(indices_.hi).hi;
    const double spacing = (highest - lowest) / indices_.width();
    std::vector<double> edges;
    for (const Slab& slab : medium.slabs) {
      for (const double level : slab.level.both) {
        const auto same = [&](double edge) { return std::abs(edge - level) <= spacing; };
        if (lowest < level && level < highest && std::none_of(edges.begin(), edges.end(), same))
          edges.push_back(level);
      }
      if (edges.size() > most_edges) return false;
    }
    const auto holds = [&](double lambda) {
      poll();
      const SmoothTrial trial(medium, lambda, poll);
      const DoubleDouble k = two_sum(trial.angle.index, trial.angle.remainder / wide_pi().hi);
      return trial.smooth && std::abs(((*this)(k)-lambda).hi) <= check_roundings * trial.resolution;
    };
    for (const double edge : edges) {
      const int checks =
          static_cast<int>(std::ceil(std::log((highest - edge) / spacing) / std::log(check_ratio)));
      for (int j = 0; j < checks; ++j) {
        if (!holds(edge + spacing * std::pow(check_ratio, j))) return false;
      }
    }
    return holds(lowest) && holds(highest);
  }

  Panel indices_;
  DoubleDouble inverse_half_;
  int power_ = 0;
  DoubleDouble level_;  // λ / growth = level + series
  Series series_ = constant_series(0);
  double least_resolution_ = 0;
};

}  // namespace phaseroots::detail::eigen
