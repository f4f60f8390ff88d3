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
  return LazyArray(detail::table::joined({all.part(0, count_)}));
}

PHASEROOTS_API LazyArray Zeros::slopes() const {
  if (zeros_->derivative) throw std::invalid_argument("the zeros of a derivative have values, not slopes");
  return LazyArray(zeros_->signed_sizes(count_));
}

PHASEROOTS_API LazyArray Zeros::values() const {
  if (!zeros_->derivative)
    throw std::invalid_argument("only the zeros of a derivative have values; read slopes");
  return LazyArray(zeros_->signed_sizes(count_));
}

}  // namespace phaseroots
