// Joins the segments of a solution into regions that each have one phase function.
//
// Waves whose phases agree form the core of a region. The phase is carried from there through the slow panels
// on which Q > 0. If it does not arrive as the next core's own, as happens past a valley of Q, the two
// regions meet at the bottom of the valley.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <functional>
#include <limits>
#include <memory>
#include <optional>
#include <utility>
#include <variant>
#include <vector>

#include "phaseroots/detail/panels/carried_phase.hpp"
#include "phaseroots/detail/solution/phase_table.hpp"
#include "phaseroots/detail/solution/trajectory.hpp"

namespace phaseroots::detail::solution {

class Regions {
 public:
  Regions(const Trajectory& trajectory, std::function<void()> poll)
      : resolution_(trajectory.resolution), poll_(std::move(poll)), length_(trajectory.whole().width()) {
    for (const Segment& segment : trajectory.segments)
      std::visit([&](const auto& part) { this->take(part); }, segment);
    interrupt();
  }

  /// Ascending.
  [[nodiscard]] std::vector<std::shared_ptr<const PhaseTable>> phases() && {
    std::vector<std::shared_ptr<const PhaseTable>> result;
    for (Region& region : regions_) {
      const bool wide = region.ends.back() - region.ends.front() > negligible_region * length_;
      auto phase = std::make_shared<const PhaseTable>(std::move(region.ends), std::move(region.frequencies),
                                                      resolution_.order);
      if (wide || phase->total() > 1) result.push_back(std::move(phase));
    }
    return result;
  }

 private:
  struct Region {
    std::vector<double> ends;
    std::vector<CompactSeries> frequencies;
  };

  /// A phase function's panels end at doubles. One next to a singular end is left out unless it holds this
  /// many, so that rounding its ends hardly stretches it.
  static constexpr double least_doubles = 0x1p12;
  /// Nor does a phase come nearer to a singular end than this fraction of the interval.
  static constexpr double nearest_approach = 0x1p-100;
  /// A region under this fraction of the interval, with under a radian of phase, is the debris of a jump.
  static constexpr double negligible_region = 1e-10;
  /// Phases that differ by less than this, or than this many tolerances, are one.
  static constexpr double same_phase = 1e-10;
  static constexpr double same_phase_tolerances = 1e3;
  /// A relative change of Q between panels that noise cannot explain.
  static constexpr double least_jump = 0.02;
  /// About a millisecond of work.
  static constexpr std::size_t panels_per_poll = 256;
  /// A valley is deep if Q rises by this factor on both sides of it.
  static constexpr double valley_depth = 8;

  static bool holds_enough_doubles(const Panel& span, double origin) {
    return origin == 0 || span.width() >= least_doubles * ulp(origin);
  }

  /// A series of a segment, on its panel with the ends rounded.
  static Series on_span(const Frame& frame, const Series& series, int power) {
    const Panel span = frame.span();
    return restricted({span.lo - frame.origin(), span.hi - frame.origin()}, series, frame.panel(), power);
  }

  /// Ends the present region.
  void interrupt() { bridge(std::exchange(before_, {}), {}); }

  void take(CoefficientPanel slow) {
    if (!(slow.coefficient[0] > 0)) return interrupt();
    if (!gap_.empty() && slow.panel.lo != seam_ && jumps(gap_.back(), slow)) interrupt();
    gap_.push_back(std::move(slow));
  }

  void take(const SlowSegment& slow) {
    const Frame& frame = slow.frame();
    if (!holds_enough_doubles(frame.span(), frame.origin())) return interrupt();
    take(CoefficientPanel{frame.span(), on_span(frame, slow.coefficient(), 2), 0});
  }

  void take(const WaveSegment& wave) {
    const Frame& frame = wave.frame();
    if (!holds_enough_doubles(frame.span(), frame.origin())) return interrupt();
    const PhasePanel own = wave.phase();
    const PhasePanel phase{frame.span(), on_span(frame, own.frequency, 1),
                           on_span(frame, own.frequency_growth, 1), 0};
    bridge(before_, phase.at_end(-1));
    before_ = phase.at_end(1);
    append(PhasePart{phase.panel, phase.frequency, phase.at_end(-1), before_});
  }

