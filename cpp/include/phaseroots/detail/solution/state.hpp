// What passes from one segment of a solution to the next, and what a segment gives back.
#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <vector>

#include "phaseroots/detail/errors.hpp"
#include "phaseroots/detail/panels/archive.hpp"
#include "phaseroots/detail/panels/chebyshev_integral.hpp"
#include "phaseroots/detail/solution/sample.hpp"

namespace phaseroots::detail::solution {

/// The solution at one point, as y = value · exp(log_scale) and y' = slope · exp(log_scale).
///
/// An error δy of the solution moves a root by δy/y', which is the Wronskian δy y' - δy' y over y'². That
/// Wronskian changes only by damping and by new errors, so `wronskian_error` carries a bound on it, in the
/// units of value · slope.
struct State {
  double value;
  double slope;
  DoubleDouble log_scale;
  double wronskian_error;

  /// Brings y, and its change over `length`, near 1.
  void normalize(double length) {
    // A value is kept from underflowing, since its sign decides whether a root lies ahead.
    constexpr double least_value = 1e-200;
    constexpr double greatest_error = 1e200;
    constexpr int of_zero = -5000;
    const int twos = std::max(value == 0 ? of_zero : std::ilogb(value),
                              slope == 0 ? of_zero : std::ilogb(slope) + std::ilogb(length));
    if (value != 0) value = std::copysign(std::max(std::abs(std::ldexp(value, -twos)), least_value), value);
    slope = std::ldexp(slope, -twos);
    wronskian_error = std::min(std::ldexp(wronskian_error, -2 * twos), greatest_error);
    log_scale = log_scale + wide_ln2() * static_cast<double>(twos);
  }

  /// Whether y is positive just past this point.
  [[nodiscard]] bool leaves_positive(int direction) const {
    return (value != 0 ? value : direction * slope) > 0;
  }
};

/// A root that is stored outright. y' there is slope · exp(log_scale).
struct Root {
  double t;
  double slope;
  double error;
  DoubleDouble log_scale{};
  DoubleDouble place = t;  // t before it was rounded, which orders roots that round alike
};

/// What is learnt by following the solution across one segment. A root at the exit belongs to the segment,
/// and one at the entry does not.
struct Crossing {
  State exit{};
  std::vector<Root> roots;  // in the order in which they are passed; none for a wave
  double wave_error = 0;    // the greatest error of a wave's roots
  double rounding = 0;      // the error that this segment alone adds to the solution's angle
  double loss = 0;          // where y does not oscillate, its relative uncertainty at the exit
};

/// The roundings of a state as it is handed on, in units of epsilon.
inline constexpr double handover_roundings = 4;

/// A panel that is entered at x = -direction, and the factor that turns z into y on it.
///
/// The panel is in the variable s = t - origin. An origin other than 0 is a singular end of the interval,
/// next to which panels can then be far narrower than the spacing of doubles.
class Frame {
 public:
  Frame(const Panel& panel, int direction, const Series& damping, const DoubleDouble& log_scale,
        double origin = 0)
      : panel_(panel), direction_(direction), log_scale_(log_scale), origin_(origin) {
    if (bound(damping) > 0) decay_.emplace(damping / 2, -direction);
  }

  [[nodiscard]] const Panel& panel() const { return panel_; }
  [[nodiscard]] int direction() const { return direction_; }
  [[nodiscard]] double origin() const { return origin_; }

  /// t at the upper end for a positive side, and at the lower for a negative one.
  [[nodiscard]] DoubleDouble end(int side) const { return two_sum(origin_, panel_.end(side)); }

  /// The panel in t, with its ends rounded. They may then be equal.
  [[nodiscard]] Panel span() const { return {origin_ + panel_.lo, origin_ + panel_.hi}; }

  /// s.
  [[nodiscard]] DoubleDouble offset(double t) const { return two_sum(t, -origin_); }

  /// Multiplies y by exp(log_factor).
  void rescale(const DoubleDouble& log_factor) { log_scale_ = log_scale_ + log_factor; }

