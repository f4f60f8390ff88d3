// The solution on a panel where |Q| is small, as the series of z and z'. It has at most two roots there.
#pragma once

#include <algorithm>
#include <cmath>
#include <utility>

#include "phaseroots/detail/panels/collocation.hpp"
#include "phaseroots/detail/solution/state.hpp"

namespace phaseroots::detail::solution {

/// |Q| is small, and z itself is tabulated from z'' + drag z' + stiffness z = 0. A small p is left in the
/// equation as the drag, with z = y. That keeps a small y' accurate, as for a bounded y at a pole of p.
struct SlowForm {
  Series stiffness = constant_series(0);
  Series drag = constant_series(0);
  double stiffness_noise = 0;
  double drag_noise = 0;
};

class SlowSegment {
 public:
  /// `coefficient` is Q, and `drag` the part of p h that the frame does not take out.
  SlowSegment(Frame frame, const Series& coefficient, const Series& drag, const Series& value,
              const Series& slope)
      : frame_(std::move(frame)), coefficient_(coefficient), drag_(drag), value_(value), slope_(slope) {}

  /// Finds the roots. `form` is the equation that was solved, and `truncation` the error of z''.
  [[nodiscard]] Crossing cross(const State& entry, const SlowForm& form, double truncation,
                               const ChebyshevGrid& grid) const {
    const int direction = frame_.direction();
    const double half = panel().half();
    const double size = bound(value_);
    const double slope_size = bound(slope_);
    const double exit_value = end_value(value_, direction);
    const double exit_slope = end_value(slope_, direction);
    // An error e in the equation changes the Wronskian by ∫e z, and the drag by the factor exp(-∫drag).
    const double residual = form.drag_noise * slope_size + truncation / 4;
    const double decay = bound(drag_) == 0 ? 1 : std::exp(-direction * end_value(integral(drag_, 0), 1));
    const double weight = std::max(1.0, 1 / decay);
    double wronskian_error = entry.wronskian_error * half;

    // Roots lie much further apart than nodes, so each shows as a change of sign.
    Crossing crossing;
    const Values values = grid.values(value_);
    bool positive = entry.leaves_positive(direction);
    double previous = -direction;
    double previous_value = entry.value;
    for (int i = 0; i <= grid.order(); ++i) {
      const int j = direction > 0 ? i : grid.order() - 1 - i;
      const double x = i < grid.order() ? grid.nodes()[j] : direction;
      const double value = i < grid.order() ? values[j] : exit_value;
      const double height = std::max(std::abs(value), std::abs(previous_value));
      wronskian_error +=
          weight * std::abs(x - previous) * (form.stiffness_noise * height + residual) * height;
      if (value == 0 ? i == grid.order() : (value > 0) != positive) {
        crossing.roots.push_back(root_between(previous, x, previous_value / (previous_value - value),
                                              positive, wronskian_error * std::max(1.0, decay),
                                              bound(form.stiffness)));
        positive = !positive;
      }
      previous = x;
      previous_value = value;
    }

    // The errors of z and z' themselves count with their products with z' and z.
    const double terms = slope_size + (bound(form.stiffness) + frame_.damping_size()) * size;
    wronskian_error = wronskian_error * decay + handover_roundings * epsilon * size * terms;
    crossing.exit = {exit_value, frame_.exit_slope(exit_value, exit_slope), frame_.log_scale(direction),
                     wronskian_error / half};
    const double rate = std::max(std::sqrt(bound(coefficient_)), least_decay);
    crossing.rounding =
        handover_roundings * epsilon * (1 + rate) + form.stiffness_noise / rate + form.drag_noise;
    if (coefficient_[0] < -least_decay * least_decay) {
      const double normal_slope = exit_slope + end_value(drag_, direction) * exit_value / 2;
      crossing.loss = wronskian_error / (rate * exit_value * exit_value + normal_slope * normal_slope / rate);
    }
    return crossing;
  }

  [[nodiscard]] const Frame& frame() const { return frame_; }
  [[nodiscard]] const Panel& panel() const { return frame_.panel(); }
  [[nodiscard]] const CompactSeries& coefficient() const { return coefficient_; }

