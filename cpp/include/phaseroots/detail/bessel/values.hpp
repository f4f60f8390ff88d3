// A Bessel function at many points: which formula serves each, and the loop over them.
//
// A formula is set up when the first point falls in its range. The ranges depend only on the order, so a
// value has the same bits whatever the other points are.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "phaseroots/detail/bessel/debye.hpp"
#include "phaseroots/detail/bessel/hankel.hpp"
#include "phaseroots/detail/bessel/origin.hpp"
#include "phaseroots/detail/bessel/step_values.hpp"
#include "phaseroots/detail/table/lazy_slot.hpp"

namespace phaseroots::detail::bessel {

class BesselValues {
 public:
  BesselValues(double nu, const BesselOptions& options)
      : function_(nu, options), reflection_(reflection(nu, options)), hankel_(function_) {
    const double order = function_.order.hi;
    const double hankel_start = HankelValues::start(order);
    edges_ = {std::numeric_limits<double>::denorm_min(),
              has_low_order() ? OriginValues::reach(order) : where_depth_is(order, least_debye_phase),
              std::min(where_phase_is(order, least_debye_phase), hankel_start), hankel_start,
              std::numeric_limits<double>::infinity()};
  }

  /// The arrays may be the same.
  void evaluate(const double* x, Index count, double* out) const {
    Pending pending;
    for (Index first = 0; first < count;) {
      // Most points of a long grid lie far out, and runs of those need no sorting.
      int run = 0;
      while (run < block_size && first + run + batch_size <= count && all_distant(x + first + run))
        run += batch_size;
      if (run > 0) {
        hankel_.evaluate(x + first, run, out + first);
        first += run;
        continue;
      }
      const auto length = static_cast<int>(std::min<Index>(batch_size, count - first));
      for (int j = 0; j < length; ++j) {
        pending.index[pending.count + j] = first + j;
        pending.point[pending.count + j] = std::abs(x[first + j]);
      }
      pending.count += length;
      first += length;
      if (pending.count + batch_size > block_size) finish(pending, x, out);
    }
    if (pending.count > 0) finish(pending, x, out);
  }

 private:
  /// The ranges of |x|, in ascending order.
  enum Range : std::uint8_t { zero, below_steps, steps, above_steps, distant, not_finite };

  struct Pending {
    std::array<Index, block_size> index;
    std::array<double, block_size> point;
    int count = 0;
  };

  /// f(-x) / f(x), or NaN where f(-x) is not real (DLMF 10.11.1, 10.47.14).
  static double reflection(double nu, const BesselOptions& options) {
    const bool is_y = options.kind == BesselKind::Y;
    if (nu != std::floor(nu) || (is_y && !options.spherical)) return std::numeric_limits<double>::quiet_NaN();
    return (std::fmod(nu, 2) != 0) == (is_y != options.derivative) ? 1 : -1;
  }

  [[nodiscard]] bool has_low_order() const { return function_.order.hi < DebyeValues::least_barrier_order; }
  [[nodiscard]] bool holds_y() const { return function_.turn.hi != 0; }

  [[nodiscard]] bool all_distant(const double* x) const {
    return std::all_of(x, x + batch_size,
                       [&](double v) { return v >= edges_[distant - 1] && v < edges_[distant]; });
  }

  [[nodiscard]] const MatchedSolutions& solutions() const {
    return solutions_.get([&] {
      // A low order must reach the series at 0, however deep that is.
      const double depth = has_low_order() ? std::numeric_limits<double>::infinity() : StepValues::depth;
      return stepped_solutions(function_.order, holds_y(), depth, OriginValues::reach(function_.order.hi));
    });
  }

  void replace(int range, double* points, int count) const {
    const auto debye = [&] { return DebyeValues(function_); };
    if (range == zero) {
      std::fill_n(points, count, value_at_zero(function_));
    } else if (range == below_steps && has_low_order()) {
      const auto origin = [&] { return OriginValues(function_, holds_y() ? &solutions() : nullptr); };
      origin_.get(origin).replace(points, count);
    } else if (range == below_steps) {
      debye_.get(debye).replace_below(points, count);
    } else if (range == steps) {
      steps_.get([&] { return StepValues(function_, solutions()); }).replace(points, count);
    } else if (range == above_steps) {
      debye_.get(debye).replace_above(points, count);
    } else if (range == distant) {
      hankel_.evaluate(points, count, points);
    } else {
      // As in SciPy, only the spherical functions have their limit at infinity.
      for (int i = 0; i < count; ++i) {
        points[i] =
            function_.spherical && std::isinf(points[i]) ? 0 : std::numeric_limits<double>::quiet_NaN();
      }
    }
  }

  void finish(Pending& pending, const double* x, double* out) const {
    replace_by_range(edges_.data(), not_finite, pending.point.data(), pending.count,
                     [&](int range, double* points, int count) { replace(range, points, count); });
    for (int i = 0; i < pending.count; ++i) {
      const Index at = pending.index[i];
      out[at] = pending.point[i] * (x[at] < 0 ? reflection_ : 1);
    }
    pending.count = 0;
  }

  Cylinder function_;
  double reflection_;
  std::array<double, not_finite> edges_{};  // where each range ends
  HankelValues hankel_;
  mutable table::LazySlot<DebyeValues> debye_;
  mutable table::LazySlot<MatchedSolutions> solutions_;
  mutable table::LazySlot<StepValues> steps_;
  mutable table::LazySlot<OriginValues> origin_;
};

}  // namespace phaseroots::detail::bessel
