// The panels of a piecewise Chebyshev table, and the fit of a function's samples on one of them.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <limits>
#include <vector>

#include "phaseroots/detail/math/double_double.hpp"
#include "phaseroots/detail/panels/chebyshev.hpp"

namespace phaseroots::detail::panels {

inline std::int64_t bits_of(double t) {
  std::int64_t bits = 0;
  std::memcpy(&bits, &t, sizeof t);
  return bits;
}

/// The neighbour of a finite t: the next larger double for a positive direction, else the next smaller.
inline double next_double(double t, int direction) {
  if (t == 0) return direction * std::numeric_limits<double>::denorm_min();
  const std::int64_t bits = bits_of(t) + ((t > 0) == (direction > 0) ? 1 : -1);
  std::memcpy(&t, &bits, sizeof t);
  return t;
}

/// The distance from |t| to the next larger double.
inline double ulp(double t) {
  return std::isfinite(t) ? next_double(std::abs(t), 1) - std::abs(t) : std::abs(t);
}

/// An interval of t with the local variable x = (t - lo) / h - 1, where h is half the width.
struct Panel {
  double lo;
  double hi;

  [[nodiscard]] double width() const { return hi - lo; }
  [[nodiscard]] double half() const { return width() / 2; }
  [[nodiscard]] double middle() const { return lo + half(); }
  /// The largest |t|.
  [[nodiscard]] double reach() const { return std::max(-lo, hi); }
  /// hi for a positive side, lo for a negative one.
  [[nodiscard]] double end(int side) const { return side > 0 ? hi : lo; }

  [[nodiscard]] DoubleDouble local(double t) const {
    if (t == hi) return 1.0;
    return scaled(two_sum(t, -lo) / two_sum(hi, -lo), 2.0) - 1.0;
  }

  [[nodiscard]] DoubleDouble point(const DoubleDouble& x) const {
    return scaled(two_sum(hi, -lo) * (x + 1.0), 0.5) + lo;
  }

  /// `local` in double precision.
  [[nodiscard]] double rough_local(double t) const { return ((t - lo) - (hi - t)) / width(); }
  [[nodiscard]] Values rough_local(const Values& t) const { return ((t - lo) - (hi - t)) / width(); }

  /// The point at which one end is probed. It is not that end if a double lies between the two ends.
  [[nodiscard]] double probe(int side) const {
    return side > 0 ? std::min(next_double(hi, -1), hi - epsilon * width())
                    : std::max(next_double(lo, 1), lo + epsilon * width());
  }

  /// The half at one side.
  [[nodiscard]] Panel part(int side) const { return side > 0 ? Panel{middle(), hi} : Panel{lo, middle()}; }
  [[nodiscard]] bool divisible() const { return lo < middle() && middle() < hi; }
};

/// The nodes of a part of a panel, in the variable of the whole.
inline Values nodes_of(const Panel& part, const ChebyshevGrid& grid, const Panel& whole) {
  const double centre = ((part.lo - whole.lo) - (whole.hi - part.hi)) / whole.width();
  return centre + part.width() / whole.width() * grid.nodes();
}

/// The values on a part of a panel of a series on the whole. A quantity with the dimension of t^-power is
/// held as a multiple of h^-power, so it is rescaled.
inline Values values_on(const Panel& part, const ChebyshevGrid& grid, const Series& series,
                        const Panel& whole, int power) {
  if (part.lo == whole.lo && part.hi == whole.hi) return grid.values(series);
  return evaluate(series, nodes_of(part, grid, whole)) * std::pow(part.width() / whole.width(), power);
}

/// The same as a series.
inline Series restricted(const Panel& part, const Series& series, const Panel& whole, int power) {
  if (part.lo == whole.lo && part.hi == whole.hi) return series;
  const int order = std::clamp(static_cast<int>(series.size()), least_order, greatest_order);
  const ChebyshevGrid& grid = ChebyshevGrid::of(order);
  return grid.series(values_on(part, grid, series, whole, power));
}

/// The points at which a function is sampled on a panel: the grid's nodes, rounded, and then one probe just
/// inside each end, which sees a jump that lies outside the nodes. None is an end if a double lies between.
inline void append_sample_points(const Panel& panel, const ChebyshevGrid& grid, std::vector<double>& points) {
  const double first = panel.probe(-1);
  const double last = panel.probe(1);
  const double half = panel.half();
  const int order = grid.order();
  points.resize(points.size() + order + 2);
  double* const out = &points.back() - (order + 1);
  for (int j = 0; j < order; ++j) {
    const double x = grid.nodes()[j];
    out[j] = std::min(std::max(x < 0 ? panel.lo + half * (1 + x) : panel.hi - half * (1 - x), first), last);
  }
  out[order] = first;
  out[order + 1] = last;
}

inline int sample_count(const ChebyshevGrid& grid) { return grid.order() + 2; }

/// The derivative at x = 1 or x = -1, from T_k'(1) = k².
inline double end_slope(const Series& series, int end) {
  double sum = 0;
  for (Eigen::Index k = series.size() - 1; k > 0; --k)
    sum = static_cast<double>(k * k) * series[k] + end * sum;
  return sum;
}

/// A series fitted to samples, with what they say of its error.
class PanelFit {
 public:
  /// Noise that leaves coefficients of size 1 moves single values by up to this.
  static constexpr double miss_per_coefficient = 8;
  /// A shorter series has no room to show a plateau, and always counts as flat.
  static constexpr int least_plateau_order = 12;

