// The integral of a Chebyshev series and its inverse, in double-double.
//
// A rate such as α' is known to a double's relative accuracy. Integrating its series without further rounding
// keeps that accuracy in the phase between any two points, however large the phase is.
#pragma once

#include <algorithm>
#include <cmath>

#include "phaseroots/detail/math/double_double.hpp"
#include "phaseroots/detail/panels/batches.hpp"

namespace phaseroots::detail::panels {

/// After a step this small the next would be lost in rounding. Bisection alone gets there in fewer steps than
/// the limit.
inline constexpr double last_newton_step = 0x1p-40;
inline constexpr int most_newton_steps = 64;

/// Newton's method from `x`, kept inside a bracket [lo, hi] over which f rises through zero. `f` returns the
/// value and the derivative.
template <class F>
double rising_root(const F& f, double lo, double hi, double x) {
  for (int i = 0; i < most_newton_steps; ++i) {
    const auto [value, slope] = f(x);
    if (value == 0) break;
    (value < 0 ? lo : hi) = x;
    const double next = x - value / slope;
    if (std::abs(next - x) <= last_newton_step) return std::clamp(next, lo, hi);
    x = lo < next && next < hi ? next : (lo + hi) / 2;
  }
  return x;
}

/// F(x), the integral of a series from the end x = o of [-1, 1].
///
/// It is held as F = (x - o) G(x), so that it is accurate in a relative sense next to that end. If F has the
/// coefficients c, the mean rate G has b_1, 2 b_2, 2 b_3, ..., where b_k = Σ_(j >= k) (j - k + 1) o^(j-k) c_j
/// are the terms of Clenshaw's recurrence for F(o).
class Antiderivative {
 public:
  /// `origin` is -1 or 1.
  Antiderivative(const Series& rate, int origin)
      : rate_(rate.data(), rate.size()), mean_(rate.size()), origin_(origin) {
    DoubleDouble once;
    DoubleDouble twice;
    DoubleDouble odd;
    Batch terms;
    for (int first = (size() - 1) / batch_size * batch_size; first >= 0; first -= batch_size) {
      const int count = std::min(size() - first, batch_size);
      integrate_terms(first, count, terms);
      for (int k = first + count; k > first; --k) {
        const DoubleDouble term = terms[k - first - 1];
        const double sign = k % 2 != 0 ? origin : 1;
        if (k % 2 != 0) odd = loose_sum(odd, term);
        once = loose_sum(once, scaled(term, sign));
        twice = loose_sum(twice, once);
        mean_[k - 1] = scaled(two_sum(twice.hi, twice.lo), k > 1 ? 2 * sign : sign);
      }
    }
    total_ = scaled(two_sum(odd.hi, odd.lo), 2.0);

    shift_ = grid_shift(mean_);
    wide_terms_ = terms_above(plain_share * std::min(1.0, std::abs(mean_[0].hi)));
    leading_terms_ = terms_above(plain_share * std::abs(mean_[0].hi));
  }

  [[nodiscard]] const CompactSeries& rate() const { return rate_; }

  /// F(1) - F(-1).
  [[nodiscard]] DoubleDouble total() const { return total_; }

  DoubleDouble operator()(const DoubleDouble& x) const {
    if (std::abs(x.hi) == 1 && x.lo == 0) return x.hi == origin_ ? DoubleDouble() : scaled(total_, x.hi);
    return (x - static_cast<double>(origin_)) * evaluate(mean_, x);
  }

  /// F at points whose distances are from the origin, to under a rounding of min(1, |F|).
  void operator()(const LocalPoints& points, Batch& out) const { integrate(points, wide_terms_, out); }

  /// The same to under a rounding of |F|.
  void roughly(const LocalPoints& points, Batch& out) const { integrate(points, leading_terms_, out); }

  /// The same in double-double, for samples that have to be smooth far below a rounding.
  void exactly(const LocalPoints& points, Batch& out) const { integrate(points, size(), out); }

  /// The points at which F has these values, for a positive rate: in double-double if `smooth`, and otherwise
  /// to under a rounding of their distance from the origin.
  void inverse(const Batch& values, int count, bool smooth, LocalPoints& out) const {
    out.count = count;
    Row rates;
    bracket_inverse(values, smooth ? last_smooth_step : last_rough_step, out, rates);
    Batch reached;
    integrate(out, smooth ? size() : leading_terms_, reached);
    for_each_pack(count, [&](auto lanes) PHASEROOTS_INLINED {
      const auto step = (lanes(values) - lanes(reached)).hi / rates.load(lanes);
      const auto distance = two_sum(lanes(out.distance).hi, step);
      lanes.store(out.distance, distance);
      lanes.store(out.x, distance + static_cast<double>(origin_));
    });
  }

  /// The same for one value.
  [[nodiscard]] DoubleDouble inverse(const DoubleDouble& value) const {
    Batch values;
    values.set(0, value);
    values.pad(1);
    LocalPoints points;
    inverse(values, 1, true, points);
    return points.x[0];
  }

