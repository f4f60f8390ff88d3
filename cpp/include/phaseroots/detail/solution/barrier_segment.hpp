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

    const auto [exit, log_scale] = local_sample(direction);
    const double shrink = std::exp(growing_share_ != 0 ? -gain : std::min(gain, 400.0));
    const double exit_error =
        wronskian_error / gap * shrink + crossing.rounding * exit.envelope * exit.envelope;
    crossing.exit = {exit.value, exit.slope, log_scale,
                     exit_error * end_value(lead.rate(), direction) / half};

    if (exit.value == 0 || (exit.value > 0) != entry.leaves_positive(direction)) {
      const double needed = std::log(std::abs(fading_share_)) - std::log(std::abs(growing_share_));
      const DoubleDouble x = lead.inverse(direction * std::clamp(needed, 0.0, gain));
      const double local_gap = evaluate(lead.rate(), x.hi);
      const double t = frame_.point(x);
      const double shift =
          wronskian_error / (gap * local_gap) / std::abs(growing_share_) / std::abs(fading_share_);
      crossing.roots.push_back(
          {t,
           plain_times_exp(direction * growing_share_ * local_gap / half, frame_.log_scale(x) + growing_(x)),
           shift * half + ulp(t)});
    }
    return crossing;
  }

  [[nodiscard]] const Panel& panel() const { return frame_.panel(); }

  [[nodiscard]] Sample at(double t) const {
    const auto [sample, log_scale] = local_sample(panel().local(t));
    return scaled_sample(sample, log_scale);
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

  [[nodiscard]] std::pair<Sample, DoubleDouble> local_sample(const DoubleDouble& x) const {
    const DoubleDouble growth = growing_(x);
    const DoubleDouble fade = fading_(x);
    const DoubleDouble common = growing_share_ != 0 ? growth : fade;
    const double fading = plain_times_exp(fading_share_, fade - common);
    const double slope =
        growing_share_ * evaluate(growing_.rate(), x.hi) + fading * evaluate(fading_.rate(), x.hi);
    return {{growing_share_ + fading, slope / panel().half(), std::abs(growing_share_) + std::abs(fading)},
            frame_.log_scale(x) + common};
  }

  Frame frame_;
  Antiderivative growing_;
  Antiderivative fading_;
  double growing_share_ = 0;
  double fading_share_ = 0;
};

}  // namespace phaseroots::detail::solution
