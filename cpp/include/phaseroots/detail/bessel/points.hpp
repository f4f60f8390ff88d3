// Loops over points: a formula on packs of them, and their sorting among the ranges of several formulas.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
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

/// How many of the ascending edges, of which there is at least one, are not above x: all of them for a NaN.
/// The search has no branch that depends on x.
inline int range_of(const double* edges, int count, double x) {
  int first = 0;
  for (int length = count; length > 1; length -= length / 2) {
    first += x < edges[first + length / 2 - 1] ? 0 : length / 2;
  }
  return first + (x < edges[first] ? 0 : 1);
}

/// Replaces up to `block_size` points by values. For each range between the edges that holds some,
/// replace(range, points, count) does so for those.
template <class Replace>
void replace_by_range(const double* edges, int edge_count, double* points, int count,
                      const Replace& replace) {
  std::array<std::uint16_t, block_size> place;  // first the range, then the position among the sorted points
  std::array<double, block_size> sorted;
  std::vector<int> next(edge_count + 2);
  for (int i = 0; i < count; ++i) {
    place[i] = static_cast<std::uint16_t>(range_of(edges, edge_count, points[i]));
    ++next[place[i] + 1];
  }
  for (int range = 0; range <= edge_count; ++range) next[range + 1] += next[range];
  for (int i = 0; i < count; ++i) {
    place[i] = static_cast<std::uint16_t>(next[place[i]]++);
    sorted[place[i]] = points[i];
  }
  for (int range = 0, first = 0; range <= edge_count; first = next[range++]) {
    if (next[range] > first) replace(range, &sorted[first], next[range] - first);
  }
  for (int i = 0; i < count; ++i) points[i] = sorted[place[i]];
}

}  // namespace phaseroots::detail::bessel
