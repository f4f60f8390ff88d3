// The eigenvalues of a medium as a lazy array: each octave of indices is an index table if it is smooth, and
// is otherwise solved for one index at a time. The medium alone decides, when the octave is first read.
#pragma once

#include <algorithm>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include "phaseroots/detail/eigen/smooth_curve.hpp"
#include "phaseroots/detail/table/runs.hpp"

namespace phaseroots::detail::eigen {

/// A curve costs as much as about half this many eigenvalues, so it is fitted only to a longer range.
inline constexpr Index shortest_curve = 64;
/// Whoever wants eigenvalue k alone asks for k + 1 of them. So the last few never wait for a curve.
inline constexpr Index lone_tail = 8;

inline table::Run curve_run(const SmoothCurve& curve, Index first, Index size) {
  table::ColumnSpec spec;
  spec.tolerance = epsilon / 8;
  spec.floor = curve.scale();
  spec.ordered = true;
  const auto sampler = [curve, first](const Batch& index, int count, unsigned /*columns*/,
                                      table::ColumnSamples* out) {
    for (int j = 0; j < count; ++j) out->factor.set(j, curve(index[j] + static_cast<double>(first)));
  };
  return {std::make_shared<const table::IndexTable>(size, table::Grid::uniform,
                                                    std::vector<table::ColumnSpec>{spec}, sampler),
          0};
}

inline std::shared_ptr<const table::Runs> eigenvalue_runs(const std::shared_ptr<const Medium>& medium,
                                                          Index size) {
  const table::Run alone(std::make_shared<const table::MemoTable>(
      size, [medium](Index k, const Poll& poll) { return find_eigenvalue(*medium, k, poll).value; }));
  Index first = std::min(shortest_curve, size);
  std::vector<table::Run> runs{alone.part(0, first)};
  while (size - lone_tail - first >= shortest_curve) {
    const Index count = std::min(first, size - lone_tail - first);
    runs.push_back(table::Run::deferred(count, [medium, alone, first, count](const Poll& poll) {
      const std::optional<SmoothCurve> curve = SmoothCurve::fit(*medium, first, first + count - 1, poll);
      return curve ? curve_run(*curve, first, count) : alone.part(first, count);
    }));
    first += count;
  }
  runs.push_back(alone.part(first, size - first));
  return table::joined_ascending(std::move(runs));
}

}  // namespace phaseroots::detail::eigen
