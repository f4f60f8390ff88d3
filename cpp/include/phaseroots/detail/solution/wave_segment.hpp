// The solution on a panel that has a phase function: z = amplitude · sin(α + angle) / √β.
//
// Root k is α⁻¹(kπ - angle), and the slope there is (-1)^k amplitude √β. Neither needs the sine of a large
// argument, and both are smooth in k, so an index table can hold them.
#pragma once

#include <algorithm>
#include <cmath>
#include <memory>
#include <utility>
#include <vector>

#include "phaseroots/detail/panels/phase_panel.hpp"
#include "phaseroots/detail/solution/state.hpp"
#include "phaseroots/detail/table/runs.hpp"

namespace phaseroots::detail::solution {

using namespace table;

class WaveSegment {
 public:
  WaveSegment(Frame frame, const Series& frequency, Series frequency_growth)
      : frame_(std::move(frame)),
        phase_(frequency, -frame_.direction()),
        frequency_growth_(std::move(frequency_growth)) {}

  /// Fixes the amplitude and the angle from the state at the entry. `error` bounds the error of β.
  Crossing cross(const State& entry, double error) {
    const int direction = frame_.direction();
    const double root = std::sqrt(end_value(phase_.rate(), -direction));
    const double sine = entry.value * root;
    const double cosine =
        (frame_.entry_slope(entry) + end_value(frequency_growth_, -direction) * entry.value / 2) / root;
    amplitude_ = std::copysign(std::hypot(sine, cosine), cosine);
    angle_ = std::atan(sine / cosine);

    // The roots are the whole turns between the two angles. They are counted from the same remainder that
    // gives the sign of y at the exit, so that the next segment agrees with the count.
    const Angle last = angle_at(direction);
    first_turn_ = direction * angle_ < 0 ? 0 : direction;
    const double far_turn = last.turns - (direction * last.remainder < 0 ? direction : 0);
    count_ = std::max(direction * (far_turn - first_turn_) + 1, 0.0);

    const Sample exit = local_sample(direction, last);
    const double least = std::min(root * root, end_value(phase_.rate(), direction));
    const double slowest = std::max(phase_.rate()[0] * 2 - bound(phase_.rate()), least / 4);
    const double shear = (bound(frequency_growth_) + frame_.damping_size()) / slowest;
    const double half = panel().half();
    Crossing crossing;
    crossing.rounding = error * (2 + 4 / slowest) + handover_roundings * epsilon * (1 + shear);
    const double angle_error = entry.wronskian_error * half / (amplitude_ * amplitude_) + crossing.rounding;
    crossing.exit = {exit.value, exit.slope, frame_.log_scale(direction),
                     angle_error * amplitude_ * amplitude_ / half};
    if (count_ > 0) crossing.wave_error = angle_error * half / slowest + ulp(panel().reach());
    return crossing;
  }

  [[nodiscard]] const Panel& panel() const { return frame_.panel(); }
  [[nodiscard]] double root_count() const { return count_; }
  [[nodiscard]] PhasePanel phase() const { return {panel(), phase_.rate(), frequency_growth_, 0}; }

  [[nodiscard]] Sample at(double t) const {
    const DoubleDouble x = panel().local(t);
    return scaled_sample(local_sample(x.hi, angle_at(x)), frame_.log_scale(x));
  }

