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

/// A panel of a phase function. Its data are given only at an end where another phase may meet it.
struct PhasePart {
  Panel panel;
  CompactSeries frequency;
  std::optional<PhaseData> lower{};
  std::optional<PhaseData> upper{};

  std::optional<PhaseData>& data(int side) { return side > 0 ? upper : lower; }
};

/// The phase that has given data at the end x = -direction of a panel.
class CarriedPhase {
 public:
  CarriedPhase(const CoefficientPanel& source, const PhaseData& start, int direction, int order)
      : CarriedPhase(
            source.panel, start, ChebyshevGrid::of(order),
            Collocation(collocation_grid(order), source.coefficient, constant_series(0), direction)) {}

  [[nodiscard]] PhaseData at_end(int side) const {
    const double u = end_value(first_.value, side);
    const double v = end_value(second_.value, side);
    const double modulus = u * u + v * v;
    const double turn = u * end_value(first_.slope, side) + v * end_value(second_.slope, side);
    return {frequency_ / modulus, -2 * turn / modulus / whole_.half()};
  }

  /// β on a part of the panel, unless that part is too long for the tolerance and can be split.
  [[nodiscard]] std::optional<CompactSeries> frequency_on(const Panel& part, double tolerance) const {
    const double centre = ((part.lo - whole_.lo) - (whole_.hi - part.hi)) / whole_.width();
    const Values x = centre + part.width() / whole_.width() * grid_->nodes();
    const Values modulus = evaluate(first_.value, x).square() + evaluate(second_.value, x).square();
    const Series frequency = grid_->series(frequency_ * part.half() / modulus);
    // β comes from squares of u and v, whose errors are relative to their greatest size on the whole panel.
    const double noise = epsilon * std::max(least_roundings, size_ / std::sqrt(modulus.minCoeff()));
    if (tail(frequency) <= std::max(tolerance, noise) * frequency[0] || !part.divisible()) {
      return CompactSeries(frequency);
    }
    return std::nullopt;
  }

 private:
  /// Even where M is level, β carries this many roundings.
  static constexpr double least_roundings = 8;

  CarriedPhase(const Panel& whole, const PhaseData& start, const ChebyshevGrid& grid,
               const Collocation& solver)
      : whole_(whole),
        grid_(&grid),
        frequency_(start.frequency),
        first_(solver.solve(1, -start.frequency_growth * whole.half() / 2)),
        second_(solver.solve(0, start.frequency * whole.half())),
        size_(std::max(bound(first_.value), bound(second_.value))) {}

  Panel whole_;
  const ChebyshevGrid* grid_;
  double frequency_;
  LocalSolution first_;
  LocalSolution second_;
  double size_;
};

/// Appends the parts that resolve that phase, in the order in which they are passed. Returns false, and
/// appends nothing, if more than `most_parts` are needed.
inline bool carry_phase(const CoefficientPanel& source, const PhaseData& start, int direction,
                        const Resolution& resolution, std::size_t most_parts, std::vector<PhasePart>& out) {
  const CarriedPhase carried(source, start, direction, resolution.order);
  const std::size_t first = out.size();
  std::vector<Panel> pending;
  for (Panel part = source.panel; out.size() - first + pending.size() < most_parts;) {
    std::optional<CompactSeries> frequency = carried.frequency_on(part, resolution.tolerance);
    if (!frequency) {
      pending.push_back(part.part(direction));
      part = part.part(-direction);
      continue;
    }
    out.push_back({part, std::move(*frequency)});
    if (pending.empty()) {
      out[first].data(-direction) = start;
      out.back().data(direction) = carried.at_end(direction);
      return true;
    }
    part = pending.back();
    pending.pop_back();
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
