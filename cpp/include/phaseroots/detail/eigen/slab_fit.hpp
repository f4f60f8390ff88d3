// Fits q, p and w between breakpoints, and shapes the panels into slabs.
//
// The error of a series is relative to its largest value. So a panel on which V, p or w falls far below that
// is sampled again in parts, which grades the slabs towards the bottom of each well. A panel on which V rises
// and falls is only cut, at the turns.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <string>
#include <utility>
#include <vector>

#include "phaseroots/detail/eigen/chart.hpp"
#include "phaseroots/detail/ode/fit.hpp"
#include "phaseroots/detail/panels/chebyshev_integral.hpp"

namespace phaseroots::detail::eigen {

/// One trial of λ crosses them all, in about a third of a second and 300 MB.
inline constexpr std::size_t most_slabs = 250'000;

inline void check_slab_count(std::size_t count) {
  if (count <= most_slabs) return;
  throw ConvergenceError(
      "the coefficients need more than " + std::to_string(most_slabs) +
      " panels: they have too many wells, layers or rows. Shorten the interval, or thin the table");
}

/// The points inside a panel, in ascending order and between its ends.
inline std::vector<double> with_ends(std::vector<double> points, const Panel& whole) {
  const auto outside = [&](double x) { return !(whole.lo < x && x < whole.hi); };
  points.erase(std::remove_if(points.begin(), points.end(), outside), points.end());
  points.insert(points.end(), {whole.lo, whole.hi});
  std::sort(points.begin(), points.end());
  points.erase(std::unique(points.begin(), points.end()), points.end());
  return points;
}

class SlabFitter {
 public:
  SlabFitter(const Chart& chart, const Poll& poll) : chart_(&chart) {
    options_.resolution = {slab_order, tolerance};
    options_.poll = poll;
  }

  /// For the caller to say how the breakpoints are spaced.
  ode::FitOptions& options() { return options_; }

  /// Appends the slabs between ascending breakpoints.
  void append(const std::vector<double>& breakpoints, Medium& medium) {
    check_slab_count(medium.slabs.size() + breakpoints.size() - 1);
    ode::Fit fit = ode::fit_coefficients(chart_->coefficients, breakpoints, options_);
    std::vector<ode::FittedPanel> fitted = std::move(fit.panels);
    const std::size_t first = medium.slabs.size();
    for (int round = 0; !fitted.empty(); ++round) {
      check_slab_count(medium.slabs.size() + fitted.size());
      std::vector<ode::FitPart> parts;
      for (const ode::FittedPanel& source : fitted) {
        options_.poll();
        Slab slab = slab_on(source, source.panel);
        if (round < most_rounds && !source.noisy && too_wide(slab)) {
          grade(source, slab, parts);
        } else {
          cut(source, std::move(slab), most_cuts, medium.slabs);
        }
        check_slab_count(medium.slabs.size() + parts.size());
      }
      if (parts.empty()) break;
      fitted = ode::refit(chart_->coefficients, parts, fit, options_);
    }
    const auto before = [](const Slab& a, const Slab& b) { return a.panel.lo < b.panel.lo; };
    const auto begin = medium.slabs.begin() + static_cast<std::ptrdiff_t>(first);
    if (!std::is_sorted(begin, medium.slabs.end(), before)) std::sort(begin, medium.slabs.end(), before);
    if (medium.warning.empty()) medium.warning = fit.warning;
  }

 private:
  static constexpr double tolerance = 2 * epsilon;
  /// V, p and w may fall this far below their largest sizes on a slab.
  static constexpr double greatest_range = 4;
  /// Below this share of its largest value a series says too little to grade by. A round goes that far down.
  static constexpr double least_trusted = 1e-11;
  static constexpr int most_rounds = 32;
  /// A V that varies by less than this many confinements need not be monotonic.
  static constexpr double flat_variation = 4;
  /// A series of 24 terms has no more turns than this.
  static constexpr int most_cuts = 24;
  /// The tail of 1/p, in roundings of its largest value.
  static constexpr double tail_roundings = 2;

