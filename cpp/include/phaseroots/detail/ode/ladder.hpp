// The points at which a coefficient is scanned towards infinity.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "phaseroots/detail/panels/piecewise.hpp"

namespace phaseroots::detail::ode {

/// The ratio of neighbouring distances. A feature 1/20 as wide as the distance of its middle holds a point.
inline constexpr double ladder_ratio = 1 + 1.0 / 21;

/// Points on one side of `from`, in order of distance, up to the distance `farthest`, which is the last. They
/// start where doubles are that fine, and no nearer than 1e-100.
inline std::vector<double> ladder_points(double from, int direction, double farthest) {
  constexpr double least_ulps = 64;
  constexpr double least_distance = 1e-100;
  std::vector<double> points;
  double distance = std::max(least_ulps * panels::ulp(from), least_distance);
  while (distance * std::sqrt(ladder_ratio) < farthest) {
    points.push_back(from + direction * distance);
    distance *= ladder_ratio;
  }
  points.push_back(from + direction * farthest);
  return points;
}

/// The ladders from a finite end and from 0, as far as they lie between that end and `edge`, ascending.
inline std::vector<double> ladders_between(double end, double edge) {
  const int outward = edge > end ? 1 : -1;
  std::vector<double> points = ladder_points(end, outward, std::abs(edge - end));
  if (outward < 0) std::reverse(points.begin(), points.end());
  // Beyond an end on the same side of 0, the ladder from that end is the finer one.
  if (outward * end >= 0) return points;
  const auto merge = [&](double farthest) {
    std::vector<double> more = ladder_points(0, farthest > 0 ? 1 : -1, std::abs(farthest));
    if (farthest < 0) std::reverse(more.begin(), more.end());
    const auto middle = points.insert(points.end(), more.begin(), more.end());
    std::inplace_merge(points.begin(), middle, points.end());
  };
  merge(end);
  if (outward * edge > 0) merge(edge);
  return points;
}

}  // namespace phaseroots::detail::ode