  void take(const BarrierSegment& /*barrier*/) { interrupt(); }
  void take(const EndSegment& sliver) { take_octaves(sliver); }
  void take(const PowerSegment& power) { take_octaves(power); }

  /// A segment that reaches a singular end is cut into panels that halve towards it.
  template <class Part>
  void take_octaves(const Part& part) {
    const Frame& frame = part.frame();
    const int side = frame.direction();
    const double end = frame.end(side).hi;
    const ChebyshevGrid& grid = collocation_grid(resolution_.order);
    std::vector<CoefficientPanel> octaves;
    seam_ = frame.end(-side).hi;
    for (double outer = seam_; std::abs(outer - end) > nearest_approach * length_;) {
      const double inner = end + (outer - end) / 2;
      const Panel span{std::min(inner, outer), std::max(inner, outer)};
      if (!holds_enough_doubles(span, end)) break;
      octaves.push_back({span, constant_series(0), 0});
      outer = inner;
      if (!(part.normal_form(std::abs(span.middle() - end)) > 0)) continue;
      Values values(grid.order());
      for (int j = 0; j < grid.order(); ++j) {
        const double s = std::abs((span.lo - end) + span.half() * (1 + grid.nodes()[j]));
        const double ratio = span.half() / s;
        values[j] = part.normal_form(s) * ratio * ratio;
      }
      octaves.back().coefficient = grid.series(values);
    }
    if (side < 0) std::reverse(octaves.begin(), octaves.end());
    for (CoefficientPanel& octave : octaves) take(std::move(octave));
  }

  [[nodiscard]] bool jumps(const CoefficientPanel& left, const CoefficientPanel& right) const {
    const auto squared = [](double x) { return x * x; };
    const double ratio = squared(left.panel.width() / right.panel.width());
    const double step = end_value(left.coefficient, 1) - ratio * end_value(right.coefficient, -1);
    const double least = squared(left.panel.width() / length_);
    return std::abs(step) >
           least_jump * std::max({bound(left.coefficient), ratio * bound(right.coefficient), least});
  }

  [[nodiscard]] bool agree(const PhaseData& a, const PhaseData& b, const Panel& panel) const {
    const double blur =
        same_phase_tolerances * std::max(resolution_.tolerance, ulp(panel.reach()) / panel.width());
    const double allowed = std::min(std::max(same_phase, blur), least_jump);
    return std::abs(a.frequency - b.frequency) <= allowed * a.frequency &&
           std::abs(a.frequency_growth - b.frequency_growth) <=
               allowed * (a.frequency + std::abs(a.frequency_growth));
  }

  /// Q in the variable t, at one end of a panel.
  static double level(const CoefficientPanel& slow, int side) {
    return end_value(slow.coefficient, side) / slow.panel.half() / slow.panel.half();
  }

  /// Gives phases to the slow panels gathered so far, from those of the waves on either side, if any. A deep
  /// valley parts them, since a phase that is carried through one oscillates beyond.
  void bridge(std::optional<PhaseData> left, const std::optional<PhaseData>& right) {
    std::size_t first = 0;
    std::size_t bottom = 0;  // the panel that starts at the lowest point since the peak
    double peak = 0;
    for (std::size_t i = 0; i < gap_.size(); ++i) {
      const double here = level(gap_[i], -1);
      if (here < level(gap_[bottom], -1)) bottom = i;
      const double rim = std::max(here, level(gap_[i], 1));
      const bool deep = std::min(peak, rim) > valley_depth * level(gap_[bottom], -1);
      if (bottom > first && deep && (left || holds_a_turn(first, bottom)) && holds_a_turn(bottom, i + 1)) {
        fill(first, bottom, std::exchange(left, {}), {});
        first = bottom;
        peak = 0;
      }
      if (rim > peak && !(deep && bottom > first)) {
        peak = rim;
        bottom = std::min(i + 1, gap_.size() - 1);
      }
    }
    if (!gap_.empty()) fill(first, gap_.size(), left, right);
    gap_.clear();
  }

  [[nodiscard]] bool holds_a_turn(std::size_t first, std::size_t stop) const {
    double phase = 0;
    for (std::size_t i = first; i < stop && phase < wide_pi().hi; ++i)
      phase += 2 * std::sqrt(gap_[i].coefficient[0]);
    return phase >= wide_pi().hi;
  }

