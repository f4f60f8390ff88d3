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
  WaveSegment(Frame frame, const Series& frequency, const Series& frequency_growth)
      : frame_(std::move(frame)),
        phase_(frequency, -frame_.direction()),
        frequency_growth_(frequency_growth) {}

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
    count_ = roots_until(last);

    const double frequency = end_value(phase_.rate(), direction);
    const double envelope = parity(last.turns) * amplitude_ / std::sqrt(frequency);
    const double value = envelope * std::sin(last.remainder);
    const double slope =
        envelope * frequency * std::cos(last.remainder) - end_value(frequency_growth_, direction) * value / 2;
    const double least = std::min(root * root, frequency);
    // The series bounds β from below. Where that bound is useless, β dips to no less than this of its ends.
    constexpr double deepest_dip = 0.25;
    const double slowest = std::max(phase_.rate()[0] * 2 - bound(phase_.rate()), deepest_dip * least);
    const double shear = (bound(frequency_growth_) + frame_.damping_size()) / slowest;
    const double half = panel().half();
    Crossing crossing;
    crossing.rounding = error * (2 + 4 / slowest) + handover_roundings * epsilon * (1 + shear);
    const double angle_error = entry.wronskian_error * half / (amplitude_ * amplitude_) + crossing.rounding;
    crossing.exit = {value, frame_.exit_slope(value, slope), frame_.log_scale(direction),
                     angle_error * amplitude_ * amplitude_ / half};
    if (count_ > 0) crossing.wave_error = angle_error * half / slowest + ulp(frame_.span().reach());
    return crossing;
  }

  [[nodiscard]] const Frame& frame() const { return frame_; }
  [[nodiscard]] const Panel& panel() const { return frame_.panel(); }
  [[nodiscard]] double root_count() const { return count_; }
  [[nodiscard]] PhasePanel phase() const { return {panel(), phase_.rate(), frequency_growth_, 0}; }

  void sample(const Row& t, int count, Depth depth, double /*length*/, Samples& out) const {
    const LocalPoints points = frame_.locate(t, count);
    Batch phase;
    Row frequency;
    Row growth;
    phase_(points, phase);
    evaluate(phase_.rate(), points, frequency);
    if (depth >= Depth::slope) evaluate(frequency_growth_, points, growth);
    for_each_long_pack(count, [&](auto lanes) PHASEROOTS_INLINED {
      using P = decltype(frequency.load(lanes));
      // Near 10^15 turns the first quotient is off by a good part of a turn, which the second takes up.
      const Wide<P> angle = lanes(phase) + angle_;
      const P cycles = nearest_whole(product(angle.hi, 0.5 / wide_pi().hi));
      const Wide<P> rough = angle - lanes(scaled(wide_pi(), 2.0)) * cycles;
      const P turns = nearest_whole(product(rough.hi, 1 / wide_pi().hi));
      const P rest = exact_mul_add(turns, -wide_pi().hi, rough.hi) + mul_add(turns, -wide_pi().lo, rough.lo);
      const P odd = abs(turns - 2.0 * nearest_whole(turns * 0.5));
      const P envelope = product(mul_add(odd, -2.0, 1.0), amplitude_) / sqrt(frequency.load(lanes));
      // Up to π/2, the powers from the 23rd on are under 2^-59.
      const P step = product(-rest, rest);
      const P sine = mul_add(product(rest, step), factorial_series<3, 2, 10>(step), rest);
      const P value = product(envelope, clamped(sine, -1.0, 1.0));
      out.value.store(lanes, value);
      if (depth == Depth::value) return;
      const P quadrature = product(envelope, factorial_series<0, 2, 12>(step));
      const P drift = product(growth.load(lanes) * -0.5, value);
      out.slope.store(lanes, mul_add(quadrature, frequency.load(lanes), drift));
      out.envelope.store(lanes, abs(envelope));
      out.quadrature.store(lanes, quadrature);
    });
    frame_.convert(points, depth, out);
  }

  /// Multiplies y by sign · exp(log_factor).
  void rescale(double sign, const DoubleDouble& log_factor) {
    frame_.rescale(log_factor);
    amplitude_ *= sign;
  }

  /// Appends the runs of the roots and of the slopes. `self` keeps this segment alive.
  static void append_runs(const std::shared_ptr<const WaveSegment>& self, double t0, std::vector<Run>& roots,
                          std::vector<Run>& slopes) {
    // Well under a rounding. One of q moves a root by that fraction of |t - t0|, so roots near 0 get a floor
    // on their error. It stays small enough for the error estimate, and to keep them on the panel.
    constexpr double tolerance = 0x1p-55;
    // Roots that start from this near 0, in widths of the panel, span orders of magnitude.
    constexpr double near_zero = 1.0 / 16;
    const Panel panel = self->frame_.span();
    const int direction = self->frame_.direction();
    const double spacing = panel.half() / std::max(bound(self->phase_.rate()), 1.0);
    const double floor =
        std::max(std::min({std::abs(t0) / 2, panel.half(), std::abs(panel.end(direction))}), spacing);
    const bool from_zero = std::max(std::abs(panel.end(-direction)), floor) < near_zero * panel.width();
    const auto size = static_cast<Index>(self->count_);
    const auto table = std::make_shared<const IndexTable>(
        size, from_zero ? Grid::geometric : Grid::uniform,
        std::vector<ColumnSpec>{{tolerance, floor, true}, {tolerance, 0}},
        [self](const Batch& index, int count, unsigned columns, ColumnSamples* out) {
          self->sample_roots(index, count, (columns & 2U) != 0, out);
        });
    const auto ascending = [&](const Run& run) { return direction > 0 ? run : run.backwards(); };
    Run signed_slopes(table, 1);
    signed_slopes.sign = std::copysign(1.0, self->amplitude_) * parity(self->first_turn_);
    signed_slopes.alternating = true;
    slopes.push_back(ascending(signed_slopes));

    const Index crowded = self->crowded_count();
    const Index before = self->panel().middle() > 0 ? crowded : 0;
    if (before > 0) roots.push_back(self->crowded_run(crowded));
    roots.push_back(ascending(Run(table, 0)).part(before, size - crowded));
    if (before < crowded) roots.push_back(self->crowded_run(crowded));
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

  /// The number of roots from the entry to this angle.
  [[nodiscard]] double roots_until(const Angle& angle) const {
    const int direction = frame_.direction();
    const double far_turn = angle.turns - (direction * angle.remainder < 0 ? direction : 0);
    return std::max(direction * (far_turn - first_turn_) + 1, 0.0);
  }

  /// The number of roots between a singular end and the nearest double inside it.
  [[nodiscard]] Index crowded_count() const {
    const double s = frame_.inside(frame_.origin()) - frame_.origin();
    const int side = s > 0 ? 1 : -1;
    if (std::abs(s) <= std::abs(panel().end(-side))) return 0;
    if (std::abs(s) >= std::abs(panel().end(side))) return static_cast<Index>(count_);
    const double passed = std::min(roots_until(angle_at(panel().local(s))), count_);
    return static_cast<Index>(frame_.direction() == side ? passed : count_ - passed);
  }

  /// They are all given as that double.
  [[nodiscard]] Run crowded_run(Index size) const {
    const double nearest = frame_.inside(frame_.origin());
    const auto constant = [nearest](const Batch& /*index*/, int count, unsigned /*columns*/,
                                    ColumnSamples* out) {
      for (int j = 0; j < count; ++j) out->factor.set(j, nearest);
    };
    return {std::make_shared<const IndexTable>(size, Grid::uniform, std::vector<ColumnSpec>(1), constant), 0};
  }

  void sample_roots(const Batch& index, int count, bool with_slopes, ColumnSamples* out) const {
    Batch phase;
    batch_affine(index, scaled(wide_pi(), 1.0 * frame_.direction()), wide_pi() * first_turn_ - angle_, count,
                 phase);
    LocalPoints points;
    phase_.inverse(phase, count, true, points);
    frame_.places(points, out[0].factor);
    if (!with_slopes) return;
    const WideSeries frequency(phase_.rate().data(), phase_.rate().data() + phase_.rate().size());
    evaluate(frequency, grid_shift(frequency), points, static_cast<int>(frequency.size()), out[1].factor);
    for_each_pack(count, [&](auto lanes) PHASEROOTS_INLINED {
      lanes.store(out[1].factor, sqrt(lanes(out[1].factor)) * (std::abs(amplitude_) / panel().half()));
    });
    out[1].has_exponent = true;
    frame_.log_scales(points, true, out[1].exponent);
  }

  Frame frame_;
  Antiderivative phase_;
  CompactSeries frequency_growth_;
  double amplitude_ = 1;
  double angle_ = 0;
  double first_turn_ = 0;  // the k of the root nearest the entry, from which the table counts
  double count_ = 0;
};

}  // namespace phaseroots::detail::solution
