// The definitions of fit.hpp.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "phaseroots/detail/ode/fit.hpp"
#include "phaseroots/detail/ode/layers.hpp"
#include "phaseroots/detail/ode/refinement.hpp"

namespace phaseroots::detail::ode {

/// The points of a scan, without their values.
inline Scan planned_scan(const std::vector<double>& breakpoints, const FitOptions& options) {
  // Near t = 0 doubles are dense, so splitting stops at this fraction of the least length that was given, or
  // at this width.
  constexpr double finest_near_zero = 0x1p-112;
  constexpr double finest_of_all = 1e-250;
  Scan scan;
  scan.whole = {breakpoints.front(), breakpoints.back()};
  double least = scan.whole.width();
  for (const double t : breakpoints) least = t != 0 ? std::min(least, std::abs(t)) : least;
  scan.finest = std::max(finest_near_zero * least, finest_of_all);
  append_even_points(scan.whole, Scan::even_points, scan.points, Scan::even_offset);
  for (const double t : options.scan) {
    if (scan.whole.lo < t && t < scan.whole.hi) scan.points.push_back(t);
  }
  std::inplace_merge(scan.points.begin(), scan.points.begin() + Scan::even_points, scan.points.end());
  if (breakpoints.size() > 2) {
    const auto given = [&](double t) {
      return std::binary_search(breakpoints.begin(), breakpoints.end(), t);
    };
    scan.points.erase(std::remove_if(scan.points.begin(), scan.points.end(), given), scan.points.end());
  }
  return scan;
}

/// Sorts by moving each panel once.
inline void sort_panels(std::vector<FittedPanel>& panels) {
  const auto before = [](const FittedPanel& a, const FittedPanel& b) { return a.panel.lo < b.panel.lo; };
  if (std::is_sorted(panels.begin(), panels.end(), before)) return;
  std::vector<std::pair<double, std::size_t>> order(panels.size());
  for (std::size_t i = 0; i < panels.size(); ++i) order[i] = {panels[i].panel.lo, i};
  std::sort(order.begin(), order.end());
  for (std::size_t start = 0; start < panels.size(); ++start) {
    if (order[start].second == start) continue;
    FittedPanel held = std::move(panels[start]);
    std::size_t i = start;
    for (; order[i].second != start; i = std::exchange(order[i].second, i))
      panels[i] = std::move(panels[order[i].second]);
    panels[i] = std::move(held);
    order[i].second = i;
  }
}

/// Splitting narrows a panel to a few doubles only at a jump, a cusp or a pole. At a pole, the size on the
/// panel dwarfs those at some distance to either side.
inline void reject_poles(const Coefficients& coefficients, const Fit& fit) {
  // Panels narrower than this many grains are checked, against samples this many grains away.
  constexpr double pole_grains = 0x1p8;
  constexpr double pole_distance = 0x1p26;
  // Over that range, |t|^-1/3 and all stronger poles grow by more than this.
  constexpr double pole_ratio = 64;
  // A peak that turns the solution by less is harmless, as |t|^-1/2 is where doubles are dense.
  constexpr double least_effect = 64 * epsilon;
  const Panel& whole = fit.scan.whole;
  std::vector<const FittedPanel*> suspects;
  std::vector<double> points;
  for (const FittedPanel& fitted : fit.panels) {
    const double grain = fit.scan.grain(fitted.panel.reach());
    if (fitted.panel.width() > pole_grains * grain) continue;
    if (fitted.panel.lo == whole.lo || fitted.panel.hi == whole.hi) continue;
    const double t = fitted.panel.middle();
    suspects.push_back(&fitted);
    points.push_back(std::max({t - pole_distance * grain, whole.lo + (t - whole.lo) / 2, whole.probe(-1)}));
    points.push_back(std::min({t + pole_distance * grain, whole.hi - (whole.hi - t) / 2, whole.probe(1)}));
  }
  for (std::size_t c = 0; c < coefficients.size() && !suspects.empty(); ++c) {
    const std::vector<double> values = coefficients[c](points);
    const FittedPanel* worst = nullptr;
    for (std::size_t i = 0; i < suspects.size(); ++i) {
      const double size = suspects[i]->fits[c].size();
      if (size <= pole_ratio * std::max(std::abs(values[2 * i]), std::abs(values[2 * i + 1]))) continue;
      const int power = coefficients[c].power;
      const double rate =
          power == 2 ? std::max(1 / suspects[i]->span, std::sqrt(fit.scan.sizes(c).first)) : 1;
      if (power > 0 && size * suspects[i]->panel.width() <= least_effect * rate) continue;
      if (worst == nullptr || size > worst->fits[c].size()) worst = suspects[i];
    }
    if (worst == nullptr) continue;
    const bool at_zero = worst->panel.reach() <= pole_distance * fit.scan.finest;
    coefficients[c].reject_pole(at_zero ? 0 : worst->panel.middle());
  }
}

/// One thin layer is evidence of more. Hands the panels that hide one back to the refinement, and tells
/// whether there were any.
inline bool search_for_layers(const Coefficients& coefficients, const ThinnestLayer& layer,
                              const FitOptions& options, Fit& fit, Refinement& refinement) {
  // Some tenths of a second.
  constexpr double most_samples = 1e7;
  // Under a half, so that a layer half as wide holds a sample even after rounding.
  constexpr double spacing_of_layer = 0.49;
  // A geometric piece that is wider than this many layers gets ever fewer samples, since hundreds may follow
  // it. It is still searched for layers in proportion to it.
  constexpr double most_layers_a_piece = 0x1p14;
  if (std::isinf(layer.width())) return false;
  const double first_spacing = fit.scan.whole.width() / Scan::even_points;
  double finest = spacing_of_layer * layer.width();
  if (!options.geometric && finest >= first_spacing) return false;
  const auto spacing = [&](const FittedPanel& fitted) {
    if (!options.geometric) return finest;
    const double excess = fitted.span / layer.width() / most_layers_a_piece;
    return std::max(finest,
                    std::min(finest * excess * excess, spacing_of_layer * fitted.span * layer.fraction()));
  };
  LayerSearch search(coefficients, options);
  double samples = 0;
  for (const FittedPanel& fitted : fit.panels) samples += search.cost(fitted, spacing(fitted));
  if (samples > most_samples) {
    fit.warning = "a layer only " + to_text(layer.width()) + " wide was found near " +
                  coefficients[0].place(layer.place()) +
                  ", and others like it may have been missed, as a search would take over 10^7 samples. Give "
                  "breakpoints at the sides of every thin layer";
    if (options.geometric) return false;
    finest = fit.scan.whole.width() / most_samples;
  }
  fit.layer_spacing = std::min(fit.layer_spacing, finest);
  return search.reopen(fit.panels, spacing, refinement);
}

PHASEROOTS_API Fit fit_coefficients(const Coefficients& coefficients, const std::vector<double>& breakpoints,
                                    const FitOptions& options) {
  Fit fit;
  fit.scan = planned_scan(breakpoints, options);
  fit.panels.reserve(breakpoints.size() - 1);
  Refinement refinement(coefficients, options, fit);
  for (std::size_t i = 1; i < breakpoints.size(); ++i) refinement.add({breakpoints[i - 1], breakpoints[i]});
  while (true) {
    refinement.run();
    if (fit.unbounded_side != 0) {
      fit.panels.clear();
      return fit;
    }
    sort_panels(fit.panels);
    reject_poles(coefficients, fit);
    const ThinnestLayer layer(fit, breakpoints, coefficients, options);
    if (!search_for_layers(coefficients, layer, options, fit, refinement)) return fit;
  }
}

PHASEROOTS_API std::vector<FittedPanel> refit(const Coefficients& coefficients,
                                              const std::vector<FitPart>& parts, Fit& fit,
                                              const FitOptions& options) {
  Fit fresh;
  fresh.scan = std::move(fit.scan);
  fresh.panels.reserve(parts.size());
  Refinement refinement(coefficients, options, fresh);
  for (const FitPart& part : parts) refinement.add(part.panel, *part.source);
  refinement.run();
  sort_panels(fresh.panels);
  auto part = parts.begin();
  for (std::size_t i = 0; i < fresh.panels.size(); ++i) {
    FittedPanel& fitted = fresh.panels[i];
    while (part->panel.hi <= fitted.panel.lo) ++part;
    if (fitted.panel.lo == part->source->panel.lo) {
      fitted.jumps = part->source->jumps;
    } else if (fitted.panel.lo > part->panel.lo) {
      join(fresh.panels[i - 1], fitted, coefficients.size(), options.resolution.order);
    }
  }
  fit.scan = std::move(fresh.scan);
  if (fit.warning.empty()) fit.warning = std::move(fresh.warning);
  return std::move(fresh.panels);
}

}  // namespace phaseroots::detail::ode