  /// The same for a range of those panels that has no deep valley.
  void fill(std::size_t first, std::size_t stop, const std::optional<PhaseData>& left,
            const std::optional<PhaseData>& right) {
    std::size_t cut = left ? stop : first;
    if (left && right) {
      std::vector<PhasePart> across = carry(first, stop, 1, *left);
      const std::optional<PhaseData>& arrived = across.back().upper;
      if (arrived && agree(*arrived, *right, gap_[stop - 1].panel)) return append(std::move(across));
      double lowest = level(gap_[stop - 1], 1);
      for (std::size_t i = first; i < stop; ++i) {
        if (level(gap_[i], -1) < lowest) lowest = level(gap_[cut = i], -1);
      }
    }
    if (left || right) {
      if (left) append(carry(first, cut, 1, *left));
      if (right) append(carry(cut, stop, -1, *right));
      return;
    }
    // With no wave to follow, start at the higher end of the panel that holds the most phase.
    for (std::size_t i = first; i < stop; ++i) {
      if (gap_[i].coefficient[0] > gap_[cut].coefficient[0]) cut = i;
    }
    const int side = level(gap_[cut], 1) > level(gap_[cut], -1) ? 1 : -1;
    const PhaseData start = fresh(gap_[cut], side);
    if (side > 0) ++cut;
    append(carry(first, cut, -1, start));
    append(carry(cut, stop, 1, start));
  }

  void append(PhasePart part) {
    const bool joined = !regions_.empty() && regions_.back().ends.back() == part.panel.lo &&
                        (!part.lower || agree(last_data_, *part.lower, last_panel_));
    if (!joined) regions_.push_back({{part.panel.lo}, {}});
    regions_.back().ends.push_back(part.panel.hi);
    regions_.back().frequencies.push_back(std::move(part.frequency));
    last_data_ = part.upper.value_or(last_data_);
    last_panel_ = part.panel;
  }

  void append(std::vector<PhasePart> parts) {
    for (PhasePart& part : parts) append(std::move(part));
  }

  [[nodiscard]] PhaseData fresh(const CoefficientPanel& source, int side) const {
    return fresh_phase(source, side, 1 / (gap_.back().panel.hi - gap_.front().panel.lo), resolution_.order);
  }

  /// The phase on some of the slow panels, ascending. It starts afresh where it has come to oscillate wildly.
  [[nodiscard]] std::vector<PhasePart> carry(std::size_t first, std::size_t stop, int direction,
                                             PhaseData data) const {
    // A tame phase needs this many parts of a panel at most, or more at an order too low for a slow panel.
    constexpr double tame_parts = 8;
    // A fresh one has no better to fall back on, and is allowed this many times more.
    constexpr std::size_t fresh_allowance = 16;
    const double shortfall = std::max(1.0, 1.0 * least_collocation_order / resolution_.order);
    const auto tame = static_cast<std::size_t>(tame_parts * shortfall * shortfall * shortfall * shortfall);
    std::vector<PhasePart> result;
    result.reserve(stop - first);
    for (std::size_t i = first; i < stop; ++i) {
      if (i % panels_per_poll == 0) poll_();
      const CoefficientPanel& source = gap_[direction > 0 ? i : first + stop - 1 - i];
      if (!carry_phase(source, data, direction, resolution_, tame, result) &&
          !carry_phase(source, fresh(source, -direction), direction, resolution_, fresh_allowance * tame,
                       result)) {
        throw ConvergenceError("cannot resolve a phase function near t = " + to_text(source.panel.lo) +
                               "; raise order or tol");
      }
      data = result.back().data(direction).value_or(data);
    }
    if (direction < 0) std::reverse(result.begin(), result.end());
    return result;
  }

  Resolution resolution_;
  std::function<void()> poll_;
  double length_;
  std::optional<PhaseData> before_;    // at the right end of the last wave, unless its region has ended
  std::vector<CoefficientPanel> gap_;  // the slow panels since the last wave
  /// Where a singular end's segment meets the rest. Its s² Q may be off by a rounding of 1, which is no jump.
  double seam_ = std::numeric_limits<double>::quiet_NaN();
  std::vector<Region> regions_;
  Panel last_panel_{};     // of the last region
  PhaseData last_data_{};  // at its right end
};

}  // namespace phaseroots::detail::solution
