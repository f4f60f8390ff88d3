// Consecutive elements of one table, forwards or backwards and with signs.
#pragma once

#include <functional>
#include <memory>
#include <utility>
#include <vector>

#include "phaseroots/detail/table/index_table.hpp"
#include "phaseroots/detail/table/memo_table.hpp"

namespace phaseroots::detail::table {

struct Deferral;

/// Consecutive elements from one column of an index table, or from a memo table. Element j is
/// sign · (alternating ? (-1)^j : 1) · table[reversed ? first - j : first + j].
/// A run starts as the whole of its table, forwards; set by name what differs.
struct Run {
  Run(std::shared_ptr<const IndexTable> source, int source_column)
      : table(std::move(source)), column(source_column), size(table->size()) {}
  explicit Run(std::shared_ptr<const MemoTable> source) : memo(std::move(source)), size(memo->size()) {}

  /// A run of this size whose table is dear to choose. `resolve` is called on any thread when an element is
  /// first read, and gives a run that is not deferred. Threads that race must get equal runs.
  static Run deferred(Index size, std::function<Run(const Poll&)> resolve);

  std::shared_ptr<const IndexTable> table;
  std::shared_ptr<const MemoTable> memo;     // in place of `table`
  std::shared_ptr<const Deferral> deferral;  // in place of either
  int column = 0;
  Index first = 0;
  Index size = 0;
  bool reversed = false;
  double sign = 1;
  bool alternating = false;

  /// `count` of the elements from `offset` on, written to `out`.
  [[nodiscard]] Strip strip(Index offset, Index count, double* out) const {
    Strip part = Strip{first, size, reversed ? -1 : 1, sign, alternating, nullptr}.part(offset, count);
    part.out = out;
    return part;
  }

  /// The same in terms of the run that has the table, which is another if this one is deferred.
  [[nodiscard]] std::pair<const Run&, Strip> locate(Index offset, Index count, double* out) const;

  /// The same elements as a run of their own.
  [[nodiscard]] Run part(Index offset, Index count) const {
    const Strip start = strip(offset, count, nullptr);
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

 private:
  Run() = default;
};

/// A run of values that are stored outright. An infinity throws std::overflow_error when it is read.
inline Run stored_run(std::vector<double> values) {
  return {std::make_shared<const IndexTable>(std::move(values)), 0};
}

/// A choice of table that is put off until an element is read.
struct Deferral {
  explicit Deferral(std::function<Run(const Poll&)> function) : resolve(std::move(function)) {}

  std::function<Run(const Poll&)> resolve;
  mutable LazySlot<Run> resolved;

  /// The poll may be empty.
  const Run& run(const Poll& poll = {}) const {
    return resolved.get([&] { return poll ? resolve(poll) : resolve([] {}); });
  }
};

inline Run Run::deferred(Index size, std::function<Run(const Poll&)> resolve) {
  Run run;
  run.deferral = std::make_shared<const Deferral>(std::move(resolve));
  run.size = size;
  return run;
}

inline std::pair<const Run&, Strip> Run::locate(Index offset, Index count, double* out) const {
  const Strip outer = strip(offset, count, out);
  if (!deferral) return {*this, outer};
  const Run& run = deferral->run();
  Strip inner = run.strip(outer.first, count, out);
  inner.step *= outer.step;
  inner.sign *= outer.sign;
  inner.alternating = inner.alternating != outer.alternating;
  return {run, inner};
}

}  // namespace phaseroots::detail::table
