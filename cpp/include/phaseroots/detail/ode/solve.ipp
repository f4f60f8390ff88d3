// The definitions of ode/solve.hpp.
#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>
#include <variant>
#include <vector>

#include "phaseroots/detail/ode/march.hpp"
#include "phaseroots/detail/ode/partition.hpp"
#include "phaseroots/detail/ode/problem.hpp"
#include "phaseroots/detail/panels/windowed.hpp"
#include "phaseroots/ode/solve.hpp"

namespace phaseroots::detail::ode {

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

PHASEROOTS_API Solution solve_batched(Equation equation, const Interval& interval, double y0, double dy0,
                                      const SolveOptions& options) {
  const Problem problem(std::move(equation), interval, y0, dy0, options);
  std::vector<Cell> cells = Partition(problem).cells();
  if (problem.method == Method::windowed) cells = with_windowed_phase(cells, problem);
  return Solution(March(problem).through(std::move(cells)));
}

}  // namespace phaseroots::detail::ode
