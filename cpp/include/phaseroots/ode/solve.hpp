// Solves y'' + p(t) y' + q(t) y = 0 at a cost that does not depend on the frequency.
#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>
#include <variant>
#include <vector>

#include "phaseroots/ode/march.hpp"
#include "phaseroots/ode/partition.hpp"
#include "phaseroots/ode/problem.hpp"
#include "phaseroots/ode/solution.hpp"
#include "phaseroots/phase/windowed.hpp"

namespace phaseroots {

namespace detail::ode {

/// Replaces all cells but the slivers at singular ends by the panels of one windowed phase function.
inline std::vector<Cell> with_windowed_phase(const std::vector<Cell>& cells, const Problem& problem) {
  const auto is_sliver = [](const Cell& cell) { return std::holds_alternative<EndModel>(cell.form); };
  std::vector<CoefficientPanel> table;
  for (const Cell& cell : cells) {
    if (!is_sliver(cell)) table.push_back(cell.normal);
  }
  if (table.empty()) return cells;
  const std::vector<PhasePanel> phase =
      WindowedSolver(table, problem.resolution, problem.equation.poll).solve();

  std::vector<Cell> result;
  auto part = phase.begin();
  for (const Cell& cell : cells) {
    if (is_sliver(cell)) result.push_back(cell);
    for (; part != phase.end() && part->panel.hi <= cell.normal.panel.hi; ++part) {
      result.emplace_back(part->panel, restricted(part->panel, cell.damping, cell.normal.panel, 1), *part);
    }
  }
  return result;
}

/// `solve` for coefficients that take many points at a time. `options.p` is not used.
inline Solution solve_batched(Equation equation, const Interval& interval, double y0, double dy0,
                              const SolveOptions& options) {
  const Problem problem(std::move(equation), interval, y0, dy0, options);
  std::vector<Cell> cells = Partition(problem).cells();
  if (problem.method == Method::windowed) cells = with_windowed_phase(cells, problem);
  return Solution(March(problem).through(std::move(cells)));
}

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
