// Divides the slabs into links for one λ, outwards from the lowest slab until the solutions have died.
//
// A part is halved until it is short enough for a few slow links, or suits the Riccati solver. That grades
// the links towards a turning point, so their number grows only as the logarithm of the index.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <vector>

#include "phaseroots/detail/eigen/fast_link.hpp"
#include "phaseroots/detail/eigen/medium.hpp"
#include "phaseroots/detail/eigen/slow_links.hpp"
#include "phaseroots/detail/errors.hpp"

namespace phaseroots::detail::eigen {

/// Setting y = 0 this many e-foldings into a barrier moves an eigenvalue by exp(-2 depth) / 2π of its gap.
inline constexpr double eigenvalue_depth = 18.5;

/// The e-foldings after which any eigenfunction has underflowed, however it is normalised.
inline constexpr double underflow_depth = 1100;

struct ChainOptions {
  /// The e-foldings after which a barrier is cut off.
  double depth = eigenvalue_depth;
  /// The relative accuracy of ∫ w y². Newton's method needs only half the digits.
  double norm_tolerance = 1e-9;
  /// The error of the matrix of a slow link.
  double tolerance = epsilon / 16;
  /// A slab, and a point of it at which two links must meet.
  const Slab* cut_slab = nullptr;
  double cut = 0;
};

/// The least √|Q| for the Riccati solver. Constant coefficients need no iteration, and so no large rate.
inline double least_link_rate(const Slab& slab) { return slab.uniform() ? 1 : 8; }

/// A bound from below on the e-foldings of a slow link.
inline double least_decay(const Link& link) {
  const Slab& slab = *link.slab;
  const double share = link.part.width() / slab.panel.width();
  const double density = link.greatest_excess < 0 ? slab.least_density : slab.greatest_density;
  const double half = link.part.half();
  return 2 *
         std::sqrt(std::max(slab.bend * share * share - link.greatest_excess * density * half * half, 0.0));
}

class Chain {
 public:
  Chain(const Medium& medium, double lambda, const Poll& poll, const ChainOptions& options = {})
      : medium_(&medium), lambda_(lambda), options_(options) {
    const std::vector<Slab>& slabs = medium.slabs;
    const Sides<const Slab*> live{{outermost_live(-1), outermost_live(1)}};
    const Slab* const centre = std::clamp(&slabs[medium.lowest], live[-1], live[1]);
    const std::ptrdiff_t first_right =
        centre - slabs.data() + (centre->level[-1] <= centre->level[1] ? 0 : 1);
    links_.reserve(usual_links);
    extend(first_right - 1, -1, live[-1], poll);
    std::reverse(links_.begin(), links_.end());
    extend(first_right, 1, live[1], poll);
    scale_slow_links();
    SlowBatch::solve_all(links_, lambda, options.tolerance, poll);
  }

  [[nodiscard]] const Medium& medium() const { return *medium_; }
  [[nodiscard]] double lambda() const { return lambda_; }
  [[nodiscard]] const std::vector<Link>& links() const { return links_; }
  /// Whether the links go on to the boundary on this side.
  [[nodiscard]] bool reaches(int side) const { return reaches_[side]; }
  /// The lowest eigenvalue of an empty box as long as the chain: the least scale of λ that can matter.
  [[nodiscard]] double box_level() const { return box_level_; }

  /// Where a solution starts on this side.
  [[nodiscard]] Cauchy start(int side) const {
    if (!reaches_[side]) return {0, -1.0 * side};
    const Boundary& boundary = medium_->boundaries[side];
    return {boundary.value, boundary.flux + side * lambda_ * boundary.mass * boundary.value};
  }

 private:
  static constexpr std::size_t usual_links = 48;
  static constexpr std::size_t slabs_per_poll = 512;
  /// A gigabyte of them. Only a V that is mostly rounding could ask for so many.
  static constexpr std::size_t most_links = std::size_t{1} << 22;
  /// Up to this phase, slow links are cheaper than a try of the Riccati solver.
  static constexpr double cheap_phase = 18;
  /// Up to this one, the halves of a part on which it failed would not suit it either.
  static constexpr double hopeless_phase = 40;
  /// |λ - V| may vary by this factor on a fast link.
  static constexpr double greatest_range = 6;
  /// The last link of a barrier is shortened to about this many e-foldings, whose sums then stay exact.
  static constexpr double greatest_last_phase = 1e4;

  /// A part of a slab, with V at its ends.
  struct Part {
    Panel panel;
    Sides<double> level;
  };

  /// The last slab towards a side on which an eigenfunction can be large.
  [[nodiscard]] const Slab* outermost_live(int side) const {
    const Slab* slab = &medium_->outermost(side);
    if (medium_->boundaries[side].attractive) return slab;
    while (slab->threshold >= lambda_ && slab != &medium_->slabs[medium_->lowest]) slab -= side;
    return slab;
  }

  void extend(std::ptrdiff_t index, int side, const Slab* live, const Poll& poll) {
    const auto size = static_cast<std::ptrdiff_t>(medium_->slabs.size());
    const bool attractive = medium_->boundaries[side].attractive;
    decay_ = 0;
    for (; 0 <= index && index < size; index += side) {
      if (index % slabs_per_poll == slabs_per_poll - 1) poll();
      const Slab& slab = medium_->slabs[index];
      const bool outer = (&slab - live) * side > 0 || (&slab == live && slab.rises(side) && !attractive);
      const Part whole{slab.panel, slab.level};
      const bool cut =
          &slab == options_.cut_slab && slab.panel.lo < options_.cut && options_.cut < slab.panel.hi;
      if (!(cut ? split(slab, whole, options_.cut, side, outer) : cover(slab, whole, side, outer))) return;
    }
    reaches_[side] = true;
  }