  [[nodiscard]] Slab slab_on(const ode::FittedPanel& source, const Panel& part) const {
    const ChebyshevGrid& grid = slab_grid();
    const auto on_part = [&](std::size_t c) {
      Series whole = source.fits[c].series();
      if (whole.size() == 1 || part.width() == source.panel.width()) return whole;
      const Series series = grid.series(evaluate(whole, nodes_of(part, grid, source.panel)));
      return chopped(Series(series.head(whole.size())), epsilon / 4 * bound(series));
    };
    const Series p = on_part(of_p);
    Series r = constant_series(1 / p[0]);
    if (p.size() > 1) {
      r = grid.series(grid.values(p).inverse());
      r = chopped(r, epsilon / 4 * r[0]);
    }
    const PanelFit& q_fit = source.fits[of_q];
    const PanelFit& p_fit = source.fits[of_p];
    const PanelFit& w_fit = source.fits[of_w];
    SlabFit fit{chart_->origin, part, r, on_part(of_q), on_part(of_w)};
    // Each coefficient's own rounding is counted when an eigenvalue is found.
    const auto error = [&](const PanelFit& of) { return of.noise() + (chart_->error - epsilon) * of.size(); };
    fit.potential_error = error(q_fit) / w_fit.least();
    fit.relative_error = error(p_fit) / p_fit.least() + error(w_fit) / w_fit.least();
    if (part.lo == source.panel.lo) {
      const double spacing = ulp(part.lo);
      const double right = end_value(p, -1);
      const double left = right > source.jumps[of_p] ? right - source.jumps[of_p] : right;
      fit.misplaced = {source.jumps[of_p] / right / left * spacing, source.jumps[of_q] * spacing,
                       source.jumps[of_w] * spacing};
    }
    return Slab(std::move(fit));
  }

  static bool too_wide(const Slab& slab) {
    if (slab.uniform() || !slab.panel.divisible()) return false;
    const auto varies = [](const CompactSeries& series) {
      const double left = end_value(series, -1);
      const double right = end_value(series, 1);
      return std::max({left, right, series[0]}) > greatest_range * std::min({left, right, series[0]});
    };
    // Where V changes sign, an eigenfunction that lives on the slab meets its negative values.
    const double least = std::abs(slab.greatest_level < 0 ? slab.greatest_level : slab.least_level);
    const double largest = std::max(slab.greatest_level, -slab.least_level);
    return largest > greatest_range * std::max(least, slab.confinement()) || varies(slab.r) || varies(slab.w);
  }

  void grade(const ode::FittedPanel& source, const Slab& slab,
             std::vector<ode::FitPart>& parts) const {  // NOLINT(misc-no-recursion)
    for (const int side : {-1, 1}) {
      const Slab half = slab_on(source, slab.panel.part(side));
      if (too_wide(half) && bound(half.q) >= least_trusted * source.fits[of_q].size()) {
        grade(source, half, parts);
      } else {
        parts.push_back({half.panel, &source});
      }
    }
  }

  /// A point at which V turns, or the middle.
  static double turn(const Slab& slab) {
    const ChebyshevGrid& grid = slab_grid();
    const Series slope = derivative(grid.series(grid.values(slab.q) / grid.values(slab.w)));
    const Series curvature = derivative(slope);
    double from = -1;
    double best = infinity;
    double before = end_value(slope, -1);
    const Values slopes = grid.values(slope);
    for (int j = 0; j <= slab_order; ++j) {
      const double to = j < slab_order ? grid.nodes()[j] : 1;
      const double after = j < slab_order ? slopes[j] : end_value(slope, 1);
      if ((before > 0) != (after > 0)) {
        const double sign = after > 0 ? 1 : -1;
        const double x = rising_root(
            [&](double at) { return std::pair(sign * evaluate(slope, at), sign * evaluate(curvature, at)); },
            from, to, (from + to) / 2);
        if (std::abs(x) < std::abs(best)) best = x;
      }
      from = to;
      before = after;
    }
    const double point = std::isinf(best) ? slab.panel.middle() : slab.panel.point(best).hi;
    return slab.panel.lo < point && point < slab.panel.hi ? point : slab.panel.middle();
  }

  void cut(const ode::FittedPanel& source, Slab slab, int depth,
           std::vector<Slab>& out) const {  // NOLINT(misc-no-recursion)
    const bool turns =
        !slab.monotonic && slab.greatest_level - slab.least_level > flat_variation * slab.confinement();
    const bool resolved =
        slab.r.size() < slab_order - 2 || tail(slab.r) <= tail_roundings * epsilon * bound(slab.r);
    if ((!turns && resolved) || depth == 0 || !slab.panel.divisible()) {
      if (!resolved) slab.relative_error += PanelFit::miss_per_coefficient * tail(slab.r) / slab.r[0];
      out.push_back(std::move(slab));
      return;
    }
    const double point = turns ? turn(slab) : slab.panel.middle();
    cut(source, slab_on(source, {slab.panel.lo, point}), depth - 1, out);
    cut(source, slab_on(source, {point, slab.panel.hi}), depth - 1, out);
  }

  const Chart* chart_;
  ode::FitOptions options_;
};

}  // namespace phaseroots::detail::eigen
