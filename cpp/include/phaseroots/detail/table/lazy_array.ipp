// The definitions of lazy_array.hpp.
#pragma once

#include <utility>

#include "phaseroots/detail/table/runs.hpp"
#include "phaseroots/lazy_array.hpp"

namespace phaseroots {

PHASEROOTS_API LazyArray::LazyArray() : LazyArray(detail::table::joined({})) {}

PHASEROOTS_API LazyArray::LazyArray(std::shared_ptr<const detail::table::Runs> runs)
    : runs_(std::move(runs)) {}

PHASEROOTS_API Index LazyArray::size() const { return runs_->size(); }

PHASEROOTS_API bool LazyArray::ascending() const { return runs_->ascending(); }

PHASEROOTS_API LazyArray LazyArray::reversed() const { return LazyArray(runs_->backwards()); }

PHASEROOTS_API double LazyArray::operator[](Index i) const {
  runs_->check_index(i);
  double value = 0;
  runs_->write(i, i + 1, &value, nullptr);
  return value;
}

PHASEROOTS_API void LazyArray::read(Index start, Index stop, double* out, int threads,
                                    const Poll& poll) const {
  runs_->check_range(start, stop);
  runs_->prepare_range(start, stop, threads, poll);
  detail::table::parallel_for(stop - start, detail::table::range_grain, threads, [&](Index begin, Index end) {
    runs_->write(start + begin, start + end, out + begin, nullptr);
  });
}

PHASEROOTS_API void LazyArray::gather(const Index* indices, Index count, double* out, int threads,
                                      const Poll& poll) const {
  for (Index j = 0; j < count; ++j) runs_->check_index(indices[j]);
  runs_->prepare_each(indices, count, threads, poll);
  detail::table::parallel_for(count, detail::table::gather_grain, threads, [&](Index begin, Index end) {
    for (Index j = begin; j < end; ++j) runs_->write(indices[j], indices[j] + 1, out + j, nullptr);
  });
}

PHASEROOTS_API std::vector<double> LazyArray::to_vector(int threads) const {
  std::vector<double> values(static_cast<std::size_t>(size()));
  read(0, size(), values.data(), threads);
  return values;
}

PHASEROOTS_API std::size_t LazyArray::table_bytes() const { return runs_->table_bytes(); }

PHASEROOTS_API void detail::table::read_pair(const LazyArray& first, const LazyArray& second, Index start,
                                             Index stop, double* first_out, double* second_out, int threads) {
  first.runs_->check_range(start, stop);
  parallel_for(stop - start, range_grain, threads, [&](Index begin, Index end) {
    first.runs_->write(start + begin, start + end, first_out + begin, second.runs_.get());
    second.runs_->write(start + begin, start + end, second_out + begin, nullptr);
  });
}

}  // namespace phaseroots
