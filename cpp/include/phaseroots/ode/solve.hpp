// Solves y'' + p(t) y' + q(t) y = 0 at a cost that does not depend on the frequency.
#pragma once

#include <cstddef>
#include <utility>
#include <vector>

#include "phaseroots/ode/options.hpp"
#include "phaseroots/ode/solution.hpp"

namespace phaseroots {

namespace detail::ode {

/// `solve` for coefficients that take many points at a time. `options.p` is not used.
Solution solve_batched(Equation equation, const Interval& interval, double y0, double dy0,
                       const SolveOptions& options);

template <class F>
BatchFunction batched(F& function) {
  return [&function](const std::vector<double>& points, double* values) {
    for (std::size_t i = 0; i < points.size(); ++i) values[i] = function(points[i]);
  };
}

}  // namespace detail::ode

/// The solution with y(t0) = y0 and y'(t0) = dy0. q and p take and return a double. They are called only
/// during this call, on this thread, and never at an end of the interval, where they may be singular.
///
/// Throws std::invalid_argument for bad input, ConvergenceError for a problem that cannot be resolved, and
/// whatever q or p throws. See Solution::warning for problems that are ill-conditioned.
template <class Q>
Solution solve(Q&& q, const Interval& interval, double y0, double dy0, const SolveOptions& options = {}) {
  detail::ode::Equation equation{detail::ode::batched(q), {}};
  if (options.p) equation.p = detail::ode::batched(options.p);
  return detail::ode::solve_batched(std::move(equation), interval, y0, dy0, options);
}

}  // namespace phaseroots

#if !defined(PHASEROOTS_COMPILED)
#include "phaseroots/detail/hide_macros.hpp"
#include "phaseroots/detail/ode/solve.ipp"
#include "phaseroots/detail/restore_macros.hpp"
#endif
