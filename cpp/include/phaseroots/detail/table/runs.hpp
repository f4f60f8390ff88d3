// The elements of a lazy array, as runs of tables laid end to end.
#pragma once

#include <algorithm>
#include <memory>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "phaseroots/detail/table/index_table.hpp"
#include "phaseroots/detail/table/parallel.hpp"

namespace phaseroots::detail::table {

/// Consecutive elements from one column of one table. Element j is
/// sign · (alternating ? (-1)^j : 1) · table[reversed ? first - j : first + j].
struct Run {
  std::shared_ptr<const IndexTable> table;
  int column = 0;
  Index first = 0;
  Index size = 0;
  bool reversed = false;
  double sign = 1;
  bool alternating = false;
};

/// A run of values that are stored outright. An infinity throws std::overflow_error when it is read.
inline Run stored_run(std::vector<double> values) {
  const auto size = static_cast<Index>(values.size());
  return {std::make_shared<const IndexTable>(std::move(values)), 0, 0, size};
}

/// A thread repays its waking, and the tiles that it fits a second time, on this many elements of a range.
inline constexpr Index range_grain = Index{1} << 16;
/// The same for scattered elements, each of which costs a search and a whole pack.
inline constexpr Index gather_grain = Index{1} << 11;

class Runs {
 public:
  /// `advice` ends the message of an overflow.
  Runs(std::vector<Run> runs, const char* advice) : advice_(advice) {
    parts_.reserve(runs.size());
    for (Run& run : runs) {
      if (run.size == 0) continue;
      size_ += run.size;
      parts_.push_back({std::move(run), size_});
    }
  }

  [[nodiscard]] Index size() const { return size_; }

  void check_index(Index i) const {
    if (i >= 0 && i < size_) return;
    throw std::out_of_range("index " + std::to_string(i) + " is outside an array of size " +
                            std::to_string(size_));
  }

  void check_range(Index start, Index stop) const {
    if (start >= 0 && start <= stop && stop <= size_) return;
    throw std::out_of_range("start and stop must satisfy 0 <= start <= stop <= " + std::to_string(size_) +
                            ", got " + std::to_string(start) + " and " + std::to_string(stop));
  }

  /// Where `companion` has the same table at the same index, its column is fitted along with this one's.
  void write(Index start, Index stop, double* out, const Runs* companion) const {
    for (Index i = start; i < stop;) {
      const Part& part = part_at(i);
      const Run& run = part.run;
      const Index offset = i - (part.stop - run.size);
      const Index count = std::min(stop, part.stop) - i;
      const int step = run.reversed ? -1 : 1;
      const double sign = run.alternating && offset % 2 != 0 ? -run.sign : run.sign;
      const Run& other = companion != nullptr ? companion->part_at(i).run : run;
      const Index overflow = run.table->write(
          run.column, {run.first + offset * step, count, step, sign, run.alternating, out + (i - start)},
          other.table == run.table ? 1U << other.column : 0U);
      if (overflow >= 0) {
        throw std::overflow_error("element " + std::to_string(i + overflow) + " is too large for a double" +
                                  advice_);
      }
      i += count;
    }
  }

  /// The memory of the tables fitted so far, which the other arrays of the same object share.
  [[nodiscard]] std::size_t table_bytes() const {
    std::vector<const IndexTable*> tables;
    tables.reserve(parts_.size());
    for (const Part& part : parts_) tables.push_back(part.run.table.get());
    std::sort(tables.begin(), tables.end(), std::less<>());
    tables.erase(std::unique(tables.begin(), tables.end()), tables.end());
    std::size_t total = 0;
    for (const IndexTable* table : tables) total += table->bytes();
    return total;
  }

 private:
  struct Part {
    Run run;
    Index stop;  // the index in the array that follows the run
  };

  [[nodiscard]] const Part& part_at(Index i) const {
    return *std::partition_point(parts_.begin(), parts_.end(), [i](const Part& p) { return p.stop <= i; });
  }

  std::vector<Part> parts_;
  Index size_ = 0;
  const char* advice_;
};

/// What a LazyArray is made from.
inline std::shared_ptr<const Runs> joined(std::vector<Run> runs, const char* advice = "") {
  return std::make_shared<const Runs>(std::move(runs), advice);
}

}  // namespace phaseroots::detail::table
