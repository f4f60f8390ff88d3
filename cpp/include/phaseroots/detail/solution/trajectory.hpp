// All that is kept of a solved equation: its segments, the roots outside waves, and its error estimate.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <iterator>
#include <optional>
#include <string>
#include <type_traits>
#include <utility>
#include <variant>
#include <vector>

#include "phaseroots/detail/panels/phase_panel.hpp"
#include "phaseroots/detail/solution/barrier_segment.hpp"
#include "phaseroots/detail/solution/end_segment.hpp"
#include "phaseroots/detail/solution/power_segment.hpp"
#include "phaseroots/detail/solution/slow_segment.hpp"
#include "phaseroots/detail/solution/wave_segment.hpp"

namespace phaseroots::detail::solution {

/// The position of a kind in this list is stored, so new kinds go last.
using Segment = std::variant<WaveSegment, SlowSegment, BarrierSegment, EndSegment, PowerSegment>;

inline const Frame& frame_of(const Segment& segment) {
  return std::visit([](const auto& part) -> const Frame& { return part.frame(); }, segment);
}

/// A kind of segment has `sample` for a batch of points, or else `at` for one.
template <class Part, class = void>
inline constexpr bool takes_batches = false;
template <class Part>
inline constexpr bool takes_batches<Part, std::void_t<decltype(&Part::sample)>> = true;

/// `length` is that of the interval, the longest over which an amplitude can be judged.
inline void sample_segment(const Segment& segment, const Row& t, int count, Depth depth, double length,
                           Sample* out) {
  std::visit(
      [&](const auto& part) {
        if constexpr (takes_batches<std::decay_t<decltype(part)>>) {
          Samples samples;
          part.sample(t, count, depth, length, samples);
          for (int j = 0; j < count; ++j) out[j] = samples.at(j, depth);
        } else {
          for (int j = 0; j < count; ++j) out[j] = part.at(t.at[j]);
        }
      },
      segment);
}

/// Towards an infinite end, y is known this far.
inline constexpr double farthest_point = 1e100;

enum class Conditioning : std::uint8_t {
  good,
  sensitive,  // rounding is magnified enough to cost many digits
  lost,       // the sign of y is in doubt where it does not oscillate, and so is the number of roots
};

struct Trajectory {
  double t0 = 0;
  double y0 = 0;
  double dy0 = 0;
  Resolution resolution{};
  double error_estimate = 0;
  Conditioning conditioning = Conditioning::good;
  double worst_place = 0;
  std::vector<Segment> segments;  // ascending
  std::vector<Root> roots;        // ascending
  /// The interval, if it reaches past the segments or is infinite. Past them, y has underflowed to 0.
  std::optional<Interval> interval{};
  /// A warning that takes the place of the one for the conditioning. It is not stored.
  std::string caution{};

  /// What the segments cover.
  [[nodiscard]] Panel whole() const {
    return {frame_of(segments.front()).span().lo, frame_of(segments.back()).span().hi};
  }

  [[nodiscard]] Interval bounds() const { return interval.value_or(Interval{whole().lo, whole().hi}); }

  /// y and y' at a point that the segments cover.
  [[nodiscard]] Sample at(double t, Depth depth = Depth::slope) const {
    const auto before = [t](const Segment& segment) { return frame_of(segment).end(1) < DoubleDouble(t); };
    Row points;
    points.at[0] = t;
    points.pad(1);
    Sample result{};
    sample_segment(*std::partition_point(segments.begin(), segments.end() - 1, before), points, 1, depth,
                   whole().width(), &result);
    return result;
  }

  /// Makes t0 this point, at which y and y' must be finite.
  void set_anchor(double t) {
    const Sample sample = at(t);
    t0 = t;
    y0 = sample.y();
    dy0 = sample.dy();
  }

  /// Multiplies y by sign · exp(log_factor).
  void rescale(double sign, const DoubleDouble& log_factor) {
    for (Segment& segment : segments)
      std::visit([&](auto& part) { part.rescale(sign, log_factor); }, segment);
    for (Root& root : roots) {
      root.slope *= sign;
      root.log_scale = root.log_scale + log_factor;
    }
    y0 = plain_times_exp(sign * y0, log_factor);
    dy0 = plain_times_exp(sign * dy0, log_factor);
  }

  /// One trajectory from two that meet, and have the same scale. It keeps the t0 of the left one.
  static Trajectory join(Trajectory left, Trajectory right) {
    if (left.interval || right.interval) left.interval = Interval{left.bounds().lo, right.bounds().hi};
    std::move(right.segments.begin(), right.segments.end(), std::back_inserter(left.segments));
    left.roots.insert(left.roots.end(), right.roots.begin(), right.roots.end());
    left.error_estimate = std::max(left.error_estimate, right.error_estimate);
    if (right.conditioning > left.conditioning) {
      left.conditioning = right.conditioning;
      left.worst_place = right.worst_place;
    }
    if (left.caution.empty()) left.caution = std::move(right.caution);
    return left;
  }

  void save(Writer& out) const {
    out.write(t0, y0, dy0, resolution.order, resolution.tolerance, error_estimate,
              static_cast<int>(conditioning), worst_place, segments.size());
    for (const Segment& segment : segments) {
      out.write(segment.index());
      std::visit([&](const auto& part) { part.save(out); }, segment);
    }
    out.write(bounds().lo, bounds().hi, roots.size());
    for (const Root& root : roots) out.write(root.t, root.slope, root.log_scale, root.place);
  }

  static Trajectory load(Reader& in) {
    Trajectory result;
    result.t0 = in.number();
    result.y0 = in.number();
    result.dy0 = in.number();
    result.resolution = {in.whole(least_order, greatest_order), in.number()};
    result.error_estimate = in.extended();
    result.conditioning = static_cast<Conditioning>(in.whole(0, static_cast<int>(Conditioning::lost)));
    result.worst_place = in.number();
    std::vector<Segment>& segments = result.segments;
    for (int left = in.count(1); left > 0; --left) {
      Segment segment = load_segment(in);
      Reader::require(segments.empty() || adjacent(frame_of(segments.back()), frame_of(segment)),
                      "panels are not adjacent");
      segments.push_back(std::move(segment));
    }
    if (in.format() > 1) result.interval = Interval{in.extended(), in.extended()};
    const Interval bounds = result.bounds();
    Reader::require(bounds.lo <= result.whole().lo && result.whole().hi <= bounds.hi,
                    "a panel is outside the interval");
    Reader::require(bounds.lo <= result.t0 && result.t0 <= bounds.hi, "t0 is outside the interval");
    double previous = bounds.lo;
    for (int left = in.count(0); left > 0; --left) {
      Root& root = result.roots.emplace_back(Root{in.number(), in.extended(), 0});
      if (in.format() > 1) {
        root.log_scale = {in.extended(), in.number()};
        root.place = in.wide();
      }
      Reader::require(previous <= root.t && root.t <= bounds.hi, "roots are out of order");
      previous = root.t;
    }
    return result;
  }

 private:
  static bool adjacent(const Frame& left, const Frame& right) {
    return left.origin() == right.origin() ? left.panel().hi == right.panel().lo
                                           : left.span().hi == right.span().lo;
  }

  static Segment load_segment(Reader& in) {
    switch (in.whole(0, std::variant_size_v<Segment> - 1)) {
      case 0:
        return WaveSegment::load(in);
      case 1:
        return SlowSegment::load(in);
      case 2:
        return BarrierSegment::load(in);
      case 3:
        return EndSegment::load(in);
      default:
        return PowerSegment::load(in);
    }
  }
};

}  // namespace phaseroots::detail::solution
