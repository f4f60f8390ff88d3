// Loops over points: a formula on packs of them, and their sorting among the ranges of several formulas.
#pragma once

#include <algorithm>
#include <array>
#include <numeric>
#include <type_traits>
#include <vector>

#include "phaseroots/detail/math/batch.hpp"

namespace phaseroots::detail::bessel {

using namespace math;

/// The most points that are sorted at once: enough to fill most packs, and few enough to stay in the cache.
inline constexpr int block_size = 1024;

/// out[i] = formula(x[i]), a pack at a time. The arrays may be the same.
template <class Formula>
void map_points(const double* x, int count, double* out, const Formula& formula) {
  with_simd([&](auto isa) PHASEROOTS_INLINED {
    using P = Pack<decltype(isa)>;
    std::array<double, P::lanes> last;
    for (int first = 0; first < count; first += P::lanes) {
      const bool whole = count - first >= P::lanes;
      if (!whole) {
        for (int j = 0; j < P::lanes; ++j) last[j] = x[std::min(first + j, count - 1)];
      }
      formula(P::load(whole ? x + first : last.data())).store(whole ? out + first : last.data());
      if (!whole) std::copy_n(last.begin(), count - first, out + first);
    }
  });
}

/// Σ coefficient[j] t^j.
template <class P>
PHASEROOTS_INLINE P polynomial(const double* coefficient, int terms, const P& t) {
  P sum(0.0);
  for (int j = terms - 1; j >= 0; --j) sum = mul_add(sum, t, coefficient[j]);
  return sum;
}

/// For each point, how many of the edges are not above it: all of them for a NaN.
inline void find_ranges(const double* edges, int edge_count, const double* points, int count,
                        double* ranges) {
  map_points(points, count, ranges, [&](const auto& x) PHASEROOTS_INLINED {
    std::decay_t<decltype(x)> range(0.0);
    for (int j = 0; j < edge_count; ++j) range = range + if_less(x, edges[j], 0.0, 1.0);
    return range;
  });
}

/// Replaces up to `block_size` points by values. For each range between the ascending edges that holds some,
/// replace(range, points, count) does so for those.
template <class Replace>
void replace_by_range(const double* edges, int edge_count, double* points, int count,
                      const Replace& replace) {
  std::array<double, block_size> scratch;  // first the ranges, then the sorted points
  double* const ranges = scratch.data();
  find_ranges(edges, edge_count, points, count, ranges);
  if (std::is_sorted(ranges, ranges + count)) {
    for (int first = 0; first < count;) {
      const auto stop =
          static_cast<int>(std::upper_bound(ranges + first, ranges + count, ranges[first]) - ranges);
      replace(static_cast<int>(ranges[first]), points + first, stop - first);
      first = stop;
    }
    return;
  }
  std::array<int, block_size> place;  // first the rank within the range, then that among all points
  std::vector<int> starts(edge_count + 2);
  for (int i = 0; i < count; ++i) place[i] = starts[static_cast<int>(ranges[i]) + 1]++;
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  for (int i = 0; i < count; ++i) place[i] += starts[static_cast<int>(ranges[i])];
  for (int i = 0; i < count; ++i) scratch[place[i]] = points[i];
  for (int range = 0; range <= edge_count; ++range) {
    const int length = starts[range + 1] - starts[range];
    if (length > 0) replace(range, &scratch[starts[range]], length);
  }
  for (int i = 0; i < count; ++i) points[i] = scratch[place[i]];
}

}  // namespace phaseroots::detail::bessel
