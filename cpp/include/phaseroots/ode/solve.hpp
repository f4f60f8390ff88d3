// Solves y'' + p(t) y' + q(t) y = 0 at a cost that does not depend on the frequency.
#pragma once

#include <array>
#include <complex>
#include <optional>
#include <utility>

#include "phaseroots/ode/complex_solution.hpp"
#include "phaseroots/ode/options.hpp"
#include "phaseroots/ode/solution.hpp"

namespace phaseroots {

namespace detail::ode {

/// The real part of a solution and the imaginary one. A part that is 0 is absent.
using SolutionParts = std::array<std::optional<Solution>, 2>;

/// `solve` for coefficients that take many points at a time. `options.p` is not used.
SolutionParts solve_batched(Equation equation, const Interval& interval, const InitialValues& values,
                            const SolveOptions& options);

template <class Q>
SolutionParts solve_parts(Q& q, const Interval& interval, const InitialValues& values,
                          const SolveOptions& options) {
  Equation equation{batched(q), {}};
  if (options.p) equation.p = batched(options.p);
  return solve_batched(std::move(equation), interval, values, options);
}

/// For real initial values, which leave just that part.
inline Solution real_part(SolutionParts parts) { return std::move(parts[0]).value(); }

inline ComplexSolution both_parts(SolutionParts parts) { return {std::move(parts[0]), std::move(parts[1])}; }

}  // namespace detail::ode

/// The solution with y(t0) = y0 and y'(t0) = dy0. q is a number, or like p takes and returns a double. They
/// are called only during this call, on this thread, and never at an end of the interval, where they may be
/// singular. The interval may descend.
///
/// Throws std::invalid_argument for bad input, ConvergenceError for a problem that cannot be resolved, and
/// whatever q or p throws. See Solution::warning for problems that are ill-conditioned.
template <class Q>
Solution solve(Q&& q, const Interval& interval, double y0, double dy0, const SolveOptions& options = {}) {
  return detail::ode::real_part(detail::ode::solve_parts(q, interval, {y0, dy0}, options));
}

template <class Q>
ComplexSolution solve(Q&& q, const Interval& interval, std::complex<double> y0, std::complex<double> dy0,
                      const SolveOptions& options = {}) {
  return detail::ode::both_parts(detail::ode::solve_parts(q, interval, {y0, dy0}, options));
}

/// The solution that is recessive at `options.recessive_at`. Where it follows a power s^r of the distance
/// from that end, y / s^r tends to 1. Otherwise it is positive near the end, and its scale is unspecified.
template <class Q>
Solution solve(Q&& q, const Interval& interval, const SolveOptions& options) {
  return detail::ode::real_part(detail::ode::solve_parts(q, interval, {}, options));
}

/// The same, scaled so that y(options.t0) = y0.
template <class Q>
Solution solve(Q&& q, const Interval& interval, double y0, const SolveOptions& options) {
  return detail::ode::real_part(detail::ode::solve_parts(q, interval, {y0, std::nullopt}, options));
}

template <class Q>
ComplexSolution solve(Q&& q, const Interval& interval, std::complex<double> y0, const SolveOptions& options) {
  return detail::ode::both_parts(detail::ode::solve_parts(q, interval, {y0, std::nullopt}, options));
}

}  // namespace phaseroots

#if !defined(PHASEROOTS_COMPILED)
#include "phaseroots/detail/hide_macros.hpp"
#include "phaseroots/detail/ode/solve.ipp"
#include "phaseroots/detail/restore_macros.hpp"
#endif
