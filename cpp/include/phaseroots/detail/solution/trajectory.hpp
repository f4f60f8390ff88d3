// All that is kept of a solved equation: its segments, the roots outside waves, and what is known of its
// error.
#pragma once

#include <cstdint>
#include <string>
#include <variant>
#include <vector>

#include "phaseroots/detail/panels/phase_panel.hpp"
#include "phaseroots/detail/solution/barrier_segment.hpp"
#include "phaseroots/detail/solution/end_segment.hpp"
#include "phaseroots/detail/solution/slow_segment.hpp"
#include "phaseroots/detail/solution/wave_segment.hpp"

namespace phaseroots::detail::solution {

/// The position of a kind in this list is stored, so new kinds go last.
using Segment = std::variant<WaveSegment, SlowSegment, BarrierSegment, EndSegment>;

inline const Panel& panel_of(const Segment& segment) {
  return std::visit([](const auto& part) -> const Panel& { return part.panel(); }, segment);
}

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

  [[nodiscard]] Panel whole() const { return {panel_of(segments.front()).lo, panel_of(segments.back()).hi}; }

  void save(Writer& out) const {
    out.write(t0, y0, dy0, resolution.order, resolution.tolerance, error_estimate,
              static_cast<int>(conditioning), worst_place, segments.size());
    for (const Segment& segment : segments) {
      out.write(segment.index());
      std::visit([&](const auto& part) { part.save(out); }, segment);
    }
    out.write(roots.size());
    for (const Root& root : roots) out.write(root.t, root.slope);
  }

  static Trajectory load(Reader& in) {
    Trajectory result{in.number(), in.number(),
                      in.number(), {in.whole(least_order, greatest_order), in.number()},
                      in.number(), static_cast<Conditioning>(in.whole(0, 2)),
                      in.number(), {},
                      {}};
    std::vector<Segment>& segments = result.segments;
    for (int left = in.count(1); left > 0; --left) {
      Segment segment = load_segment(in);
      Reader::require(segments.empty() || panel_of(segments.back()).hi == panel_of(segment).lo,
                      "panels are not adjacent");
      segments.push_back(std::move(segment));
    }
    const Panel whole = result.whole();
    Reader::require(whole.lo <= result.t0 && result.t0 <= whole.hi, "t0 is outside the interval");
    double previous = whole.lo;
    for (int left = in.count(0); left > 0; --left) {
      const Root& root = result.roots.emplace_back(Root{in.number(), in.extended(), 0});
      Reader::require(previous <= root.t && root.t <= whole.hi, "roots are out of order");
      previous = root.t;
    }
    return result;
  }

 private:
  static Segment load_segment(Reader& in) {
    switch (in.whole(0, std::variant_size_v<Segment> - 1)) {
      case 0:
        return WaveSegment::load(in);
      case 1:
        return SlowSegment::load(in);
      case 2:
        return BarrierSegment::load(in);
      default:
        return EndSegment::load(in);
    }
  }
};

}  // namespace phaseroots::detail::solution
