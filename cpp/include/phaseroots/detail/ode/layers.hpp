// Reads jumps, kinks and thin layers off the fitted panels, and searches for more layers like those found.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <utility>
#include <vector>

#include "phaseroots/detail/ode/refinement.hpp"

namespace phaseroots::detail::ode {

/// How the fits of two neighbouring panels meet.
enum class Joint : std::uint8_t { smooth, kink, jump };

/// A difference of this many times the uncertainty of two fits is a feature of the function.
inline constexpr double feature_margin = 16;

/// Also notes the jumps in the right panel.
inline Joint join(const FittedPanel& left, FittedPanel& right, std::size_t coefficients, int order) {
  Joint joint = Joint::smooth;
  for (std::size_t c = 0; c < coefficients; ++c) {
    const Series before = left.fits[c].series();
    const Series after = right.fits[c].series();
    const double left_blur = left.fits[c].noise() + left.fits[c].jitter();
    const double right_blur = right.fits[c].noise() + right.fits[c].jitter();
    const double step = std::abs(end_value(after, -1) - end_value(before, 1));
    right.jumps[c] = step > feature_margin * (left_blur + right_blur) ? step : 0;
    if (right.jumps[c] > 0) joint = Joint::jump;
    // By Markov's inequality, an error in a polynomial of degree n is up to n² times as large in its slope.
    const double bend = end_slope(after, -1) / right.panel.half() - end_slope(before, 1) / left.panel.half();
    if (std::abs(bend) > order * order * (left_blur / left.panel.half() + right_blur / right.panel.half()))
      joint = std::max(joint, Joint::kink);
  }
  return joint;
}

/// The thinnest layer that the fit found without being told.
class ThinnestLayer {
 public:
  /// The panels ascend. Their `jumps` are filled in.
  ThinnestLayer(Fit& fit, const std::vector<double>& breakpoints, const Coefficients& coefficients,
                const FitOptions& options)
      : fit_(&fit), breakpoints_(&breakpoints) {
    std::vector<FittedPanel>& panels = fit.panels;
    const double nowhere = -std::numeric_limits<double>::infinity();
    std::array<double, 2> previous{nowhere, nowhere};  // the last joint that was found, and the one before
    Joint previous_kind = Joint::smooth;
    auto given = breakpoints.begin();
    for (std::size_t i = 1; i < panels.size(); ++i) {
      const double t = panels[i].panel.lo;
      const Joint kind = join(panels[i - 1], panels[i], coefficients.size(), options.resolution.order);
      while (*given < t) ++given;
      if (*given == t) continue;
      const double length = options.geometric ? panels[i].span : fit.scan.whole.width();
      if (kind == Joint::jump && slight(panels[i], coefficients, length)) continue;
      if (kind == Joint::smooth) {
        for (std::size_t c = 0; c < coefficients.size(); ++c) look_for_bump(panels[i], c);
      } else if (t - previous[0] > least_grains * fit.scan.grain(t)) {
        // A layer has a jump at one side, or it is a tent of three kinks.
        note(t - previous[kind == Joint::jump || previous_kind == Joint::jump ? 0 : 1], panels[i]);
        previous = {t, previous[0]};
        previous_kind = kind;
      }
    }
  }

  /// Infinite if there is none.
  [[nodiscard]] double width() const { return width_; }
  /// The least ratio of a layer to its piece between breakpoints.
  [[nodiscard]] double fraction() const { return fraction_; }
  [[nodiscard]] double place() const { return place_; }

 private:
  /// Joints nearer than this are one, with some other value at the point itself.
  static constexpr double least_grains = 0x1p14;

  /// Whether the jumps are steps of rounding in a coefficient that has cancelled, as in t / tan t - 1: too
  /// small to matter even over this length.
  static bool slight(const FittedPanel& fitted, const Coefficients& coefficients, double length) {
    constexpr double least_effect = 1e-12;
    for (std::size_t c = 0; c < coefficients.size(); ++c) {
      const int power = coefficients[c].power;
      if (fitted.jumps[c] > (power > 0 ? least_effect / std::pow(length, power) : 0)) return false;
    }
    return true;
  }

  void note(double width, const FittedPanel& fitted) {
    if (width < width_) place_ = fitted.panel.lo;
    width_ = std::min(width_, width);
    fraction_ = std::min(fraction_, width / fitted.span);
  }

  [[nodiscard]] const FittedPanel& panel_at(double t) const {
    return *std::partition_point(fit_->panels.begin(), fit_->panels.end() - 1,
                                 [t](const FittedPanel& fitted) { return fitted.panel.hi < t; });
  }

