// A batch of points on one panel, and the SIMD stages that all tables of panels evaluate it with.
//
// Lanes never mix, so a point has the same bits in any batch, and alone.
#pragma once

#include <algorithm>
#include <vector>

#include "phaseroots/detail/panels/chebyshev.hpp"

namespace phaseroots::detail::panels {

/// A series with double-double coefficients.
using WideSeries = std::vector<DoubleDouble>;

/// Plain doubles, one for each value of a batch. As there, the lanes past the count must be harmless.
struct Row {
  alignas(64) double at[batch_size];

  /// Repeats the last of `count` values as far as any pack can reach.
  void pad(int count) {
    constexpr int widest_pack = batch_size / 2;
    for (int i = count; i % widest_pack != 0; ++i) at[i] = at[count - 1];
  }

  template <class P>
  [[nodiscard]] PHASEROOTS_INLINE P load(const Lanes<P>& lanes) const {
    return P::load(at + lanes.first);
  }

  template <class P>
  PHASEROOTS_INLINE void store(const Lanes<P>& lanes, const P& value) {
    value.store(at + lanes.first);
  }
};

/// Points in a panel's own variable.
struct LocalPoints {
  Batch x;
  Batch distance;  // x less its value at the end from which integrals start, with relative accuracy
  int count;

  LocalPoints() = default;

  /// The points t of a panel of this width, whose end x = `side` lies at t = `end`.
  LocalPoints(const Row& t, int size, int side, const DoubleDouble& end, const DoubleDouble& width)
      : count(size) {
    const DoubleDouble rate = 2.0 / width;
    for_each_pack(count, [&](auto lanes) PHASEROOTS_INLINED {
      const auto gap = two_sum(t.load(lanes), -lanes(end).hi);
      const auto scaled_gap = (gap - lanes(end).lo) * lanes(rate);
      lanes.store(distance, scaled_gap);
      lanes.store(x, scaled_gap + static_cast<double>(side));
    });
  }
};

inline void evaluate(const AlignedView& series, const LocalPoints& points, Row& out) {
  for_each_pack(points.count, [&](auto lanes) PHASEROOTS_INLINED {
    out.store(lanes, clenshaw(series, lanes(points.x).hi));
  });
}

/// Clenshaw's recurrence in plain doubles, for the terms from `first` on. It leaves its last two values.
template <class T>
PHASEROOTS_INLINE void plain_steps(const WideSeries& series, const T& x, int first, T& next, T& after) {
  const T twice = x + x;
  for (int k = static_cast<int>(series.size()) - 1; k >= first; --k) {
    const T current = mul_add(twice, next, series[k].hi - after);
    after = next;
    next = current;
  }
}

/// The whole recurrence, with the rounding errors of the steps for the first `wide_terms` carried along.
template <class T>
PHASEROOTS_INLINE Wide<T> wide_clenshaw(const WideSeries& series, const Wide<T>& x, int wide_terms) {
  Wide<T> next;
  Wide<T> after;
  plain_steps(series, x.hi, wide_terms, next.hi, after.hi);
  Wide<T> factor = scaled(x, 2.0);
  for (int k = wide_terms - 1; k >= 0; --k) {
    if (k == 0) factor = x;
    const Wide<T> current = horner_step(factor, next, loose_sum(Wide<T>(series[k]), -after));
    after = next;
    next = current;
  }
  return two_sum(next.hi, next.lo);
}

inline void evaluate(const WideSeries& series, const LocalPoints& points, int wide_terms, Batch& out) {
  for_each_pack(points.count, [&](auto lanes) PHASEROOTS_INLINED {
    lanes.store(out, wide_clenshaw(series, lanes(points.x), wide_terms));
  });
}

}  // namespace phaseroots::detail::panels
