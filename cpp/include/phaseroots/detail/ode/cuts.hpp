// Where to cut a panel on which Q is resolved, but which suits no solver yet. Cuts are ascending values of x.
#pragma once

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "phaseroots/detail/ode/problem.hpp"
#include "phaseroots/detail/panels/chebyshev_integral.hpp"
#include "phaseroots/detail/panels/collocation.hpp"
#include "phaseroots/detail/panels/riccati.hpp"

namespace phaseroots::detail::ode {

/// Where √|Q| stays below this, no part of a panel is likely to suit the fast solver.
inline constexpr double greatest_moderate_rate = 4 * least_fast_rate;

/// How many slow panels a panel with this Q throughout would need.
inline double slow_density(double coefficient) {
  return std::sqrt(std::abs(coefficient)) /
         (coefficient > 0 ? greatest_slow_frequency : greatest_slow_growth);
}

/// Q at the nodes and at both ends.
struct Profile {
  Values x;
  Values value;

  Profile(const Series& coefficient, const ChebyshevGrid& grid) : x(grid.order() + 2) {
    x[0] = -1;
    std::copy(grid.nodes().begin(), grid.nodes().end(), x.begin() + 1);
    x[grid.order() + 1] = 1;
    value = evaluate(coefficient, x);
  }
};

/// Cuts into parts that are each nearly as long as the slow solver allows.
inline std::vector<double> slow_cuts(const Profile& profile) {
  // Leaves room for Q to be larger between the nodes.
  constexpr double span = 2 * 0.98;
  std::vector<double> cuts;
  double start = -1;
  double densest = 0;
  for (Eigen::Index j = 1; j < profile.x.size(); ++j) {
    const double density = std::max(slow_density(profile.value[j - 1]), slow_density(profile.value[j]));
    densest = std::max(densest, density);
    while ((profile.x[j] - start) * densest > span) {
      start = std::max(start + span / densest, profile.x[j - 1]);
      cuts.push_back(start);
      densest = density;
    }
  }
  return cuts;
}

/// The zero of Q, or the bottom of its valley, next to the node at which |Q| is least.
inline double weakest_point(const Series& coefficient, const Profile& profile) {
  const Values& value = profile.value;
  const Eigen::Index j = std::min_element(value.begin(), value.end(),
                                          [](double a, double b) { return std::abs(a) < std::abs(b); }) -
                         value.begin();
  const Eigen::Index left = std::max<Eigen::Index>(j - 1, 0);
  const Eigen::Index right = std::min(j + 1, value.size() - 1);
  const bool crosses = (value[left] > 0) != (value[right] > 0);
  if (!crosses && (j == left || j == right)) return profile.x[j];
  const Series rising = (value[right] > 0 ? 1.0 : -1.0) * (crosses ? coefficient : derivative(coefficient));
  const Series slope = derivative(rising);
  return rising_root([&](double x) { return std::pair(evaluate(rising, x), evaluate(slope, x)); },
                     profile.x[left], profile.x[right], profile.x[j]);
}

/// Cuts that close in on that point geometrically, so that all but the innermost parts suit the fast solver.
inline std::vector<double> graded_cuts(const CoefficientPanel& normal, const Profile& profile) {
  // The widest ratio of distances from a simple zero of Q over which 24 points resolve √Q.
  constexpr double ratio = 2.5;
  // Nearer than this, Q is better sampled afresh.
  constexpr double least_distance = 1e-6;
  const double centre = weakest_point(normal.coefficient, profile);
  const double level = 2 * std::abs(evaluate(normal.coefficient, centre)) + normal.noise;
  std::vector<double> cuts;
  for (const int side : {-1, 1}) {
    double distance = std::abs(side - centre);
    while (distance > least_distance) {
      const double size = std::abs(evaluate(normal.coefficient, centre + side * distance));
      if (size <= level || std::sqrt(size) * distance <= 2 * greatest_moderate_rate) break;
      distance /= ratio;
      cuts.push_back(centre + side * distance);
    }
  }
  std::sort(cuts.begin(), cuts.end());
  return cuts;
}

}  // namespace phaseroots::detail::ode
