// An array of up to 10^15 doubles that are computed when read.
#pragma once

#include <algorithm>
#include <memory>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "phaseroots/roots/index_table.hpp"
#include "phaseroots/roots/parallel.hpp"

namespace phaseroots {

class LazyArray;

namespace detail {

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

/// A thread repays its waking, and the cells that it fits a second time, on this many elements of a range.
inline constexpr Index range_grain = Index{1} << 16;
/// The same for scattered elements, each of which costs a search and a whole pack.
inline constexpr Index gather_grain = Index{1} << 11;

inline void read_pair(const LazyArray& first, const LazyArray& second, Index start, Index stop,
                      double* first_out, double* second_out, int threads);

}  // namespace detail

/// Copies are cheap and share their tables. Any number of threads may read at once, and an element has the
/// same bits however it is read. `threads = 0` follows OpenMP's setting. An index outside the array throws
/// std::out_of_range, and an element too large for a double throws std::overflow_error.
class LazyArray {
 public:
  LazyArray() : LazyArray(std::vector<detail::Run>()) {}

  /// The runs, one after another. `advice` ends the message of an overflow.
  explicit LazyArray(std::vector<detail::Run> runs, const char* advice = "") : advice_(advice) {
    auto parts = std::make_shared<std::vector<Part>>();
    parts->reserve(runs.size());
    for (detail::Run& run : runs) {
      if (run.size == 0) continue;
      size_ += run.size;
      parts->push_back({std::move(run), size_});
    }
    parts_ = std::move(parts);
  }

  [[nodiscard]] Index size() const { return size_; }

  double operator[](Index i) const {
    check_index(i);
    double value = 0;
    write(i, i + 1, &value, nullptr);
    return value;
  }

  /// Writes the elements from `start` up to, but not including, `stop`.
  void read(Index start, Index stop, double* out, int threads = 0) const {
    check_range(start, stop);
    detail::parallel_for(stop - start, detail::range_grain, threads, [&](Index begin, Index end) {
      write(start + begin, start + end, out + begin, nullptr);
    });
  }

  /// out[j] = (*this)[indices[j]].
  void gather(const Index* indices, Index count, double* out, int threads = 0) const {
    for (Index j = 0; j < count; ++j) check_index(indices[j]);
    detail::parallel_for(count, detail::gather_grain, threads, [&](Index begin, Index end) {
      for (Index j = begin; j < end; ++j) write(indices[j], indices[j] + 1, out + j, nullptr);
    });
  }

  [[nodiscard]] std::vector<double> to_vector(int threads = 0) const {
    std::vector<double> values(static_cast<std::size_t>(size_));
    read(0, size_, values.data(), threads);
    return values;
  }

  /// The memory of the tables fitted so far, which the other arrays of the same object share.
  [[nodiscard]] std::size_t table_bytes() const {
    std::vector<const detail::IndexTable*> tables;
    tables.reserve(parts_->size());
    for (const Part& part : *parts_) tables.push_back(part.run.table.get());
    std::sort(tables.begin(), tables.end(), std::less<>());
    tables.erase(std::unique(tables.begin(), tables.end()), tables.end());
    std::size_t total = 0;
    for (const detail::IndexTable* table : tables) total += table->bytes();
    return total;
  }

 private:
  friend void detail::read_pair(const LazyArray& first, const LazyArray& second, Index start, Index stop,
                                double* first_out, double* second_out, int threads);

  struct Part {
    detail::Run run;
    Index stop;  // the index in the array that follows the run
  };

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

  [[nodiscard]] const Part& part_at(Index i) const {
    return *std::partition_point(parts_->begin(), parts_->end(), [i](const Part& p) { return p.stop <= i; });
  }

  /// Where `companion` has the same table at the same index, its column is fitted along with this one's.
  void write(Index start, Index stop, double* out, const LazyArray* companion) const {
    for (Index i = start; i < stop;) {
      const Part& part = part_at(i);
      const detail::Run& run = part.run;
      const Index offset = i - (part.stop - run.size);
      const Index count = std::min(stop, part.stop) - i;
      const int step = run.reversed ? -1 : 1;
      const double sign = run.alternating && offset % 2 != 0 ? -run.sign : run.sign;
      const detail::Run& other = companion != nullptr ? companion->part_at(i).run : run;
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

  std::shared_ptr<const std::vector<Part>> parts_;
  Index size_ = 0;
  const char* advice_;
};

/// Reads the same range of two arrays of one size, sampling the roots once for both.
inline void detail::read_pair(const LazyArray& first, const LazyArray& second, Index start, Index stop,
                              double* first_out, double* second_out, int threads) {
  first.check_range(start, stop);
  parallel_for(stop - start, range_grain, threads, [&](Index begin, Index end) {
    first.write(start + begin, start + end, first_out + begin, &second);
    second.write(start + begin, start + end, second_out + begin, nullptr);
  });
}

}  // namespace phaseroots