  /// ln(y/z).
  [[nodiscard]] DoubleDouble log_scale(const DoubleDouble& x) const {
    return decay_ ? log_scale_ - (*decay_)(x) : log_scale_;
  }

  /// dz/dx at the entry.
  [[nodiscard]] double entry_slope(const State& entry) const {
    return entry.slope * panel_.half() + (decay_ ? end_value(decay_->rate(), -direction_) * entry.value : 0);
  }

  /// dy/dt at the exit in units of y/z, from z and dz/dx.
  [[nodiscard]] double exit_slope(double value, double local_slope) const {
    return (local_slope - (decay_ ? end_value(decay_->rate(), direction_) * value : 0)) / panel_.half();
  }

  /// The size of the terms that the two conversions add to dz/dx, relative to z.
  [[nodiscard]] double damping_size() const { return decay_ ? bound(decay_->rate()) : 0; }

  /// t, kept on the panel.
  [[nodiscard]] DoubleDouble place(const DoubleDouble& x) const {
    return std::clamp(panel_.point(x), DoubleDouble(panel_.lo), DoubleDouble(panel_.hi)) + origin_;
  }

  /// The same rounded, but not to a singular end.
  [[nodiscard]] double point(const DoubleDouble& x) const { return inside(place(x).hi); }

  /// The nearest double to an origin other than 0, on the side of the panel. Other points are unchanged.
  [[nodiscard]] double inside(double t) const {
    return origin_ != 0 && t == origin_ ? std::nextafter(t, std::copysign(DBL_MAX, panel_.middle())) : t;
  }

  /// The root at x, where y' = slope · exp(log_scale). Its rounding is added to the error.
  [[nodiscard]] Root root(const DoubleDouble& x, double slope, const DoubleDouble& log_scale,
                          double error) const {
    const DoubleDouble exact = place(x);
    const double t = inside(exact.hi);
    return {t, slope, error + ulp(t), log_scale, exact};
  }

  [[nodiscard]] LocalPoints locate(const Row& t, int count) const {
    return {t, count, -direction_, end(-direction_), width()};
  }

  /// t at points of the panel, in double-double.
  void places(const LocalPoints& points, Batch& out) const {
    batch_affine(points.distance, scaled(width(), 0.5), end(-direction_), points.count, out);
  }

  /// ln(y/z) at points of the panel. If `smooth`, its error is far below a rounding.
  void log_scales(const LocalPoints& points, bool smooth, Batch& out) const {
    if (!decay_) {
      std::fill_n(out.hi, batch_size, log_scale_.hi);
      std::fill_n(out.lo, batch_size, log_scale_.lo);
      return;
    }
    smooth ? decay_->exactly(points, out) : (*decay_)(points, out);
    batch_affine(out, -1.0, log_scale_, points.count, out);
  }

  /// Turns samples of z and dz/dx into those of y and dy/dt.
  void convert(const LocalPoints& points, Depth depth, Samples& samples) const {
    log_scales(points, false, samples.log_scale);
    samples.one_scale = !decay_;
    if (depth == Depth::value) return;
    Row rate;
    if (decay_) evaluate(decay_->rate(), points, rate);
    for_each_pack(points.count, [&](auto lanes) PHASEROOTS_INLINED {
      auto slope = samples.slope.load(lanes);
      if (decay_) slope = mul_add(-rate.load(lanes), samples.value.load(lanes), slope);
      samples.slope.store(lanes, slope / panel_.half());
    });
  }

  void save(Writer& out) const {
    out.write(panel_, direction_, decay_ ? Series(2 * decay_->rate()) : constant_series(0), log_scale_,
              origin_);
  }

  static Frame load(Reader& in) {
    return Frame{in.panel(), in.sign(), in.series(), in.wide(), in.format() > 1 ? in.number() : 0};
  }

 private:
  [[nodiscard]] DoubleDouble width() const { return two_sum(panel_.hi, -panel_.lo); }

  Panel panel_;
  int direction_;
  DoubleDouble log_scale_;
  double origin_;
  std::optional<Antiderivative> decay_;  // ∫p/2
};

}  // namespace phaseroots::detail::solution
