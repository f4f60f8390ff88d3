// The elements of a lazy array, as runs of tables laid end to end.
#pragma once

#include <algorithm>
#include <memory>
#include <set>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "phaseroots/detail/table/item_loop.hpp"
#include "phaseroots/detail/table/parallel.hpp"
#include "phaseroots/detail/table/run.hpp"

namespace phaseroots::detail::table {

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
      all_fitted_ = all_fitted_ && run.table != nullptr;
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

  /// Does the dear work that a range needs, on threads and with the poll, so that `write` finds it done.
  void prepare_range(Index start, Index stop, int threads, const Poll& poll) const {
    if (all_fitted_) return;
    std::vector<Span> spans;
    for (Index i = start; i < stop;) {
      const Part& part = part_at(i);
      const Index count = std::min(stop, part.stop) - i;
      if (part.may_be_dear()) spans.push_back({&part, i, count});
      i += count;
    }
    prepare(spans, threads, poll);
  }

  /// The same for scattered elements.
  void prepare_each(const Index* indices, Index count, int threads, const Poll& poll) const {
    std::vector<Span> spans;
    for (Index j = 0; !all_fitted_ && j < count; ++j) {
      const Part& part = part_at(indices[j]);
      if (part.may_be_dear()) spans.push_back({&part, indices[j], 1});
    }
    prepare(spans, threads, poll);
  }

  /// Where `companion` has the same table at the same index, its column is fitted along with this one's.
  void write(Index start, Index stop, double* out, const Runs* companion) const {
    for (Index i = start; i < stop;) {
      const Part& part = part_at(i);
      const Index count = std::min(stop, part.stop) - i;
      const auto [run, strip] = part.locate(i, count, out + (i - start));
      const Run& other = companion != nullptr ? companion->part_at(i).run : run;
      const unsigned companions = other.table == run.table ? 1U << other.column : 0U;
      const Index overflow =
          run.memo ? run.memo->write(strip) : run.table->write(run.column, strip, companions);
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
      const Run& run = part.known_run();
      if (run.table && counted.insert(run.table.get()).second) total += run.table->bytes();
      if (run.memo && counted.insert(run.memo.get()).second) total += run.memo->bytes();
    }
    return total;
  }

 private:
  struct Part {
    Run run;
    Index stop;  // the index in the array that follows the run

    [[nodiscard]] std::pair<const Run&, Strip> locate(Index i, Index count, double* out) const {
      return run.locate(i - (stop - run.size), count, out);
    }

    /// The run, or what it has been resolved to.
    [[nodiscard]] const Run& known_run() const {
      const Run* const resolved = run.deferral ? run.deferral->resolved.get() : nullptr;
      return resolved != nullptr ? *resolved : run;
    }

    [[nodiscard]] bool may_be_dear() const { return known_run().table == nullptr; }
  };

  /// Consecutive elements of one part.
  struct Span {
    const Part* part;
    Index start;
    Index count;
  };

  /// Resolves the deferred runs, and then has the memo tables compute their elements, each in one loop.
  static void prepare(const std::vector<Span>& spans, int threads, const Poll& poll) {
    if (spans.empty()) return;
    std::vector<const Deferral*> open;
    for (const Span& span : spans) {
      const Deferral* const deferral = span.part->known_run().deferral.get();
      if (deferral != nullptr && std::find(open.begin(), open.end(), deferral) == open.end()) {
        open.push_back(deferral);
      }
    }
    for_each_item(static_cast<Index>(open.size()), threads, poll,
                  [&](Index item, const Poll& inner) { open[item]->run(inner); });

    std::vector<Index> firsts = {0};  // the number of each span's first item
    for (const Span& span : spans)
      firsts.push_back(firsts.back() + (span.part->may_be_dear() ? span.count : 0));
    for_each_item(firsts.back(), threads, poll, [&](Index item, const Poll& inner) {
      const auto number = std::upper_bound(firsts.begin(), firsts.end(), item) - firsts.begin() - 1;
      const auto [run, one] =
          spans[number].part->locate(spans[number].start + item - firsts[number], 1, nullptr);
      run.memo->at(one.first, inner);
    });
  }

  [[nodiscard]] const Part& part_at(Index i) const {
    return *std::partition_point(parts_.begin(), parts_.end(), [i](const Part& p) { return p.stop <= i; });
  }

  std::vector<Part> parts_;
  Index size_ = 0;
  std::string advice_;
  bool ascending_;
  bool all_fitted_ = true;  // Every run has an index table.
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
