// Samples of the coefficients beside a finite end, and the noise that rounding leaves in them there.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

#include "phaseroots/detail/ode/coefficient.hpp"

namespace phaseroots::detail::ode {

/// How well a coefficient knows the distance s from an end: to (grain / s)^order, relative. The grain is the
/// spacing of doubles there, or more if terms cancel, as in 1 - exp(-t) at 0. In 1 - cos(t) the order is 2.
struct Blur {
  double grain = 0;
  int order = 1;
  /// How far rounding may have moved a pole from the end.
  double shift = 0;

  /// That of the doubles alone. An end with few bits, as 1 has, is taken to be exact.
  static Blur at(double end) {
    if (end == 0) return {};
    constexpr int few_bits = 16;
    const double leading = std::ldexp(end, few_bits - std::ilogb(end));
    return {ulp(end), 1, leading == std::nearbyint(leading) ? 0 : ulp(end)};
  }

  /// The relative noise of a sample that follows this power of s.
  [[nodiscard]] double noise(double s, double exponent) const {
    return 2 * epsilon + (std::abs(exponent) + 1) * (grain / s) * (order == 2 ? grain / s : 1) / 2;
  }
};

/// Distances from an end, and the coefficients there.
struct EndSamples {
  std::vector<double> distances;
  PerCoefficient<std::vector<double>> values;

  EndSamples() = default;

  /// `side` is -1 for a left end. The distances become those of the doubles that are sampled.
  EndSamples(const Coefficients& coefficients, double end, int side, std::vector<double> wanted)
      : distances(std::move(wanted)) {
    std::vector<double> points(distances.size());
    for (std::size_t i = 0; i < points.size(); ++i) {
      points[i] = end - side * distances[i];
      distances[i] = std::abs(points[i] - end);
    }
    for (std::size_t c = 0; c < coefficients.size(); ++c) values[c] = coefficients[c](points);
  }
};

/// The powers of two from `width` down to the grain, or else far below any scale that matters.
inline std::vector<double> halving_distances(const Blur& blur, double width) {
  constexpr double finest_near_zero = 0x1p-112;
  constexpr double finest_of_all = 1e-250;
  const double least = std::max(blur.grain == 0 ? finest_near_zero * width : blur.grain, finest_of_all);
  std::vector<double> distances;
  for (int k = std::ilogb(width); std::ldexp(1.0, k) >= least; --k) distances.push_back(std::ldexp(1.0, k));
  return distances;
}

}  // namespace phaseroots::detail::ode