  bool split(const Slab& slab, const Part& part, double at, int side,
             bool outer) {  // NOLINT(misc-no-recursion)
    const double level = slab.monotonic ? slab.potential_at(at) : 0;
    const Sides<Part> halves{{Part{{part.panel.lo, at}, {{part.level[-1], level}}},
                              Part{{at, part.panel.hi}, {{level, part.level[1]}}}}};
    return cover(slab, halves[-side], side, outer) && cover(slab, halves[side], side, outer);
  }

  /// Appends the links of a part in the order of a walk towards `side`, unless the solutions have died. On an
  /// `outer` part nothing that oscillates follows a barrier.
  bool cover(const Slab& slab, const Part& part, int side, bool outer) {  // NOLINT(misc-no-recursion)
    if (decay_ >= options_.depth) return false;
    const Panel& panel = part.panel;
    Link link;
    link.slab = &slab;
    link.part = panel;
    link.least_excess =
        lambda_ - (slab.monotonic ? std::max(part.level[-1], part.level[1]) : slab.greatest_level);
    link.greatest_excess =
        lambda_ - (slab.monotonic ? std::min(part.level[-1], part.level[1]) : slab.least_level);
    const double largest = std::max(link.greatest_excess, -link.least_excess);
    const double least = std::max(link.least_excess, -link.greatest_excess);
    link.phase = std::sqrt(largest) * std::sqrt(slab.greatest_density) * panel.width();
    const bool too_deep =
        outer && link.greatest_excess < 0 && link.phase > greatest_last_phase && panel.divisible();

    if (link.phase > (slab.uniform() ? greatest_slow_phase : cheap_phase) && !too_deep &&
        largest <= greatest_range * least) {
      if (const std::optional<Modes> modes = fast_modes(slab, panel, lambda_, least_link_rate(slab))) {
        fill_fast_link(*modes, options_.norm_tolerance, link);
        if (outer) decay_ += link.gain;
        links_.push_back(link);
        return true;
      }
    }
    if (link.phase <= (largest <= greatest_range * least ? hopeless_phase : cheap_phase)) {
      return add_slow_links(link, side, outer);
    }
    if (!panel.divisible() || !std::isfinite(link.phase) || links_.size() > most_links) fail(slab, panel);
    return split(slab, part, panel.middle(), side, outer);
  }

  [[noreturn]] void fail(const Slab& slab, const Panel& panel) const {
    throw ConvergenceError("at the level " + to_text(lambda_) +
                           " the solutions vary faster than the spacing of doubles near x = " +
                           to_text(slab.origin + panel.lo) + "; shift the variable so that this place is 0");
  }

  bool add_slow_links(Link link, int side, bool outer) {
    const Panel whole = link.part;
    const double count = slow_link_count(*link.slab, link.phase, whole.width() / link.slab->panel.width());
    const double phase = link.phase;
    const bool rising = link.slab->rises(side);
    double from = whole.end(-side);
    for (int i = 1; i <= count; ++i) {
      const double to = i == count ? whole.end(side) : whole.end(-side) + side * whole.width() * (i / count);
      if (to == from) continue;
      if (decay_ >= options_.depth) return false;
      // In a rising barrier, each link starts higher than the one before.
      if (outer && rising && i > 1) link.greatest_excess = lambda_ - link.slab->potential_at(from);
      link.part = {std::min(from, to), std::max(from, to)};
      link.phase = phase * (link.part.width() / whole.width());
      if (link.phase >= wide_pi().hi) fail(*link.slab, link.part);
      links_.push_back(link);
      if (outer) decay_ += least_decay(link);
      from = to;
    }
    return true;
  }

  /// σ follows the wavenumber, but never falls below that of the box.
  void scale_slow_links() {
    double length = 0;
    for (const Link& link : links_)
      length += link.slab->length * (link.part.width() / link.slab->panel.width());
    box_level_ = wide_pi().hi / length * (wide_pi().hi / length);
    for (Link& link : links_) {
      if (link.kind != Link::Kind::slow) continue;
      const Slab& slab = *link.slab;
      const double excess = (std::abs(link.least_excess) + std::abs(link.greatest_excess)) / 2 + box_level_;
      const double wavenumber = std::sqrt(excess);
      link.scales[-1].root = link.scales[1].root =
          std::sqrt(wavenumber * (std::sqrt(slab.w[0]) / std::sqrt(slab.r[0])));
      const double open = link.least_excess >= 0 ? 1
                                                 : std::max(link.greatest_excess, 0.0) /
                                                       (link.greatest_excess - link.least_excess + DBL_MIN);
      link.phase_rate = open * slab.length * (link.part.width() / slab.panel.width()) / (2 * wavenumber);
    }
  }

  const Medium* medium_;
  double lambda_;
  ChainOptions options_;
  std::vector<Link> links_;
  Sides<bool> reaches_{};
  double box_level_ = 0;
  double decay_ = 0;  // the e-foldings so far, beyond the last place where a solution can be large
};

}  // namespace phaseroots::detail::eigen
