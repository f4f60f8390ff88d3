// The solution on the sliver at a singular end, from the model of ode/singular_end.hpp.
//
// With u = ln(s / width) <= 0, exponents r₋ <= r₊ and g = r₊ - r₋, it is
//   y = e^(r₋ u) (value + excess · (e^(g u) - 1) / g),   s dy/ds = r₋ y + excess · e^(r₊ u),
// which stays accurate as g goes to 0, where the second term becomes a logarithm.
#pragma once

#include <algorithm>
#include <cmath>
#include <string>

#include "phaseroots/detail/solution/state.hpp"

namespace phaseroots::detail::solution {

struct EndModel {
  double lower;      // the smaller exponent r
  double upper;      // the larger one
  double weight;     // of the weak singularity
  double power;      // of the weak singularity
  double bend;       // the uncertainty of that power
  double neglected;  // the size of what the model leaves out of s² q and s p
};

/// A power of a weak singularity this close to 1 is taken for that of a simple pole.
inline constexpr double power_margin = 0.02;

class EndSegment {
 public:
  /// The frame's direction points to the singular end.
  EndSegment(Frame frame, const EndModel& model, double value, double excess)
      : frame_(std::move(frame)), model_(model), value_(value), excess_(excess) {}

  EndSegment(const Frame& frame, const EndModel& model, const State& entry)
      : EndSegment(frame, model, entry.value,
                   -frame.direction() * entry.slope * frame.panel().width() - model.lower * entry.value) {}

  [[nodiscard]] Crossing cross(const State& entry) const {
    Crossing crossing;
    crossing.exit = entry;
    const double ratio = value_ / excess_;
    if (!(ratio > 0 && gap() * ratio < 1)) return crossing;
    const double u = gap() > 0 ? std::log1p(-gap() * ratio) / gap() : -ratio;
    const double width = panel().width();
    const double t = panel().end(frame_.direction()) - frame_.direction() * width * std::exp(u);
    const double wronskian_error = entry.wronskian_error * width + model_.neglected * value_ * value_;
    const double error = width * std::exp((1 - gap()) * u) * wronskian_error / (excess_ * excess_);
    const double slope =
        plain_times_exp(-frame_.direction() * excess_ / width, scale((model_.upper - 1) * u));
    crossing.roots.push_back({t, slope, error + ulp(t)});
    return crossing;
  }

  [[nodiscard]] const Frame& frame() const { return frame_; }
  [[nodiscard]] const Panel& panel() const { return frame_.panel(); }

  /// Multiplies y by sign · exp(log_factor).
  void rescale(double sign, const DoubleDouble& log_factor) {
    frame_.rescale(log_factor);
    value_ *= sign;
    excess_ *= sign;
  }

  [[nodiscard]] Sample at(double t) const {
    // Stands for u = -∞ at the end itself: any power of e^u is then 0, 1 or infinite.
    constexpr double bottom = -1e100;
    const double width = panel().width();
    const double distance = std::abs(t - panel().end(frame_.direction()));
    const double u = distance > 0 ? std::log(distance) - std::log(width) : bottom;
    const double level = value_ + excess_ * spread(gap(), u);
    const bool logarithmic = u == bottom && gap() == 0 && model_.lower == 0 && excess_ != 0;
    const double value = plain_times_exp(level, scale(logarithmic ? -bottom : model_.lower * u));

    // A weak singularity adds the integral of q y to y'. Unless that converges, y' is infinite at the end.
    const double order = std::abs(model_.power - 1) <= power_margin ? 0 : model_.power - 1;
    const bool divergent = u == bottom && order <= 0 && model_.weight != 0;
    const double weak = divergent || model_.weight == 0 ? 0 : -model_.weight * value_ * spread(order, u);
    const double leading = plain_times_exp(model_.lower * level / width, scale((model_.lower - 1) * u));
    const double second =
        plain_times_exp((excess_ + weak) / width, scale(divergent ? -bottom : (model_.upper - 1) * u));
    const double slope = std::isinf(leading) ? leading : leading + second;
    return {value, -frame_.direction() * slope, std::abs(value)};
  }

  void save(Writer& out) const {
    frame_.save(out);
    out.write(model_.lower, model_.upper, model_.weight, model_.power, value_, excess_);
  }

  static EndSegment load(Reader& in) {
    return EndSegment{Frame::load(in), EndModel{in.number(), in.number(), in.number(), in.number(), 0, 0},
                      in.number(), in.number()};
  }

 private:
  /// (e^(rate u) - 1) / rate.
  static double spread(double rate, double u) { return rate != 0 ? std::expm1(rate * u) / rate : u; }

  [[nodiscard]] double gap() const { return model_.upper - model_.lower; }
  [[nodiscard]] DoubleDouble scale(double exponent) const { return frame_.log_scale(0.0) + exponent; }

  Frame frame_;
  EndModel model_;
  double value_;
  double excess_;
};

/// The state at the inner edge of a sliver, from initial values at the singular end itself. They determine a
/// solution if q is integrable, or if p = b/s with b > 0 and they belong to the one bounded solution. Then
/// (s^b y')' = -s^b q y gives the corrections of first and second order.
inline State leave_singular_end(const Panel& panel, int direction, const EndModel& model,
                                const State& start) {
  // The slope that the equation implies comes from samples with few digits of their distance from the end.
  constexpr double slope_margin = 0.02;
  const double width = panel.width();
  const double residue = 1 - model.lower - model.upper;  // b
  const double order = model.power - 1 + residue;
  const double inward = direction * start.slope * width;
  const double bent = start.value == 0 || model.weight == 0 ? 0 : -start.value * model.weight / order;

  const bool mild = model.lower * model.upper == 0 && residue >= 0;
  const bool integrable = bent == 0 || (order > power_margin && model.power > 1 - power_margin);
  const double implied = model.power < 1 + power_margin ? bent : 0;
  const bool bounded = residue == 0 || std::abs(inward - implied) <= slope_margin * std::abs(implied);
  if (!(mild && integrable && bounded)) {
    reject("t0", to_text(panel.end(-direction)),
           "away from this singular end, where no one solution has the given y0 and dy0");
  }

  const double carried = residue == 0 ? inward : 0;
  const double power = model.power;
  const double bent_twice = bent == 0 ? 0 : -bent / power * model.weight / (order + power);
  const double carried_bent = model.weight == 0 ? 0 : -carried * model.weight / power;
  State exit = start;
  exit.value += carried;
  if (model.weight != 0) exit.value += (bent + bent_twice / 2) / power + carried_bent / (power + 1);
  exit.slope = direction * (carried + bent + bent_twice + carried_bent) / width;
  const double relative_error =
      16 * model.bend / std::max(order, power_margin) + model.neglected * model.neglected;
  const double slope_error =
      std::abs(bent) * std::min(1.0, relative_error) + 4 * model.neglected * std::abs(carried);
  exit.wronskian_error += slope_error * (std::abs(exit.value) + std::abs(carried)) / width;
  return exit;
}

}  // namespace phaseroots::detail::solution
