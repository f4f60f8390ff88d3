// Continues a phase function through a panel of low frequency.
//
// M = 1/β is the sum of the squares of two solutions (it solves Appell's equation M''' + 4QM' + 2Q'M = 0).
// Scaled so that M = 1 at the start, they begin with u = 1, u' = -β'/(2β) and v = 0, v' = β.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "phaseroots/detail/panels/collocation.hpp"
#include "phaseroots/detail/panels/phase_panel.hpp"
#include "phaseroots/detail/panels/riccati.hpp"

namespace phaseroots::detail::panels {

/// The phase on `part` of a panel that has these data at its end x = -direction.
inline PhasePanel continue_phase(const CoefficientPanel& source, const Panel& part, const PhaseData& start,
                                 int direction, int order) {
  const ChebyshevGrid& fine = collocation_grid(order);
  const ChebyshevGrid& grid = ChebyshevGrid::of(order);
  const Collocation solver(fine, restricted(part, source.coefficient, source.panel, 2), constant_series(0),
                           direction);
  const LocalSolution first = solver.solve(1, -start.frequency_growth * part.half() / 2);
  const LocalSolution second = solver.solve(0, start.frequency * part.half());
  const Values u = grid.values(first.value);
  const Values v = grid.values(second.value);
  const Values modulus = u.square() + v.square();
  const Series frequency = grid.series(start.frequency * part.half() / modulus);
  const Values frequency_growth =
      -2 * (u * grid.values(first.slope) + v * grid.values(second.slope)) / modulus;
  return {part, frequency, grid.series(frequency_growth), tail(frequency)};
}

/// Appends the panels that resolve that phase, in the order in which they are passed. Returns false, and
/// appends nothing, if more than `most_panels` are needed.
inline bool carry_phase(const CoefficientPanel& source, PhaseData data, int direction,
                        const Resolution& resolution, std::size_t most_panels, std::vector<PhasePanel>& out) {
  // β comes from squares of computed solutions, and carries a few roundings.
  const double tolerance = std::max(resolution.tolerance, 8 * epsilon);
  std::vector<PhasePanel> done;
  std::vector<Panel> pending{source.panel};
  while (!pending.empty()) {
    if (done.size() + pending.size() > most_panels) return false;
    const Panel part = pending.back();
    pending.pop_back();
    PhasePanel phase = continue_phase(source, part, data, direction, resolution.order);
    if (phase.error <= tolerance * phase.frequency[0] || !part.divisible()) {
      data = phase.at_end(direction);
      done.push_back(std::move(phase));
    } else {
      pending.push_back(part.part(direction));
      pending.push_back(part.part(-direction));
    }
  }
  out.insert(out.end(), done.begin(), done.end());
  return true;
}

/// Data at one end of a panel for a phase that oscillates as little as the panel alone can tell: from the
/// least term of the asymptotic series if that is small, and otherwise with a frequency of at least `least`.
inline PhaseData fresh_phase(const CoefficientPanel& source, int side, double least, int order) {
  constexpr double useful_error = 0.1;
  const ChebyshevGrid& grid = collocation_grid(order);
  const double half = source.panel.half();
  const Values coefficient = grid.values(source.coefficient);
  if (coefficient.minCoeff() > std::pow(least * half, 2)) {
    const RiccatiSolution r = solve_riccati(grid, source.coefficient, coefficient.sqrt(), epsilon);
    const Eigen::Index j = side > 0 ? grid.order() - 1 : 0;
    if (r.error < useful_error) {
      const double frequency = end_value(grid.series(r.leading + r.correction), side);
      if (frequency > r.leading[j] / 2)
        return {frequency / half, -2 * end_value(grid.series(r.drift), side) / half};
    }
  }
  return {std::max(std::sqrt(std::max(coefficient.maxCoeff(), 0.0)) / half, least), 0};
}

}  // namespace phaseroots::detail::panels
