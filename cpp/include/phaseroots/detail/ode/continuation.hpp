// The segments that carry a solution from its last cell to an end of the interval.
#pragma once

#include <cmath>
#include <optional>

#include "phaseroots/detail/ode/end.hpp"
#include "phaseroots/detail/ode/problem.hpp"
#include "phaseroots/detail/solution/trajectory.hpp"

namespace phaseroots::detail::ode {

/// From the distance `radius` to a finite end, pointing at it.
inline Frame end_frame(const End& end, double radius, const DoubleDouble& log_scale) {
  const Panel panel = end.side > 0 ? Panel{-radius, 0} : Panel{0, radius};
  return {panel, end.side, constant_series(0), log_scale, end.place};
}

/// The segment from the last cell to an end that is not ordinary, unless y has underflowed there.
inline std::optional<PowerSegment> continuation(const End& end, const Trend& trend, const Series& terms,
                                                const DoubleDouble& log_scale) {
  if (end.kind == End::Kind::infinite) {
    if (std::abs(end.kept) >= farthest_point || (std::isinf(trend.power) && trend.power < 0)) return {};
    const Panel panel = end.side > 0 ? Panel{end.kept, farthest_point} : Panel{-farthest_point, end.kept};
    if (end.side * end.kept <= 0)
      throw ConvergenceError(
          "the solution overflows before t = 0 on its way to infinity; shift t, or end "
          "the interval sooner");
    return PowerSegment(Frame(panel, end.side, constant_series(0), log_scale), trend.power, terms);
  }
  if (std::isinf(trend.power) && trend.power > 0 && end.radius >= ulp(end.place)) return {};
  return PowerSegment(end_frame(end, end.radius, log_scale), trend.power, terms, end.normal);
}

}  // namespace phaseroots::detail::ode
