// The panels of a piecewise Chebyshev table, and the fit of a function's samples on one of them.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <vector>

#include "phaseroots/detail/math/double_double.hpp"
#include "phaseroots/detail/panels/chebyshev.hpp"

namespace phaseroots::detail::panels {

/// The distance from |t| to the next larger double.
inline double ulp(double t) {
  return std::nextafter(std::abs(t), std::numeric_limits<double>::infinity()) - std::abs(t);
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

  /// The same in double precision, for many points.
  [[nodiscard]] Values rough_local(const Values& t) const { return ((t - lo) - (hi - t)) / width(); }

  /// The half at one side.
  [[nodiscard]] Panel part(int side) const { return side > 0 ? Panel{middle(), hi} : Panel{lo, middle()}; }
  [[nodiscard]] bool divisible() const { return lo < middle() && middle() < hi; }
};

/// The values on a part of a panel of a series on the whole. A quantity with the dimension of t^-power is
/// held as a multiple of h^-power, so it is rescaled.
inline Values values_on(const Panel& part, const ChebyshevGrid& grid, const Series& series,
                        const Panel& whole, int power) {
  if (part.lo == whole.lo && part.hi == whole.hi) return grid.values(series);
  const double ratio = part.width() / whole.width();
  const double centre = ((part.lo - whole.lo) - (whole.hi - part.hi)) / whole.width();
  return evaluate(series, Values(centre + ratio * grid.nodes())) * std::pow(ratio, power);
}

/// The same as a series.
inline Series restricted(const Panel& part, const Series& series, const Panel& whole, int power) {
  if (part.lo == whole.lo && part.hi == whole.hi) return series;
  const int order = std::clamp(static_cast<int>(series.size()), least_order, greatest_order);
  const ChebyshevGrid& grid = ChebyshevGrid::of(order);
  return grid.series(values_on(part, grid, series, whole, power));
}

/// The points at which a function is sampled on a panel: the grid's nodes, rounded, and then one probe just
/// inside each end, which sees a jump that lies outside the nodes. No point is an end if a double lies
/// between.
inline void append_sample_points(const Panel& panel, const ChebyshevGrid& grid, std::vector<double>& points) {
  const double first = std::max(std::nextafter(panel.lo, panel.hi), panel.lo + epsilon * panel.width());
  const double last = std::min(std::nextafter(panel.hi, panel.lo), panel.hi - epsilon * panel.width());
  for (const double x : grid.nodes()) {
    const double t = x < 0 ? panel.lo + panel.half() * (1 + x) : panel.hi - panel.half() * (1 - x);
    points.push_back(std::min(std::max(t, first), last));
  }
  points.push_back(first);
  points.push_back(last);
}

inline int sample_count(const ChebyshevGrid& grid) { return grid.order() + 2; }

/// A series fitted to samples, with what they say of its error.
class PanelFit {
 public:
  /// The function 0.
  PanelFit() = default;

  /// From the points of `append_sample_points` and the values there. Those at the nodes must be finite.
  PanelFit(const Panel& panel, const ChebyshevGrid& grid, const double* points, const double* samples) {
    const int order = grid.order();
    Values values = Eigen::Map<const Values>(samples, order);
    size_ = values.abs().maxCoeff();
    Values slopes = (values.tail(order - 1) - values.head(order - 1)).abs() /
                    (grid.nodes().tail(order - 1) - grid.nodes().head(order - 1));
    std::nth_element(slopes.begin(), slopes.begin() + order / 2, slopes.end());
    jitter_ = epsilon * (size_ + slopes[order / 2] * (panel.reach() / panel.half()));

    const Values x = panel.rough_local(Eigen::Map<const Values>(points, order + 2));
    if (panel.width() < narrow_ratio * panel.reach() && panel.width() >= least_movable * ulp(panel.reach())) {
      values -= grid.differentiate(values - values[0]) * (x.head(order) - grid.nodes());
    }
    series_ = grid.series(values);
    error_ = tail(series_);
    if (order >= least_plateau_order)
      level_ = series_.segment(order / 2 - 1 + order / 8, order / 4).abs().maxCoeff();
    for (const int probe : {order, order + 1}) {
      if (std::isfinite(samples[probe])) check(evaluate(series_, x[probe]) - samples[probe]);
    }
  }

  /// Takes account of how far the series misses one more sample.
  void check(double miss) { error_ = std::max(error_, std::abs(miss) / miss_per_coefficient); }

  /// Replaces the series by its mean, on a panel too narrow to hold distinct nodes.
  void flatten() {
    error_ = std::max(error_, bound(series_) - std::abs(series_[0]));
    series_ = constant_series(series_[0]);
  }

  [[nodiscard]] const Series& series() const { return series_; }
  /// The largest sample at a node.
  [[nodiscard]] double size() const { return size_; }
  /// The size of the first coefficients that the series lacks.
  [[nodiscard]] double error() const { return error_; }
  /// The effect of one rounding of the function and one of its argument.
  [[nodiscard]] double jitter() const { return jitter_; }
  /// Whether the coefficients have stopped falling, as they do at the level of the noise.
  [[nodiscard]] bool flat() const { return level_ <= flat_ratio * error_; }

  /// The series without the coefficients that are only noise, which differentiation would magnify.
  [[nodiscard]] Series smoothed() const {
    return chopped(series_, std::max(epsilon / 8 * size_,
                                     flat() && series_.size() >= least_plateau_order ? tail(series_) : 0));
  }

 private:
  /// On a panel narrower than this times |t|, rounding the nodes costs more than rounding the values. The
  /// values are then moved to the true nodes along the derivative.
  static constexpr double narrow_ratio = 0.25;
  /// On one narrower than this many ulp, the derivative is itself too noisy for that.
  static constexpr double least_movable = 0x1p11;
  /// Noise that leaves coefficients of size 1 moves single values by up to this.
  static constexpr double miss_per_coefficient = 8;
  /// A converging series falls by far more than this over the last three eighths of its length.
  static constexpr double flat_ratio = 16;
  /// A shorter series has no room to show a plateau, and always counts as flat.
  static constexpr int least_plateau_order = 12;

  Series series_ = constant_series(0);
  double size_ = 0;
  double error_ = 0;
  double level_ = 0;
  double jitter_ = 0;
};

}  // namespace phaseroots::detail::panels
