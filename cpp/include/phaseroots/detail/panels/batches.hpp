// A batch of points on one panel, and the SIMD stages that all tables of panels evaluate it with.
//
// Lanes never mix, so a point has the same bits in any batch, and alone.
#pragma once

#include <cmath>
#include <cstddef>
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

/// `for_each_pack` for a recurrence in plain doubles, each step of which waits for the last. Long packs keep
/// the processor busy meanwhile. They cover no lane that short ones would not.
template <class Body>
void for_each_long_pack(int count, const Body& body) {
  with_simd([&](auto isa) PHASEROOTS_INLINED {
    using Short = Pack<decltype(isa)>;
    using Long = LongPack<decltype(isa)>;
    int first = 0;
    for (; count - first > Long::lanes - Short::lanes; first += Long::lanes) body(Lanes<Long>{first});
    if (first < count) body(Lanes<Short>{first});
  });
}

inline void evaluate(const AlignedView& series, const LocalPoints& points, Row& out) {
  for_each_long_pack(points.count, [&](auto lanes) PHASEROOTS_INLINED {
    out.store(lanes, clenshaw(series, lanes(points.x).hi));
  });
}

/// Clenshaw's recurrence b_k = 2x b_(k+1) - b_(k+2) + c_k in plain doubles, down to k = `last`.
inline void plain_steps(const WideSeries& series, const LocalPoints& points, int last, Row& next_out,
                        Row& after_out) {
  for_each_long_pack(points.count, [&](auto lanes) PHASEROOTS_INLINED {
    using P = decltype(next_out.load(lanes));
    const P twice = lanes(points.x).hi * 2.0;
    P next(0.0);
    P after(0.0);
    for (int k = static_cast<int>(series.size()) - 1; k >= last; --k) {
      const P current = mul_add(twice, next, series[k].hi - after);
      after = next;
      next = current;
    }
    next_out.store(lanes, next);
    after_out.store(lanes, after);
  });
}

/// A number whose ulp is the grid of `evaluate` below. No b_k exceeds B = Σ (j + 1) |c_j| and no 2x b_k
/// exceeds 2B, so adding 8B and taking it off again rounds either to a grid on which sums up to 4B are exact.
inline double grid_shift(const WideSeries& series) {
  double sum = 0;
  for (std::size_t j = 0; j < series.size(); ++j) sum += static_cast<double>(j + 1) * std::abs(series[j].hi);
  return 8 * sum;
}

/// The series, with the rounding errors of the steps for the first `wide_terms` carried along. `shift` is its
/// `grid_shift`.
///
/// The high parts of those steps all lie on one grid, so they add exactly. That takes under half the
/// operations of double-double sums, which would find out each time what was lost.
inline void evaluate(const WideSeries& series, double shift, const LocalPoints& points, int wide_terms,
                     Batch& out) {
  Row first_next;
  Row first_after;
  plain_steps(series, points, wide_terms, first_next, first_after);
  for_each_pack(points.count, [&](auto lanes) PHASEROOTS_INLINED {
    using P = decltype(first_next.load(lanes));
    const P plain_next = first_next.load(lanes);
    const P plain_after = first_after.load(lanes);
    Wide<P> next((plain_next + shift) - shift);
    Wide<P> after((plain_after + shift) - shift);
    next.lo = plain_next - next.hi;
    after.lo = plain_after - after.hi;
    Wide<P> factor = scaled(lanes(points.x), 2.0);
    for (int k = wide_terms - 1; k >= 0; --k) {
      if (k == 0) factor = lanes(points.x);
      const double term = (series[k].hi + shift) - shift;
      const P coarse = mul_add(factor.hi, next.hi, shift) - shift;
      const P rest = exact_mul_add(factor.hi, next.hi, -coarse) +
                     mul_add(factor.lo, next.hi, ((series[k].hi - term) + series[k].lo) - after.lo);
      const Wide<P> current(coarse + (term - after.hi), mul_add(factor.hi, next.lo, rest));
      after = next;
      next = current;
    }
    lanes.store(out, two_sum(next.hi, next.lo));
  });
}

}  // namespace phaseroots::detail::panels
