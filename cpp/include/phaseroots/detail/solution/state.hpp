// What passes from one segment of a solution to the next, and what a segment gives back.
#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>
#include <vector>

#include "phaseroots/detail/errors.hpp"
#include "phaseroots/detail/panels/archive.hpp"
#include "phaseroots/detail/panels/chebyshev_integral.hpp"

namespace phaseroots::detail::solution {

using namespace panels;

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

/// y, y' and the local amplitude of y. Those that overflow are infinite.
struct Sample {
  double value;
  double slope;
  double envelope;
};

inline Sample scaled_sample(const Sample& sample, const DoubleDouble& log_scale) {
  return {plain_times_exp(sample.value, log_scale), plain_times_exp(sample.slope, log_scale),
          plain_times_exp(sample.envelope, log_scale)};
}

/// A root that is stored outright.
struct Root {
  double t;
  double slope;
  double error;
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
class Frame {
 public:
  Frame(const Panel& panel, int direction, const Series& damping, const DoubleDouble& log_scale)
      : panel_(panel), direction_(direction), log_scale_(log_scale) {
    if (bound(damping) > 0) decay_.emplace(damping / 2, -direction);
  }

  [[nodiscard]] const Panel& panel() const { return panel_; }
  [[nodiscard]] int direction() const { return direction_; }

  /// ln(y/z).
  [[nodiscard]] DoubleDouble log_scale(const DoubleDouble& x) const {
    return decay_ ? log_scale_ - (*decay_)(x) : log_scale_;
  }

  /// dz/dx at the entry.
  [[nodiscard]] double entry_slope(const State& entry) const {
    return entry.slope * panel_.half() + (decay_ ? end_value(decay_->rate(), -direction_) * entry.value : 0);
  }

  /// dy/dt in units of y/z, from z and dz/dx.
  [[nodiscard]] double slope(double x, double value, double local_slope) const {
    return (local_slope - (decay_ ? evaluate(decay_->rate(), x) * value : 0)) / panel_.half();
  }

  /// The size of the terms that the two conversions add to dz/dx, relative to z.
  [[nodiscard]] double damping_size() const { return decay_ ? bound(decay_->rate()) : 0; }

  /// The point, rounded and kept on the panel.
  [[nodiscard]] double point(const DoubleDouble& x) const {
    return std::clamp(panel_.point(x).hi, panel_.lo, panel_.hi);
  }

  void save(Writer& out) const {
    out.write(panel_, direction_, decay_ ? Series(2 * decay_->rate()) : constant_series(0), log_scale_);
  }

  static Frame load(Reader& in) { return Frame{in.panel(), in.sign(), in.series(), in.wide()}; }

 private:
  Panel panel_;
  int direction_;
  DoubleDouble log_scale_;
  std::optional<Antiderivative> decay_;  // ∫p/2
};

}  // namespace phaseroots::detail::solution