  /// `length` is that of the interval, the longest over which an amplitude can be judged.
  void sample(const Row& t, int count, Depth depth, double length, Samples& out) const {
    const LocalPoints points = frame_.locate(t, count);
    evaluate_from_entry(value_, points, out.value);
    if (depth >= Depth::slope) evaluate_from_entry(slope_, points, out.slope);
    if (depth == Depth::envelope) add_envelope(points, length, out);
    frame_.convert(points, depth, out);
  }

  /// Multiplies y by sign · exp(log_factor).
  void rescale(double sign, const DoubleDouble& log_factor) {
    frame_.rescale(log_factor);
    value_ *= sign;
    slope_ *= sign;
  }

  void save(Writer& out) const {
    frame_.save(out);
    out.write(coefficient_, drag_, value_, slope_);
  }

  static SlowSegment load(Reader& in) {
    return SlowSegment{Frame::load(in), in.series(), in.series(), in.series(), in.series()};
  }

 private:
  /// Below this √-Q, a panel cannot tell a decaying solution from a growing one.
  static constexpr double least_decay = 0.03;

  /// A series that starts from 0, as an initial value may make it, stays accurate in a relative sense there.
  void evaluate_from_entry(const CompactSeries& series, const LocalPoints& points, Row& out) const {
    // The roundings that making the series and summing it leave of a 0.
    constexpr double vanishing = 2 * epsilon;
    const int entry = -frame_.direction();
    if (std::abs(end_value(series, entry)) > vanishing * bound(series)) return evaluate(series, points, out);
    evaluate(divided_difference(series, entry), points, out);
    for (int j = 0; j < points.count; ++j) out.at[j] *= points.distance.hi[j];
    out.pad(points.count);
  }

  /// `share` of the way along, the chord crosses 0.
  [[nodiscard]] Root root_between(double from, double to, double share, bool from_positive,
                                  double wronskian_error, double stiffness) const {
    const double sign = from_positive == (from < to) ? -1 : 1;
    const auto rising = [&](double x) {
      return std::pair(sign * evaluate(value_, x), sign * evaluate(slope_, x));
    };
    const double start = from + (to - from) * (share > 0 && share < 1 ? share : 0.5);
    const double x = rising_root(rising, std::min(from, to), std::max(from, to), start);
    const double slope = evaluate(slope_, x);
    const double half = panel().half();
    const double rounding = handover_roundings * epsilon * (1 + stiffness) * bound(value_);
    return frame_.root(x, slope / half, frame_.log_scale(x),
                       (wronskian_error / (slope * slope) + rounding / std::abs(slope)) * half);
  }

  /// √(z² + z'²/Q) with the first correction of WKB where Q > 0, and the larger term where Q < 0. Near a
  /// zero of Q, the rate comes from Q's derivatives instead.
  void add_envelope(const LocalPoints& points, double length, Samples& out) const {
    const Series gradient = derivative(coefficient_);
    Row levels;
    Row tilts;
    Row bends;
    Row drags;
    evaluate(coefficient_, points, levels);
    evaluate(gradient, points, tilts);
    evaluate(derivative(gradient), points, bends);
    evaluate(drag_, points, drags);
    for (int j = 0; j < points.count; ++j) {
      const double value = out.value.at[j];
      const double slope = out.slope.at[j] + drags.at[j] * value / 2;
      const double level = levels.at[j];
      double rate = std::max({std::sqrt(std::abs(level)), std::sqrt(std::sqrt(std::abs(bends.at[j]))) / 2,
                              panel().half() / length});
      const double cube = std::abs(tilts.at[j]) / 8;
      if (cube > rate * rate * rate) rate = std::cbrt(cube);
      const double drift = (tilts.at[j] / rate / rate) * (level / rate / rate) / 4;
      out.quadrature.at[j] = level < 0 ? 0 : (slope + drift * value) / rate;
      out.envelope.at[j] = level < 0 ? std::max(std::abs(value), std::abs(slope) / rate)
                                     : std::hypot(value, out.quadrature.at[j]);
    }
    out.envelope.pad(points.count);
  }

  Frame frame_;
  CompactSeries coefficient_;
  CompactSeries drag_;
  CompactSeries value_;
  CompactSeries slope_;
};

}  // namespace phaseroots::detail::solution
