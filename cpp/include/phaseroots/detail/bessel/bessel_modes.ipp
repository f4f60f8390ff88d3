// The definitions of families/bessel_modes.hpp.
#pragma once

#include <algorithm>
#include <cmath>
#include <numeric>
#include <tuple>

#include "phaseroots/detail/families/zeros.hpp"
#include "phaseroots/detail/table/item_loop.hpp"
#include "phaseroots/families/bessel.hpp"
#include "phaseroots/families/bessel_modes.hpp"

namespace phaseroots {
namespace detail::bessel {

/// More modes than any memory holds lie below this bound: 10^12 of them.
inline constexpr double max_mode_bound = 2.8e6;
/// The mean number of modes in a bucket: enough that the open ends of all buckets stay in the cache.
inline constexpr Index bucket_size = 512;

/// The zeros below the bound, order by order. Those of order n >= 1 are all above n.
inline std::vector<std::vector<double>> zeros_by_order(double bound, const BesselOptions& options,
                                                       int threads, const Poll& poll) {
  const auto orders = static_cast<Index>(std::ceil(std::max(bound, 0.0)));
  std::vector<std::vector<double>> zeros(orders);
  table::for_each_item(orders, threads, poll, [&](Index n, const Poll& /*poll*/) {
    zeros[n] = BesselZeros::below(static_cast<double>(n), bound, options).roots().to_vector(1);
  });
  return zeros;
}

/// Sorts the modes from `first` up to `stop` by root, and equal roots by order.
inline void sort_modes(BesselModes& modes, Index first, Index stop) {
  std::vector<std::tuple<double, Index, Index>> sorted;
  sorted.reserve(stop - first);
  for (Index i = first; i < stop; ++i) sorted.emplace_back(modes.roots[i], modes.orders[i], modes.indices[i]);
  std::sort(sorted.begin(), sorted.end());
  for (Index i = first; i < stop; ++i)
    std::tie(modes.roots[i], modes.orders[i], modes.indices[i]) = sorted[i - first];
}

/// By Weyl's law the count below x is x² / 8, less x / 4 for J and a further x / 2π for j, and more for a
/// derivative. The margin also covers the remainder, which is below x^(2/3).
PHASEROOTS_API double bound_for_modes(Index count) {
  constexpr double margin = 4;
  families::check_count(count);
  return std::sqrt(8 * static_cast<double>(count)) + margin;
}

/// The modes are spread evenly in x², so dealing them into buckets by that leaves only short sorts.
PHASEROOTS_API BesselModes first_modes(double bound, Index most, const BesselOptions& options, int threads,
                                       const Poll& poll) {
  if (!(bound <= max_mode_bound)) reject("below", to_text(bound), "at most 2.8e6, which is 10^12 modes");
  BesselModes modes;
  // Asking for the memory first lets a request that cannot be met fail at once.
  const auto expected = static_cast<std::size_t>(bound > 0 ? (bound + 2) * (bound + 2) / 8 : 0);
  modes.roots.reserve(expected);
  modes.orders.reserve(expected);
  modes.indices.reserve(expected);
  const std::vector<std::vector<double>> zeros = zeros_by_order(bound, options, threads, poll);

  const Index buckets = static_cast<Index>(expected) / bucket_size + 1;
  const double density = static_cast<double>(buckets) / (bound * bound);
  const auto bucket_of = [&](double x) { return std::min(static_cast<Index>(x * x * density), buckets - 1); };
  std::vector<Index> starts(buckets + 1);
  for (const std::vector<double>& of_order : zeros) {
    for (const double x : of_order) ++starts[bucket_of(x) + 1];
  }
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  const auto resize = [&modes](Index size) {
    modes.roots.resize(size);
    modes.orders.resize(size);
    modes.indices.resize(size);
  };
  resize(starts.back());
  std::vector<Index> next = starts;
  for (std::size_t n = 0; n < zeros.size(); ++n) {
    if (poll) poll();
    for (std::size_t k = 0; k < zeros[n].size(); ++k) {
      const Index at = next[bucket_of(zeros[n][k])]++;
      modes.roots[at] = zeros[n][k];
      modes.orders[at] = static_cast<Index>(n);
      modes.indices[at] = static_cast<Index>(k);
    }
  }
  table::for_each_item(buckets, threads, poll,
                       [&](Index i, const Poll& /*poll*/) { sort_modes(modes, starts[i], starts[i + 1]); });
  resize(std::min(most, starts.back()));
  return modes;
}

}  // namespace detail::bessel

PHASEROOTS_API BesselModes bessel_modes(Index count, const BesselOptions& options, int threads) {
  return detail::bessel::first_modes(detail::bessel::bound_for_modes(count), count, options, threads, {});
}

PHASEROOTS_API BesselModes bessel_modes_below(double bound, const BesselOptions& options, int threads) {
  return detail::bessel::first_modes(bound, max_size, options, threads, {});
}

}  // namespace phaseroots
