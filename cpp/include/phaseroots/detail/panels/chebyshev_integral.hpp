// The integral of a Chebyshev series and its inverse, in double-double.
//
// A rate such as α' is known to a double's relative accuracy. Integrating its series without further rounding
// keeps that accuracy in the phase between any two points, however large the phase is.
#pragma once

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "phaseroots/detail/math/double_double.hpp"
#include "phaseroots/detail/panels/chebyshev.hpp"

namespace phaseroots::detail::panels {

/// Newton's method from `x`, kept inside a bracket [lo, hi] over which f rises through zero. `f` returns the
/// value and the derivative.
template <class F>
double rising_root(const F& f, double lo, double hi, double x) {
  // After a step this small the next would be lost in rounding. Bisection alone gets there in 60 steps.
  constexpr double last_step = 0x1p-40;
  constexpr int most_steps = 64;
  for (int i = 0; i < most_steps; ++i) {
    const auto [value, slope] = f(x);
    if (value == 0) break;
    (value < 0 ? lo : hi) = x;
    const double next = x - value / slope;
    if (std::abs(next - x) <= last_step) return std::clamp(next, lo, hi);
    x = lo < next && next < hi ? next : (lo + hi) / 2;
  }
  return x;
}

/// F(x), the integral of a series from one end of [-1, 1].
class Antiderivative {
 public:
  /// `origin` is -1 or 1.
  Antiderivative(Series rate, int origin)
      : rate_(std::move(rate)), high_(rate_.size() + 1), low_(rate_.size() + 1), origin_(origin) {
    const std::vector<DoubleDouble> terms = wide_integral({rate_.begin(), rate_.end()}, origin);
    for (Eigen::Index k = rate_.size(); k >= 0; --k) {
      high_[k] = terms[k].hi;
      low_[k] = terms[k].lo;
      if (k % 2 == 1) total_ = total_ + scaled(terms[k], 2.0);
    }
  }

  [[nodiscard]] const Series& rate() const { return rate_; }

  /// F(1) - F(-1).
  [[nodiscard]] DoubleDouble total() const { return total_; }

  DoubleDouble operator()(const DoubleDouble& x) const {
    if (std::abs(x.hi) == 1 && x.lo == 0) return x.hi == origin_ ? DoubleDouble() : scaled(total_, x.hi);
    return evaluate(high_, x) + evaluate(low_, x.hi);
  }

  /// The x at which F has this value, for a positive rate.
  [[nodiscard]] DoubleDouble inverse(const DoubleDouble& value) const {
    const auto miss = [&](double x) { return std::pair(evaluate(high_, x) - value.hi, evaluate(rate_, x)); };
    const double x = rising_root(miss, -1, 1, std::clamp(origin_ + 2 * value.hi / total_.hi, -1.0, 1.0));
    return two_sum(x, (value - (*this)(x)).hi / evaluate(rate_, x));
  }

 private:
  Series rate_;
  Series high_;
  Series low_;
  DoubleDouble total_;
  int origin_;
};

}  // namespace phaseroots::detail::panels
