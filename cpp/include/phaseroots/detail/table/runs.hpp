// The elements of a lazy array, as runs of tables laid end to end.
#pragma once

#include <algorithm>
#include <memory>
#include <set>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "phaseroots/detail/table/index_table.hpp"
#include "phaseroots/detail/table/item_loop.hpp"
#include "phaseroots/detail/table/memo_table.hpp"
#include "phaseroots/detail/table/parallel.hpp"

namespace phaseroots::detail::table {

/// Consecutive elements from one column of an index table, or from a memo table. Element j is
/// sign · (alternating ? (-1)^j : 1) · table[reversed ? first - j : first + j].
/// A run starts as the whole of its table, forwards; set by name what differs.
struct Run {
  Run(std::shared_ptr<const IndexTable> source, int source_column)
      : table(std::move(source)), column(source_column), size(table->size()) {}
  explicit Run(std::shared_ptr<const MemoTable> source) : memo(std::move(source)), size(memo->size()) {}

  std::shared_ptr<const IndexTable> table;
  std::shared_ptr<const MemoTable> memo;  // in place of `table`
  int column = 0;
  Index first = 0;
  Index size = 0;
  bool reversed = false;
  double sign = 1;
  bool alternating = false;

  /// `count` of the elements from `offset` on, written to `out`.
  [[nodiscard]] Stretch stretch(Index offset, Index count, double* out) const {
    Stretch part = Stretch{first, size, reversed ? -1 : 1, sign, alternating, nullptr}.part(offset, count);
    part.out = out;
    return part;
  }

  /// The same elements as a run of their own.
  [[nodiscard]] Run part(Index offset, Index count) const {
    const Stretch start = stretch(offset, count, nullptr);
    Run run = *this;
    run.first = start.first;
    run.size = count;
    run.sign = start.sign;
    return run;
  }

  /// All the elements, last first.
  [[nodiscard]] Run backwards() const {
    Run run = part(size - 1, size);
    run.reversed = !reversed;
    return run;
  }
};

/// A run of values that are stored outright. An infinity throws std::overflow_error when it is read.
inline Run stored_run(std::vector<double> values) {
  return {std::make_shared<const IndexTable>(std::move(values)), 0};
}

/// A thread repays its waking, and the tiles that it fits a second time, on this many elements of a range.
inline constexpr Index range_grain = Index{1} << 16;
/// The same for scattered elements, each of which costs a search and a whole pack.
inline constexpr Index gather_grain = Index{1} << 11;

class Runs {
 public:
  /// `advice` ends the message of an overflow.
  Runs(std::vector<Run> runs, std::string advice, bool ascending)
      : advice_(std::move(advice)), ascending_(ascending) {
    parts_.reserve(runs.size());
    for (Run& run : runs) {
      if (run.size == 0) continue;
      size_ += run.size;
      has_memo_ = has_memo_ || run.memo != nullptr;
      parts_.push_back({std::move(run), size_});
    }
  }

  [[nodiscard]] Index size() const { return size_; }
  [[nodiscard]] bool ascending() const { return ascending_; }

  /// The same elements, last first.
  [[nodiscard]] std::shared_ptr<const Runs> backwards() const {
    std::vector<Run> runs;
    runs.reserve(parts_.size());
    for (auto part = parts_.rbegin(); part != parts_.rend(); ++part) runs.push_back(part->run.backwards());
    return std::make_shared<const Runs>(std::move(runs), advice_, false);
  }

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

  /// Has the memo tables compute their elements of a range, so that `write` finds them.
  void memoize_range(Index start, Index stop, int threads, const Poll& poll) const {
    for (Index i = start; has_memo_ && i < stop;) {
      const Part& part = part_at(i);
      const Index count = std::min(stop, part.stop) - i;
      if (part.run.memo) {
        for_each_item(count, threads, poll, [&](Index j, const Poll& inner) { memoize(i + j, inner); });
      }
      i += count;
    }
  }

  /// The same for scattered elements.
  void memoize_each(const Index* indices, Index count, int threads, const Poll& poll) const {
    if (!has_memo_) return;
    for_each_item(count, threads, poll, [&](Index j, const Poll& inner) { memoize(indices[j], inner); });
  }

  /// Where `companion` has the same table at the same index, its column is fitted along with this one's.
  void write(Index start, Index stop, double* out, const Runs* companion) const {
    for (Index i = start; i < stop;) {
      const Part& part = part_at(i);
      const Run& run = part.run;
      const Index count = std::min(stop, part.stop) - i;
      const Stretch stretch = part.stretch(i, count, out + (i - start));
      const Run& other = companion != nullptr ? companion->part_at(i).run : run;
      const unsigned companions = other.table == run.table ? 1U << other.column : 0U;
      const Index overflow =
          run.memo ? run.memo->write(stretch) : run.table->write(run.column, stretch, companions);
      if (overflow >= 0) {
        throw std::overflow_error("element " + std::to_string(i + overflow) + " is too large for a double" +
                                  advice_);
      }
      i += count;
    }
  }

  /// The memory of the tables fitted so far, which the other arrays of the same object share.
  [[nodiscard]] std::size_t table_bytes() const {
    std::set<const void*> counted;
    std::size_t total = 0;
    for (const Part& part : parts_) {
      const Run& run = part.run;
      if (run.table && counted.insert(run.table.get()).second) total += run.table->bytes();
      if (run.memo && counted.insert(run.memo.get()).second) total += run.memo->bytes();
    }
    return total;
  }

 private:
  struct Part {
    Run run;
    Index stop;  // the index in the array that follows the run

    [[nodiscard]] Stretch stretch(Index i, Index count, double* out) const {
      return run.stretch(i - (stop - run.size), count, out);
    }
  };

  void memoize(Index i, const Poll& poll) const {
    const Part& part = part_at(i);
    if (part.run.memo) part.run.memo->at(part.stretch(i, 1, nullptr).first, poll);
  }

  [[nodiscard]] const Part& part_at(Index i) const {
    return *std::partition_point(parts_.begin(), parts_.end(), [i](const Part& p) { return p.stop <= i; });
  }

  std::vector<Part> parts_;
  Index size_ = 0;
  std::string advice_;
  bool ascending_;
  bool has_memo_ = false;
};

/// What a LazyArray is made from.
inline std::shared_ptr<const Runs> joined(std::vector<Run> runs, std::string advice = {}) {
  return std::make_shared<const Runs>(std::move(runs), std::move(advice), false);
}

/// The same for elements that ascend, to within their errors.
inline std::shared_ptr<const Runs> joined_ascending(std::vector<Run> runs, std::string advice = {}) {
  return std::make_shared<const Runs>(std::move(runs), std::move(advice), true);
}

}  // namespace phaseroots::detail::table