  /// A smooth layer shows as a narrow panel whose values lie far from the cubic through its surroundings,
  /// which themselves lie on it. A steep step, or a peak with long tails, is seen from afar and is no layer.
  void look_for_bump(const FittedPanel& fitted, std::size_t c) {
    constexpr double step_in_widths = 8;
    constexpr double faint_tails = 1e-5;
    const double width = fitted.panel.width();
    const double centre = fitted.panel.middle();
    const double step = step_in_widths * width;
    if (width >= width_ || width <= least_grains * fit_->scan.grain(centre)) return;
    // Nor is a feature near a breakpoint one that was found without help.
    const auto next = std::lower_bound(breakpoints_->begin(), breakpoints_->end(), centre - 4 * step);
    if (*next <= centre + 4 * step) return;
    const auto value = [&](double t) {
      const FittedPanel& holder = panel_at(t);
      return evaluate(holder.fits[c].series(), holder.panel.local(t).hi);
    };
    const auto mean = [&](int k) { return (value(centre - k * step) + value(centre + k * step)) / 2; };
    const auto odd = [&](int k) { return (value(centre + k * step) - value(centre - k * step)) / (2 * k); };
    // Both the mean and the odd part over k are straight lines in k² for a cubic.
    const double inner = mean(2);
    const double rise = (mean(4) - inner) / 12;
    const double height = std::abs(value(centre) - (inner - 4 * rise));
    if (height <= feature_margin * (fitted.fits[c].noise() + fitted.fits[c].jitter())) return;
    if (std::abs(mean(3) - (inner + 5 * rise)) > faint_tails * height) return;
    if (std::abs(odd(3) - (7 * odd(2) + 5 * odd(4)) / 12) <= faint_tails * height) note(width, fitted);
  }

  const Fit* fit_;
  const std::vector<double>* breakpoints_;
  double width_ = std::numeric_limits<double>::infinity();
  double fraction_ = std::numeric_limits<double>::infinity();
  double place_ = 0;
};

/// Holds fitted panels against evenly spaced samples, and hands back those that miss some.
class LayerSearch {
 public:
  LayerSearch(const Coefficients& coefficients, const FitOptions& options)
      : coefficients_(&coefficients), options_(&options) {}

  /// The samples that a panel needs to be searched at this spacing.
  [[nodiscard]] double cost(const FittedPanel& fitted, double spacing) const {
    constexpr double half_pi = 1.5707963267948966;
    const double node_gap = half_pi * fitted.panel.width() / options_->resolution.order;
    return std::min(node_gap, fitted.searched) <= spacing ? 0 : std::ceil(fitted.panel.width() / spacing);
  }

  /// Searches each panel at `spacing(panel)`. One that misses samples is cut at one of each run of them, so
  /// that the probes of its parts lie in the layer, and goes from `panels` to `refinement`.
  template <class Spacing>
  bool reopen(std::vector<FittedPanel>& panels, const Spacing& spacing, Refinement& refinement) {
    cuts_.clear();
    for (std::size_t i = 0; i < panels.size(); ++i) {
      const Panel& panel = panels[i].panel;
      const auto count = static_cast<std::size_t>(cost(panels[i], spacing(panels[i])));
      panels[i].searched = std::min(panels[i].searched, spacing(panels[i]));
      for (std::size_t first = 0; first < count; first += points_per_call) {
        const std::size_t stop = std::min(first + points_per_call, count);
        const double step = panel.width() / static_cast<double>(count);
        const double hi = stop == count ? panel.hi : panel.lo + step * static_cast<double>(stop);
        stretches_.push_back({i, points_.size(), stop - first});
        append_even_points({panel.lo + step * static_cast<double>(first), hi}, stop - first, points_);
        if (points_.size() >= points_per_call) compare(panels);
      }
    }
    compare(panels);
    std::sort(cuts_.begin(), cuts_.end());
    auto cut = cuts_.begin();
    const auto hand_back = [&](const FittedPanel& fitted) {
      double lo = fitted.panel.lo;
      for (; cut != cuts_.end() && *cut < fitted.panel.hi; ++cut) {
        if (*cut > lo) refinement.add({std::exchange(lo, *cut), *cut}, fitted);
      }
      if (lo > fitted.panel.lo) refinement.add({lo, fitted.panel.hi}, fitted);
      return lo > fitted.panel.lo;
    };
    std::size_t kept = 0;
    for (std::size_t i = 0; i < panels.size(); ++i) {
      if (!hand_back(panels[i]) && kept++ != i) panels[kept - 1] = std::move(panels[i]);
    }
    const bool found = kept < panels.size();
    panels.resize(kept);
    return found;
  }

 private:
  static constexpr std::size_t points_per_call = 8192;

  /// Some consecutive points of a batch, which lie on one panel.
  struct Stretch {
    std::size_t panel;
    std::size_t first;
    std::size_t count;
  };

  void compare(const std::vector<FittedPanel>& panels) {
    options_->poll();
    for (std::size_t c = 0; c < coefficients_->size(); ++c) {
      const std::vector<double> values = (*coefficients_)[c](points_);
      for (const auto& [index, first, count] : stretches_) {
        const PanelFit& fit = panels[index].fits[c];
        const double allowed =
            feature_margin * std::max({fit.noise(), fit.jitter(), (*coefficients_)[c].floor,
                                       options_->resolution.tolerance * fit.size()});
        const Values miss = misses(fit.series(), panels[index].panel, &points_[first], &values[first], count);
        for (Eigen::Index j = 0; j < miss.size(); ++j) {
          if (!(miss[j] <= allowed) && (j == 0 || miss[j - 1] <= allowed))
            cuts_.push_back(points_[first + j]);
        }
      }
    }
    points_.clear();
    stretches_.clear();
  }

  const Coefficients* coefficients_;
  const FitOptions* options_;
  std::vector<double> points_;
  std::vector<Stretch> stretches_;
  std::vector<double> cuts_;
};

}  // namespace phaseroots::detail::ode