  /// The runs of the roots and of the slopes. `self` keeps this segment alive.
  static std::pair<Run, Run> runs(const std::shared_ptr<const WaveSegment>& self, double t0) {
    // Well under a rounding. One of q moves a root by that fraction of |t - t0|, so roots near 0 get a floor
    // on their error. It stays small enough for the error estimate, and to keep them on the panel.
    constexpr double tolerance = 0x1p-55;
    // Roots that start from this near 0, in widths of the panel, span orders of magnitude.
    constexpr double near_zero = 1.0 / 16;
    const Panel& panel = self->panel();
    const int direction = self->frame_.direction();
    const double spacing = panel.half() / std::max(bound(self->phase_.rate()), 1.0);
    const double floor =
        std::max(std::min({std::abs(t0) / 2, panel.half(), std::abs(panel.end(direction))}), spacing);
    const bool from_zero = std::max(std::abs(panel.end(-direction)), floor) < near_zero * panel.width();
    const auto size = static_cast<Index>(self->count_);
    const auto table = std::make_shared<const IndexTable>(
        size, from_zero ? Grid::geometric : Grid::uniform,
        std::vector<ColumnSpec>{{tolerance, floor}, {tolerance, 0}},
        [self](const Batch& index, int count, unsigned columns, ColumnSamples* out) {
          self->sample_roots(index, count, (columns & 2U) != 0, out);
        });
    const Run roots(table, 0);
    Run slopes(table, 1);
    slopes.sign = std::copysign(1.0, self->amplitude_) * parity(self->first_turn_);
    slopes.alternating = true;
    return direction > 0 ? std::pair(roots, slopes) : std::pair(roots.backwards(), slopes.backwards());
  }

  void save(Writer& out) const {
    frame_.save(out);
    out.write(phase_.rate(), frequency_growth_, amplitude_, angle_, first_turn_, count_);
  }

  static WaveSegment load(Reader& in) {
    WaveSegment wave{Frame::load(in), in.positive_series(), in.series()};
    wave.amplitude_ = in.number();
    wave.angle_ = in.number();
    wave.first_turn_ = in.whole(-1, 1);
    wave.count_ = in.number();
    const double turns = wave.phase_.total().hi / wide_pi().hi;
    Reader::require(wave.amplitude_ != 0 && turns <= 2.0 * max_size && wave.count_ >= 0 &&
                        wave.count_ == std::floor(wave.count_) && std::abs(wave.count_ - turns) <= 2,
                    "a count of roots does not match its phase");
    return wave;
  }

 private:
  /// turns · π + remainder, with |remainder| about π/2 at most.
  struct Angle {
    double turns;
    double remainder;
  };

  static double parity(double turns) { return std::fmod(turns, 2) == 0 ? 1 : -1; }

  [[nodiscard]] Angle angle_at(const DoubleDouble& x) const {
    const DoubleDouble angle = phase_(x) + angle_;
    const double turns = std::nearbyint((angle / wide_pi()).hi);
    return {turns, (angle - wide_pi() * turns).hi};
  }

  [[nodiscard]] Sample local_sample(double x, const Angle& angle) const {
    const double frequency = evaluate(phase_.rate(), x);
    const double envelope = parity(angle.turns) * amplitude_ / std::sqrt(frequency);
    const double value = envelope * std::sin(angle.remainder);
    const double slope =
        envelope * frequency * std::cos(angle.remainder) - evaluate(frequency_growth_, x) * value / 2;
    return {value, frame_.slope(x, value, slope), std::abs(envelope)};
  }

  void sample_roots(const Batch& index, int count, bool with_slopes, ColumnSamples* out) const {
    out[1].has_exponent = true;
    for (int j = 0; j < count; ++j) {
      const DoubleDouble turn = scaled(index[j], 1.0 * frame_.direction()) + first_turn_;
      const DoubleDouble x = phase_.inverse(wide_pi() * turn - angle_);
      out[0].factor.set(j, panel().point(x));
      if (!with_slopes) continue;
      out[1].factor.set(j, sqrt(evaluate(phase_.rate(), x)) * (std::abs(amplitude_) / panel().half()));
      out[1].exponent.set(j, frame_.log_scale(x));
    }
  }

  Frame frame_;
  Antiderivative phase_;
  Series frequency_growth_;
  double amplitude_ = 1;
  double angle_ = 0;
  double first_turn_ = 0;  // the k of the root nearest the entry, from which the table counts
  double count_ = 0;
};

}  // namespace phaseroots::detail::solution
