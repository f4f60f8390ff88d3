// Continues a phase function through a panel of low frequency.
//
// M = 1/β is the sum of the squares of two solutions (it solves Appell's equation M''' + 4QM' + 2Q'M = 0).
// Scaled so that M = 1 at the start, they begin with u = 1, u' = -β'/(2β) and v = 0, v' = β.
#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>
#include <vector>

#include "phaseroots/detail/panels/collocation.hpp"
#include "phaseroots/detail/panels/phase_panel.hpp"
#include "phaseroots/detail/panels/riccati.hpp"

namespace phaseroots::detail::panels {

/// The phase that has given data at the end x = -direction of a panel.
class CarriedPhase {
 public:
  CarriedPhase(const CoefficientPanel& source, const PhaseData& start, int direction, int order)
      : whole_(source.panel), grid_(&ChebyshevGrid::of(order)), frequency_(start.frequency) {
    const Collocation solver(collocation_grid(order), source.coefficient, constant_series(0), direction);
    first_ = solver.solve(1, -start.frequency_growth * whole_.half() / 2);
    second_ = solver.solve(0, start.frequency * whole_.half());
    size_ = std::max(bound(first_.value), bound(second_.value));
  }

  /// The phase on a part of the panel, unless that part is too long for the tolerance and can be split.
  [[nodiscard]] std::optional<PhasePanel> on(const Panel& part, double tolerance) const {
    const Values u = values_on(part, *grid_, first_.value, whole_, 0);
    const Values v = values_on(part, *grid_, second_.value, whole_, 0);
    const Values modulus = u.square() + v.square();
    const Series frequency = grid_->series(frequency_ * part.half() / modulus);
    // β comes from squares of u and v, whose errors are relative to their greatest size on the whole panel.
    const double noise = epsilon * std::max(least_roundings, size_ / std::sqrt(modulus.minCoeff()));
    const double error = tail(frequency);
    if (!(error <= std::max(tolerance, noise) * frequency[0]) && part.divisible()) return std::nullopt;
    const Values turn = u * values_on(part, *grid_, first_.slope, whole_, 1) +
                        v * values_on(part, *grid_, second_.slope, whole_, 1);
    return PhasePanel{part, frequency, grid_->series(-2 * turn / modulus), error};
  }

 private:
  /// Even where M is level, β carries this many roundings.
  static constexpr double least_roundings = 8;

  Panel whole_;
  const ChebyshevGrid* grid_;
  double frequency_;
  LocalSolution first_{};
  LocalSolution second_{};
  double size_;
};

/// Appends the panels that resolve that phase, in the order in which they are passed. Returns false, and
/// appends nothing, if more than `most_panels` are needed.
inline bool carry_phase(const CoefficientPanel& source, const PhaseData& start, int direction,
                        const Resolution& resolution, std::size_t most_panels, std::vector<PhasePanel>& out) {
  const CarriedPhase carried(source, start, direction, resolution.order);
  const std::size_t first = out.size();
  std::vector<Panel> pending;
  for (Panel part = source.panel; out.size() - first + pending.size() < most_panels;) {
    if (std::optional<PhasePanel> phase = carried.on(part, resolution.tolerance)) {
      out.push_back(std::move(*phase));
      if (pending.empty()) return true;
      part = pending.back();
      pending.pop_back();
    } else {
      pending.push_back(part.part(direction));
      part = part.part(-direction);
    }
  }
  out.resize(first);
  return false;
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
