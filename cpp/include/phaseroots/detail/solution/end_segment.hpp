// A solution on the last sliver at a regular singular end, where the equation is Euler's to rounding.
//
// With s the distance from the end, u = ln(s / width) <= 0, exponents r₋ <= r₊ and g = r₊ - r₋, it is
//   y = e^(r₋ u) (value + excess · (e^(g u) - 1) / g),   s dy/ds = r₋ y + excess · e^(r₊ u),
// which stays accurate as g goes to 0, where the second term becomes a logarithm.
//
// If r₋ = 0, then y' is small, and a weak singularity s² q = weight · e^(power · u) matters to it. It adds
//   -weight · value · (e^(power · u) - e^(r₊ u)) / (power - r₊)   to s dy/ds.
#pragma once

#include <algorithm>
#include <cmath>
#include <utility>

#include "phaseroots/detail/solution/state.hpp"

namespace phaseroots::detail::solution {

struct EndModel {
  double lower;   // the smaller exponent r
  double upper;   // the larger one
  double weight;  // of the weak singularity
  double power;   // of the weak singularity
};

/// y' at a singular end, where s y' / exp(log_scale) tends to factor · (s / width)^exponent.
inline void set_end_slope(Sample& sample, double factor, double exponent, const DoubleDouble& log_scale) {
  sample.slope = exponent > 1 ? 0 : factor;
  if (sample.slope != 0 && exponent < 1) {
    sample.slope_shift = infinity;
  } else if (std::isinf(sample.log_scale.hi)) {
    sample.slope = plain_times_exp(sample.slope, log_scale);
  }
}

class EndSegment {
 public:
  /// The frame's direction points to the singular end.
  EndSegment(Frame frame, const EndModel& model, double value, double excess)
      : frame_(std::move(frame)), model_(model), value_(value), excess_(excess) {
    if (model_.lower != 0) model_.weight = 0;
  }

  /// A part in s^r₊ that is within the error of the entry is dropped if it would make y' infinite.
  EndSegment(const Frame& frame, const EndModel& model, const State& entry)
      : EndSegment(frame, model, entry.value,
                   -frame.direction() * entry.slope * frame.panel().width() - model.lower * entry.value) {
    if (model_.lower != 0 || model_.upper <= 0 || model_.upper >= 1 || resonant()) return;
    if (std::abs((excess_ - forced()) * value_) <= entry.wronskian_error * panel().width())
      excess_ = forced();
  }

  /// The solution with r₋ = 0 whose part in s^r₊ is `free` · e^(r₊ u) in s dy/ds, and whose limit is `limit`.
  static EndSegment from_end(Frame frame, const EndModel& model, double limit, double free) {
    EndSegment segment(std::move(frame), model, limit, 0);
    segment.excess_ = free + segment.forced();
    segment.value_ += segment.excess_ / model.upper;
    // The change of the value is a rounding at most, but y' must keep its limit.
    if (free == 0) segment.excess_ = segment.forced();
    return segment;
  }

  /// The state at the edge that lies away from the end.
  [[nodiscard]] State edge() const {
    const double slope = -frame_.direction() * (excess_ + model_.lower * value_) / panel().width();
    return {value_, slope, frame_.log_scale(0.0), handover_roundings * epsilon * std::abs(value_ * slope)};
  }

