// The definitions of families/bessel.hpp.
#pragma once

#include "phaseroots/detail/families/bessel.hpp"
#include "phaseroots/detail/table/item_loop.hpp"
#include "phaseroots/families/bessel.hpp"

namespace phaseroots {

PHASEROOTS_API BesselZeros::BesselZeros(double nu, Index count, const BesselOptions& options)
    : Zeros(detail::families::bessel_table(nu, options), count) {}

PHASEROOTS_API BesselZeros BesselZeros::below(double nu, double bound, const BesselOptions& options) {
  BesselZeros zeros(nu, max_size, options);
  zeros.keep_below(bound, detail::bessel::leading_phase(std::abs(nu), bound));
  return zeros;
}

PHASEROOTS_API void detail::families::write_bessel_zeros(const double* orders, Index order_count, Index count,
                                                         const BesselOptions& options, double* out,
                                                         const Poll& poll) {
  constexpr Index stretch = Index{1} << 23;  // between two polls
  const auto write = [&](Index i, int threads, const Poll& inner_poll) {
    double* const row = out + i * count;
    if (count > 0 && count <= ClassicalRoots::low_frequency_roots) {
      return write_few_bessel_zeros(orders[i], options, static_cast<int>(count), row);
    }
    const LazyArray roots = BesselZeros(orders[i], count, options).roots();
    for (Index first = 0; first < count; first += stretch) {
      if (first > 0 && inner_poll) inner_poll();
      roots.read(first, std::min(first + stretch, count), row + first, threads);
    }
  };
  if (order_count == 1) return write(0, 0, poll);
  for_each_item(order_count, 0, poll, [&](Index i, const Poll& inner) { write(i, 1, inner); });
}

}  // namespace phaseroots