 private:
  /// The last terms of G are summed in plain doubles as far as they make up less than this share of
  /// the size whose rounding is allowed.
  static constexpr double plain_share = 1.0 / 16;
  /// Newton's method in doubles ends at a step of this size. The error is then about its square, and the one
  /// step in double-double squares it again.
  static constexpr double last_smooth_step = 0x1p-30;
  static constexpr double last_rough_step = 0x1p-17;

  /// How many terms of G are left without the last ones that add up to this.
  [[nodiscard]] int terms_above(double negligible) const {
    int terms = size();
    for (double sum = 0; terms > 1 && (sum += std::abs(mean_[terms - 1].hi)) <= negligible;) --terms;
    return terms;
  }

  [[nodiscard]] PHASEROOTS_INLINE int size() const { return static_cast<int>(mean_.size()); }

  /// c_k = (r_(k-1) - r_(k+1)) / 2k for `count` values of k from first + 1 on, with r_0 counted twice.
  void integrate_terms(int first, int count, Batch& out) const {
    Row below;
    Row above;
    Row divisor;
    for (int j = 0; j < batch_size; ++j) {
      below.at[j] = first + j < size() ? rate_[first + j] : 0;
      above.at[j] = first + j + 2 < size() ? -rate_[first + j + 2] : 0;
      divisor.at[j] = 2 * (first + j + 1);
    }
    if (first == 0) below.at[0] *= 2;
    for_each_pack(count, [&](auto lanes) PHASEROOTS_INLINED {
      lanes.store(out, two_sum(below.load(lanes), above.load(lanes)) / divisor.load(lanes));
    });
  }

  void integrate(const LocalPoints& points, int wide_terms, Batch& out) const {
    evaluate(mean_, shift_, points, wide_terms, out);
    for_each_pack(points.count, [&](auto lanes) PHASEROOTS_INLINED {
      lanes.store(out, lanes(points.distance) * lanes(out));
    });
  }

  /// G(x) and the rate in plain doubles. Their recurrences share a loop, so that neither waits for itself.
  template <class P>
  PHASEROOTS_INLINE void mean_and_rate(const P& x, P& mean, P& rate) const {
    const P twice = x + x;
    P mean_after(0.0);
    P rate_after(0.0);
    mean = rate = 0.0;
    for (int k = size() - 1; k > 0; --k) {
      const P next_mean = mul_add(twice, mean, mean_[k].hi - mean_after);
      const P next_rate = mul_add(twice, rate, rate_[k] - rate_after);
      mean_after = mean;
      rate_after = rate;
      mean = next_mean;
      rate = next_rate;
    }
    mean = mul_add(x, mean, mean_[0].hi - mean_after);
    rate = mul_add(x, rate, rate_[0] - rate_after);
  }

  /// The inverse in doubles, as `rising_root` finds it, and the rates there. It starts from the cubic that
  /// has the right slopes at both ends. A lane that has converged stands still, so it does not depend on the
  /// rest.
  void bracket_inverse(const Batch& values, double last_step, LocalPoints& out, Row& rates) const {
    const double origin = origin_;
    const double mean_rate = total_.hi / 2;
    const double first_bend = mean_rate / end_value(rate_, origin_) - 1;
    const double last_bend = mean_rate / end_value(rate_, -origin_) - 1;
    for_each_pack(out.count, [&](auto lanes) PHASEROOTS_INLINED {
      using P = decltype(lanes(values).hi);
      const P target = lanes(values).hi;
      const P share = target * (-origin / total_.hi);
      const P rest = 1.0 - share;
      const P guess = share + share * rest * (rest * first_bend - share * last_bend);
      P lo(-1 - origin);
      P hi(1 - origin);
      P distance = clamped(guess * (-2 * origin), lo, hi);
      P change(1.0);
      P mean(0.0);
      P rate(0.0);
      for (int i = 0; i <= most_newton_steps; ++i) {
        mean_and_rate(distance + origin, mean, rate);
        if (i == most_newton_steps || all_less(change, last_step)) break;
        const P miss = mul_add(distance, mean, -target);
        lo = if_less(miss, 0.0, distance, lo);
        hi = if_less(0.0, miss, distance, hi);
        const P newton = distance - miss / rate;
        const P kept = clamped(newton, lo, hi);
        const P moved = if_less(abs(newton - kept), last_newton_step, kept, (lo + hi) * 0.5);
        const P chosen = if_less(change, last_step, distance, moved);
        change = abs(chosen - distance);
        distance = chosen;
      }
      rates.store(lanes, rate);
      lanes.store(out.distance, Wide<P>(distance));
      lanes.store(out.x, two_sum(distance, P(origin)));
    });
  }

  CompactSeries rate_;
  WideSeries mean_;   // G
  double shift_ = 0;  // its grid_shift
  DoubleDouble total_;
  int origin_;
  int wide_terms_ = 1;     // those of G that need double-double, for F to a rounding of min(1, |F|)
  int leading_terms_ = 1;  // the same for a rounding of F
};

}  // namespace phaseroots::detail::panels
