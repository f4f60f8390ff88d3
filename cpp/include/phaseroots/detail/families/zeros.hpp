// What the zeros of every function share: an endless table of which a user sees the start.
#pragma once

#include <algorithm>
#include <cstdint>
#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "phaseroots/detail/classical/roots.hpp"
#include "phaseroots/detail/table/runs.hpp"

namespace phaseroots::detail::families {

using namespace classical;
using namespace table;

/// The zeros of one function. They do not depend on how many are asked for.
struct ZeroTable {
  /// The table's columns are a zero and the size of the slope or value there.
  static constexpr int zero_column = 0;
  static constexpr int size_column = 1;
  /// A power of two above max_size, so that no cell is cut short.
  static constexpr Index length = Index{1} << 50;

  /// What the second column holds.
  enum class Companion : std::uint8_t { slopes, values, none };

  std::shared_ptr<const IndexTable> table;
  Companion companion;
  std::vector<double> first_signs;  // of the first slopes or values; the later ones alternate with the last
  bool ascending = true;

  ZeroTable(Sampler sampler, Companion second_column, std::vector<double> signs)
      : table(std::make_shared<const IndexTable>(length, Grid::geometric, std::vector<ColumnSpec>(2),
                                                 std::move(sampler))),
        companion(second_column),
        first_signs(std::move(signs)) {}

  /// The first `count` slopes or values.
  [[nodiscard]] std::shared_ptr<const Runs> signed_sizes(Index count) const {
    std::vector<Run> runs;
    runs.reserve(first_signs.size());
    const auto signs = static_cast<Index>(first_signs.size());
    for (Index i = 0; i < std::min(signs, count); ++i) {
      Run run = Run(table, size_column).part(i, i + 1 == signs ? count - i : 1);
      run.sign = first_signs[i];
      run.alternating = true;
      runs.push_back(std::move(run));
    }
    return joined(std::move(runs));
  }
};

/// The zeros of a solution of a classical equation. fill(position, size, count) turns the equation's roots,
/// and the sizes of the component that does not vanish there, into the function's. `sign` is that of the
/// function's slope or value over the component.
template <class Fill>
ZeroTable classical_zeros(ClassicalRoots roots, bool of_derivative, double sign, const Fill& fill) {
  std::vector<double> signs;
  signs.reserve(roots.first().size() + 1);
  for (const MarchedRoot& root : roots.first()) signs.push_back(root.other.hi < 0 ? -sign : sign);
  signs.push_back(sign * ClassicalRoots::first_phase_sign);
  while (signs.size() > 1 && signs.back() != signs[signs.size() - 2]) signs.pop_back();
  auto sampler = [roots = std::move(roots), fill](const Batch& index, int count, unsigned /*mask*/,
                                                  ColumnSamples* out) {
    Batch& position = out[ZeroTable::zero_column].factor;
    Batch& size = out[ZeroTable::size_column].factor;
    roots.sample(index, count, position, size);
    for_each_pack(count, [&](auto lanes) PHASEROOTS_INLINED { lanes.store(size, sqrt(lanes(size))); });
    fill(position, size, count);
  };
  return {std::move(sampler), of_derivative ? ZeroTable::Companion::values : ZeroTable::Companion::slopes,
          std::move(signs)};
}

inline void check_count(Index count) {
  if (count < 0 || count > max_size) reject("count", std::to_string(count), "from 0 to 10^15");
}

}  // namespace phaseroots::detail::families
