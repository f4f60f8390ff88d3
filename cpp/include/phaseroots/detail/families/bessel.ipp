// The definitions of families/bessel.hpp.
#pragma once

#include "phaseroots/detail/families/bessel.hpp"
#include "phaseroots/families/bessel.hpp"

namespace phaseroots {

PHASEROOTS_API BesselZeros::BesselZeros(double nu, Index count, const BesselOptions& options)
    : Zeros(detail::families::bessel_table(nu, options), count) {}

PHASEROOTS_API BesselZeros BesselZeros::below(double nu, double bound, const BesselOptions& options) {
  BesselZeros zeros(nu, max_size, options);
  const LazyArray roots = zeros.roots();
  const double estimate = detail::families::estimate_bessel_count(nu, bound);
  if (std::isnan(bound) || !(estimate < static_cast<double>(max_size - 4))) {
    detail::reject("below", detail::to_text(bound), "a number with fewer than 10^15 zeros below it");
  }
  auto count = static_cast<Index>(estimate);
  while (count > 0 && roots[count - 1] >= bound) --count;
  while (roots[count] < bound) ++count;
  zeros.set_size(count);
  return zeros;
}

}  // namespace phaseroots
