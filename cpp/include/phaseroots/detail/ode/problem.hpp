// The statement of an initial value problem for y'' + p y' + q y = 0, and its limits.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "phaseroots/detail/config.hpp"
#include "phaseroots/detail/errors.hpp"
#include "phaseroots/detail/panels/phase_panel.hpp"
#include "phaseroots/detail/solution/state.hpp"
#include "phaseroots/ode/options.hpp"

namespace phaseroots::detail::ode {

using namespace solution;

/// Within these, no product of a width and a coefficient leaves the range of a double unnoticed.
inline constexpr double greatest_end = 1e100;
inline constexpr double least_width = 1e-100;
/// Below the first, a tolerance is under the rounding of q. Above the second, roots could be miscounted.
inline constexpr double least_tolerance = 1e-16;
inline constexpr double greatest_tolerance = 1e-3;
/// Panels of this many points in all take about 600 MB and some seconds.
inline constexpr std::size_t most_points = std::size_t{24} * 400'000;
inline constexpr std::size_t most_breakpoints = 100'000;

/// Near rounding, or the paper's value for its method. At a low order it is what about a thousand panels
/// reach.
inline double default_tolerance(const SolveOptions& options) {
  const bool windowed = options.method == Method::windowed;
  const double first_tested = windowed ? std::ceil(options.order / 2.0) : options.order - 2.0;
  return std::max(windowed ? 1e-13 : 1e-15, std::pow(1e-3, first_tested));
}

/// A checked problem.
struct Problem {
  Equation equation;
  Panel whole;
  double t0;
  double y0;
  double dy0;
  std::vector<double> breakpoints;  // ascending, with the ends and t0
  Method method;
  Resolution resolution;

  Problem(Equation coefficients, const Interval& interval, double value, double slope,
          const SolveOptions& options)
      : equation(std::move(coefficients)),
        whole{interval.lo, interval.hi},
        t0(options.t0.value_or(interval.lo)),
        y0(value),
        dy0(slope),
        breakpoints(options.breakpoints),
        method(options.method),
        resolution{options.order, options.tol.value_or(default_tolerance(options))} {
    check(interval);
    breakpoints.insert(breakpoints.end(), {whole.lo, t0, whole.hi});
    std::sort(breakpoints.begin(), breakpoints.end());
    breakpoints.erase(std::unique(breakpoints.begin(), breakpoints.end()), breakpoints.end());
  }

 private:
  void check(const Interval& interval) const {
    if (!(-greatest_end <= whole.lo && whole.hi <= greatest_end && whole.width() >= least_width)) {
      reject("interval", "(" + to_text(whole.lo) + ", " + to_text(whole.hi) + ")",
             "finite, with -1e100 <= lo < hi <= 1e100 and hi - lo >= 1e-100");
    }
    if (!std::isfinite(y0)) reject("y0", to_text(y0), "finite");
    if (!std::isfinite(dy0)) reject("dy0", to_text(dy0), "finite");
    if (y0 == 0 && dy0 == 0) reject("y0 or dy0", "0 for both", "nonzero, or every point is a root");
    require_within("t0", t0, interval);
    if (breakpoints.size() > most_breakpoints) {
      reject("breakpoints", std::to_string(breakpoints.size()), "at most 100000 points");
    }
    for (const double point : breakpoints) require_within("breakpoints", point, interval);
    if (resolution.order < least_order || resolution.order > greatest_order) {
      reject("order", std::to_string(resolution.order), "from 4 to 64");
    }
    require_within("tol", resolution.tolerance, {least_tolerance, greatest_tolerance});
  }
};

[[noreturn]] inline void reject_root_count(double t) {
  throw std::invalid_argument("the solution must have at most 10^15 roots, but q is so large near t = " +
                              to_text(t) + " that it has more, or infinitely many");
}

}  // namespace phaseroots::detail::ode