  /// The function 0.
  PanelFit() = default;

  /// From the points of `append_sample_points` and the values there. Those at the nodes must be finite.
  PanelFit(const Panel& panel, const ChebyshevGrid& grid, const double* points, const double* samples) {
    const int order = grid.order();
    Values values = ArrayView(samples, order);
    size_ = values.abs().maxCoeff();
    least_ = values.abs().minCoeff();
    // The median of three slopes, since one of them may span a jump.
    const auto slope = [&](int j) {
      return std::abs(values[j] - values[j - 1]) / (grid.nodes()[j] - grid.nodes()[j - 1]);
    };
    const auto [lesser, greater] = std::minmax({slope(order / 4), slope(order - order / 4)});
    jitter_ =
        epsilon * (size_ + std::clamp(slope(order / 2), lesser, greater) * (panel.reach() / panel.half()));

    if (panel.width() < narrow_ratio * panel.reach() && panel.width() >= least_movable * ulp(panel.reach())) {
      const Values x = panel.rough_local(ArrayView(points, order));
      values -= grid.differentiate(values - values[0]) * (x - grid.nodes());
    }
    const Series series = grid.series(values);
    series_ = series;
    error_ = tail(series);
    if (order >= least_plateau_order)
      level_ = series.segment(order / 2 - 1 + order / 8, order / 4).abs().maxCoeff();
    for (const int side : {-1, 1}) {
      const int probe = order + (side + 1) / 2;
      if (!std::isfinite(samples[probe])) continue;
      const double offset = (points[probe] - panel.end(side)) / panel.half();
      const double fitted = std::abs(offset) <= linear_offset
                                ? end_value(series, side) + offset * end_slope(series, side)
                                : evaluate(series, side + offset);
      check(fitted - samples[probe]);
    }
  }

  /// Takes account of how far the series misses one more sample.
  void check(double miss) { error_ = std::max(error_, std::abs(miss) / miss_per_coefficient); }

  /// Replaces the series by its mean, on a panel too narrow to hold distinct nodes.
  void flatten() {
    error_ = std::max(error_, bound(series_) - std::abs(series_[0]));
    series_ = constant_series(series_[0]);
  }

  /// Drops the coefficients that are only noise, which differentiation would magnify.
  void smooth() {
    const bool plateau = flat() && series_.size() >= least_plateau_order;
    series_ = chopped(series_, std::max(epsilon / 8 * size_, plateau ? tail(series_) : 0));
  }

  [[nodiscard]] Series series() const { return series_; }
  /// The largest size of a sample at a node, and the least.
  [[nodiscard]] double size() const { return size_; }
  [[nodiscard]] double least() const { return least_; }
  /// The size of the first coefficients that the series lacks.
  [[nodiscard]] double error() const { return error_; }
  /// A bound on the error of a value: a few times the tail, and two roundings.
  [[nodiscard]] double noise() const { return 4 * error_ + 2 * epsilon * size_; }
  /// The effect of one rounding of the function and one of its argument.
  [[nodiscard]] double jitter() const { return jitter_; }
  /// Whether the coefficients have stopped falling, as they do at the level of the noise.
  [[nodiscard]] bool flat() const { return level_ <= flat_ratio * error_; }

 private:
  /// On a panel narrower than this times |t|, rounding the nodes costs more than rounding the values. The
  /// values are then moved to the true nodes along the derivative.
  static constexpr double narrow_ratio = 0.25;
  /// On one narrower than this many ulp, the derivative is itself too noisy for that.
  static constexpr double least_movable = 0x1p11;
  /// A converging series falls by far more than this over the last three eighths of its length.
  static constexpr double flat_ratio = 16;
  /// This near an end, in x, a series is its tangent to rounding.
  static constexpr double linear_offset = 0x1p-32;

  CompactSeries series_ = CompactSeries::Zero(1);
  double size_ = 0;
  double least_ = 0;
  double error_ = 0;
  double level_ = 0;
  double jitter_ = 0;
};

}  // namespace phaseroots::detail::panels
