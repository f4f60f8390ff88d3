// The definitions of families/zeros.hpp.
#pragma once

#include "phaseroots/detail/families/zeros.hpp"
#include "phaseroots/families/zeros.hpp"

namespace phaseroots {

PHASEROOTS_API Zeros::Zeros(detail::families::ZeroTable zeros, Index count)
    : zeros_(std::make_shared<const detail::families::ZeroTable>(std::move(zeros))), count_(count) {
  detail::families::check_count(count);
}

PHASEROOTS_API LazyArray Zeros::roots() const {
  const detail::table::Run all(zeros_->table, detail::families::ZeroTable::zero_column);
  std::vector<detail::table::Run> runs{all.part(0, count_)};
  return LazyArray(zeros_->ascending ? joined_ascending(std::move(runs)) : joined(std::move(runs)));
}

PHASEROOTS_API LazyArray Zeros::slopes() const {
  using Companion = detail::families::ZeroTable::Companion;
  if (zeros_->companion == Companion::slopes) return LazyArray(zeros_->signed_sizes(count_));
  throw std::invalid_argument(zeros_->companion == Companion::values
                                  ? "the zeros of a derivative have values, not slopes"
                                  : "the zeros of a cross product have no slopes");
}

PHASEROOTS_API LazyArray Zeros::values() const {
  using Companion = detail::families::ZeroTable::Companion;
  if (zeros_->companion == Companion::values) return LazyArray(zeros_->signed_sizes(count_));
  throw std::invalid_argument(zeros_->companion == Companion::slopes
                                  ? "only the zeros of a derivative have values; read slopes"
                                  : "the zeros of a cross product have no values");
}

PHASEROOTS_API void Zeros::keep_below(double bound, double phase) {
  constexpr Index slack = 4;  // The phase gives the count to within this many.
  const double estimate = phase / detail::math::wide_pi().hi;
  if (std::isnan(bound) || !(estimate < static_cast<double>(max_size - slack))) {
    detail::reject("below", detail::to_text(bound), "a number with fewer than 10^15 zeros below it");
  }
  const LazyArray all = roots();
  auto count = static_cast<Index>(estimate);
  while (count > 0 && all[count - 1] >= bound) --count;
  while (all[count] < bound) ++count;
  count_ = count;
}

}  // namespace phaseroots
