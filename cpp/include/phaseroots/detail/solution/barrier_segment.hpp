// The solution on a panel where -Q is large: the sum of two modes exp ∫r, of which one outgrows the other.
// It has a root only where they cancel.
#pragma once

#include <algorithm>
#include <cmath>
#include <utility>

#include "phaseroots/detail/solution/state.hpp"

namespace phaseroots::detail::solution {

class BarrierSegment {
 public:
  /// The rates include the damping, so the frame has none. `growing` gains on `fading` away from the entry.
  BarrierSegment(Frame frame, const Series& growing, const Series& fading)
      : frame_(std::move(frame)),
        growing_(growing, -frame_.direction()),
        fading_(fading, -frame_.direction()) {}

  /// Fixes the shares of the modes from the state at the entry. `error` is that of the rates, relative.
  Crossing cross(const State& entry, double error) {
    const int direction = frame_.direction();
    const double half = panel().half();
    const double growing = end_value(growing_.rate(), -direction);
    const double fading = end_value(fading_.rate(), -direction);
    const double slope = frame_.entry_slope(entry);
    growing_share_ = (slope - fading * entry.value) / (growing - fading);
    fading_share_ = (growing * entry.value - slope) / (growing - fading);

    // The Wronskian of the modes is their product times the gap between their rates.
    const Antiderivative lead(direction * add(growing_.rate(), -1, fading_.rate()), -direction);
    const double gap = std::abs(growing - fading);
    const double gain = lead.total().hi;
    const double shares = std::abs(growing_share_) + std::abs(fading_share_);
    Crossing crossing;
    crossing.rounding =
        2 * error + handover_roundings * epsilon * (std::abs(growing) + std::abs(fading)) / gap;
    const double overlap = std::abs(growing_share_ * fading_share_) * std::min(gain, decided_gain);
    const double wronskian_error =
        entry.wronskian_error * half + crossing.rounding * gap * (shares * shares + overlap);
    const double share_error =
        wronskian_error / (gap * std::max(std::abs(growing_share_), std::abs(fading_share_)));
    crossing.loss = share_error / (std::abs(growing_share_) + std::abs(fading_share_) * std::exp(-gain));

    const Sample exit = exit_sample();
    const double shrink = std::exp(growing_share_ != 0 ? -gain : std::min(gain, greatest_gain));
    const double exit_error =
        wronskian_error / gap * shrink + crossing.rounding * exit.envelope * exit.envelope;
    crossing.exit = {exit.value, exit.slope, exit.log_scale,
                     exit_error * end_value(lead.rate(), direction) / half};

    if (exit.value == 0 || (exit.value > 0) != entry.leaves_positive(direction)) {
      const double needed = std::log(std::abs(fading_share_)) - std::log(std::abs(growing_share_));
      const DoubleDouble x = lead.inverse(direction * std::clamp(needed, 0.0, gain));
      const double local_gap = evaluate(lead.rate(), x.hi);
      const double shift =
          wronskian_error / (gap * local_gap) / std::abs(growing_share_) / std::abs(fading_share_);
      crossing.roots.push_back(frame_.root(x, direction * growing_share_ * local_gap / half,
                                           frame_.log_scale(x) + growing_(x), shift * half));
    }
    return crossing;
  }

  [[nodiscard]] const Frame& frame() const { return frame_; }
  [[nodiscard]] const Panel& panel() const { return frame_.panel(); }

  /// The scale is that of the growing mode, if y has any of it.
  void sample(const Row& t, int count, Depth depth, double /*length*/, Samples& out) const {
    const LocalPoints points = frame_.locate(t, count);
    Batch growth;
    Batch fade;
    fading_(points, fade);
    if (growing_share_ != 0) growing_(points, growth);
    const Batch& common = growing_share_ != 0 ? growth : fade;
    frame_.log_scales(points, false, out.log_scale);
    Batch lag;
    for_each_pack(count, [&](auto lanes) PHASEROOTS_INLINED {
      lanes.store(out.log_scale, lanes(out.log_scale) + lanes(common));
      lanes.store(lag, lanes(fade) - lanes(common));
    });
    Row fading;
    std::fill_n(fading.at, batch_size, fading_share_);
    scale_row(fading, lag, false, count, fading);

    Row growing_rate;
    Row fading_rate;
    if (depth >= Depth::slope) {
      evaluate(growing_.rate(), points, growing_rate);
      evaluate(fading_.rate(), points, fading_rate);
    }
    for_each_pack(count, [&](auto lanes) PHASEROOTS_INLINED {
      const auto faded = fading.load(lanes);
      // Next to an entry at which y is 0 the modes cancel, so there e^lag - 1 comes from its series.
      const auto slight = clamped(lanes(lag).hi, -small_exponent, small_exponent);
      const auto value = if_less(abs(slight), small_exponent,
                                 mul_add(small_expm1(slight), fading_share_, growing_share_ + fading_share_),
                                 faded + growing_share_);
      out.value.store(lanes, value);
      if (depth == Depth::value) return;
      const auto slope = mul_add(faded, fading_rate.load(lanes), growing_rate.load(lanes) * growing_share_);
      out.slope.store(lanes, slope / panel().half());
      const auto sum = abs(faded) + std::abs(growing_share_);
      out.envelope.store(lanes, if_less(sum, abs(value), abs(value), sum));
      out.quadrature.store(lanes, decltype(slope)(0.0));
    });
  }

  /// Multiplies y by sign · exp(log_factor).
  void rescale(double sign, const DoubleDouble& log_factor) {
    frame_.rescale(log_factor);
    growing_share_ *= sign;
    fading_share_ *= sign;
  }

  void save(Writer& out) const {
    frame_.save(out);
    out.write(growing_.rate(), fading_.rate(), growing_share_, fading_share_);
  }

  static BarrierSegment load(Reader& in) {
    BarrierSegment barrier{Frame::load(in), in.series(), in.series()};
    barrier.growing_share_ = in.number();
    barrier.fading_share_ = in.number();
    return barrier;
  }

 private:
  /// Once one mode has gained e to this power on the other, any share above rounding has overtaken it.
  static constexpr double decided_gain = 40;
  /// An error that has grown by e to this power has swamped everything, and still does not overflow.
  static constexpr double greatest_gain = 400;

  [[nodiscard]] Sample exit_sample() const {
    const int side = frame_.direction();
    const DoubleDouble fade = fading_(side);
    const DoubleDouble common = growing_share_ != 0 ? growing_(side) : fade;
    const double fading = plain_times_exp(fading_share_, fade - common);
    const double slope =
        growing_share_ * end_value(growing_.rate(), side) + fading * end_value(fading_.rate(), side);
    return {growing_share_ + fading, slope / panel().half(), std::abs(growing_share_) + std::abs(fading),
            frame_.log_scale(side) + common};
  }

  Frame frame_;
  Antiderivative growing_;
  Antiderivative fading_;
  double growing_share_ = 0;
  double fading_share_ = 0;
};

}  // namespace phaseroots::detail::solution