  /// `neglected` is the size of what the model leaves out of s² q and s p.
  [[nodiscard]] Crossing cross(const State& entry, double neglected) const {
    Crossing crossing;
    crossing.exit = entry;
    // The share of the smaller exponent decides whether there is a root, and may be lost in its error.
    const double size = std::max(std::abs(value_), std::abs(excess_) / std::max(gap(), 1.0));
    if (std::abs(excess_ - gap() * value_) * size < entry.wronskian_error * panel().width())
      crossing.loss = 1;
    const double ratio = value_ / excess_;
    if (!(ratio > 0 && gap() * ratio < 1)) return crossing;
    const double u = gap() > 0 ? std::log1p(-gap() * ratio) / gap() : -ratio;
    const double width = panel().width();
    const double wronskian_error = entry.wronskian_error * width + neglected * value_ * value_;
    const double error = width * std::exp((1 - gap()) * u) * wronskian_error / (excess_ * excess_);
    // A root nearer the end than any double is put at the nearest.
    const double end = frame_.end(frame_.direction()).hi;
    const DoubleDouble place = two_sum(end, -frame_.direction() * width * std::exp(u));
    const double t = place.hi == end ? next_double(end, -frame_.direction()) : place.hi;
    crossing.roots.push_back({t, -frame_.direction() * excess_ / width, std::min(error, width) + ulp(t),
                              frame_.log_scale(0.0) + (model_.upper - 1) * u, place});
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

  /// s² Q at a distance s from the end.
  [[nodiscard]] double normal_form(double distance) const {
    const double weak =
        model_.weight == 0 ? 0 : model_.weight * std::pow(distance / panel().width(), model_.power);
    return (1 - gap()) * (1 + gap()) / 4 + weak;
  }

  [[nodiscard]] Sample at(double t) const {
    const double distance = std::abs((frame_.offset(t) - panel().end(frame_.direction())).hi);
    if (distance == 0) return at_end();
    const DoubleDouble u = log(DoubleDouble(distance)) - log(DoubleDouble(panel().width()));
    const double level = value_ + excess_ * spread(gap(), u.hi);
    double slope = model_.lower * level;
    if (resonant()) {
      slope += (excess_ - model_.weight * value_ * u.hi) * std::exp(gap() * u.hi);
    } else {
      slope += (excess_ - forced()) * std::exp(gap() * u.hi);
      if (model_.weight != 0) slope += forced() * std::exp(model_.power * u.hi);
    }
    return {level, -frame_.direction() * slope / panel().width(), std::abs(level),
            frame_.log_scale(0.0) + u * model_.lower, -u.hi};
  }

  void save(Writer& out) const {
    frame_.save(out);
    out.write(model_.lower, model_.upper, model_.weight, model_.power, value_, excess_);
  }

  static EndSegment load(Reader& in) {
    return EndSegment{Frame::load(in), EndModel{in.number(), in.number(), in.number(), in.number()},
                      in.number(), in.number()};
  }

  /// A power of a weak singularity this close to r₊ is taken to equal it, and leaves a logarithm.
  static constexpr double power_margin = 0.02;

 private:
  /// (e^(rate u) - 1) / rate.
  static double spread(double rate, double u) { return rate != 0 ? std::expm1(rate * u) / rate : u; }

  [[nodiscard]] double gap() const { return model_.upper - model_.lower; }
  [[nodiscard]] bool resonant() const {
    return model_.weight != 0 && std::abs(model_.power - model_.upper) <= power_margin;
  }

  /// The factor of e^(power · u) in s dy/ds.
  [[nodiscard]] double forced() const {
    return model_.weight == 0 || resonant() ? 0 : -model_.weight * value_ / (model_.power - model_.upper);
  }

  [[nodiscard]] Sample at_end() const {
    const bool logarithmic = gap() == 0 && excess_ != 0;
    const double level = logarithmic ? -excess_ : gap() > 0 ? value_ - excess_ / gap() : value_;
    Sample sample{level, 0, std::abs(level), frame_.log_scale(0.0)};
    if (model_.lower != 0 || logarithmic) sample.log_scale = model_.lower > 0 ? -infinity : infinity;

    // y' follows the term with the least power. A logarithm counts as a slightly smaller one.
    double factor = model_.lower * level;
    double exponent = logarithmic ? next_double(model_.lower, -1) : model_.lower;
    if (model_.lower == 0 && resonant()) {
      factor = model_.weight * value_;
      exponent = next_double(model_.upper, -1);
    } else if (model_.lower == 0) {
      const bool weak = model_.weight != 0 && (excess_ == forced() || model_.power < model_.upper);
      factor = weak ? forced() : excess_ - forced();
      exponent = weak ? model_.power : model_.upper;
    }
    set_end_slope(sample, -frame_.direction() * factor / panel().width(), exponent, frame_.log_scale(0.0));
    return sample;
  }

  Frame frame_;
  EndModel model_;
  double value_;
  double excess_;
};

}  // namespace phaseroots::detail::solution
