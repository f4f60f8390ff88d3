// Splits panels until every coefficient is resolved on each, or is no better than its own noise.
//
// Each round samples all unfinished panels and all brackets of zooms. A panel whose series converges is
// halved. One whose samples show a lone rough place waits while a zoom locates it, and is cut there.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <limits>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "phaseroots/detail/ode/acceptance.hpp"
#include "phaseroots/detail/ode/zoom.hpp"

namespace phaseroots::detail::ode {

class Refinement {
 public:
  /// Accepted panels are appended to those of `fit`, in no order. Its scan has points, and values unless
  /// they are to be taken in the first round. Only such a first fit watches its ends.
  Refinement(const Coefficients& coefficients, const FitOptions& options, Fit& fit)
      : coefficients_(&coefficients),
        options_(&options),
        fit_(&fit),
        grid_(&ChebyshevGrid::of(options.resolution.order)),
        acceptance_(coefficients, fit.scan, options),
        watched_(fit.scan.values[0].empty() ? options.watched : std::array<bool, 2>{}) {}

  /// A piece between breakpoints.
  void add(const Panel& piece) { next_.push_back({piece, piece.width()}); }

  /// A part of a panel that was accepted before.
  void add(const Panel& part, const FittedPanel& source) {
    Candidate& candidate = next_.emplace_back(Candidate{part, source.span});
    for (std::size_t c = 0; c < count(); ++c) {
      candidate.history[c].first_size = source.fits[c].size();
      if (source.noisy) candidate.history[c].noise = source.fits[c].error();
    }
  }

  void run() {
    most_pending_ = std::max(most_pending_, least_pending_limit + pending_per_piece * next_.size());
    most_panels_ = std::max(most_panels_, fit_->panels.size() + panels_per_pending * most_pending_);
    while ((!next_.empty() || !searches_.empty()) && fit_->unbounded_side == 0) {
      const std::vector<Candidate> level = std::exchange(next_, {});
      std::vector<Search> searches = std::exchange(searches_, {});
      crowded_ = crowded_ || 2 * level.size() > most_pending_;
      const std::size_t calls = (level.size() + searches.size() - 1) / panels_per_call + 1;
      for (std::size_t i = 0; i < calls && fit_->unbounded_side == 0; ++i) {
        const auto share = [&](auto& all) {
          return std::pair(all.data() + all.size() * i / calls, all.data() + all.size() * (i + 1) / calls);
        };
        sample(share(level), share(searches), searches.size() <= few_zooms ? many_parts : few_parts);
      }
    }
  }

 private:
  /// A sample that an ancestor could not fit. A thin layer may lie between all the nodes of its children.
  struct Witness {
    double t;
    double value;
    std::size_t coefficient;
  };

  struct Candidate {
    Panel panel;
    double span;
    PerCoefficient<History> history{};
    std::vector<Witness> witnesses{};
    double zoom_below = std::numeric_limits<double>::infinity();  // the width from which it may zoom again
  };

  struct Search {
    Candidate candidate;
    std::size_t coefficient;
    Zoom zoom;
  };

  /// Their samples stay in the cache.
  static constexpr std::size_t panels_per_call = 1024;
  /// A call of a coefficient costs as much as some hundred samples, so a few zooms take longer steps.
  static constexpr std::size_t few_zooms = 16;
  static constexpr int many_parts = 48;
  static constexpr int few_parts = 16;
  /// More unfinished panels than this, and some for each breakpoint, mean noise or endless detail. They take
  /// a fraction of a second to reach.
  static constexpr std::size_t least_pending_limit = std::size_t{1} << 17;
  static constexpr std::size_t pending_per_piece = 8;
  static constexpr std::size_t panels_per_pending = 3;
  /// A panel that is roughest at its end is halved this often towards it. The nodes come within 2^-10.
  static constexpr int end_halvings = 8;
  /// A smooth feature that is this much narrower than its panel gets a cut, and not a graded approach.
  static constexpr double narrow_feature = 0x1p-16;
  /// Between the nearest node and the probe, s^-0.05 and every stronger pole grow by more than this.
  static constexpr double unbounded_ratio = 4;
  /// A sample that is missed by this many times the error at the nodes lies in a feature of its own.
  static constexpr double outlier_ratio = 16;
  /// Halving lowers the error by more than this, unless that comes from noise, a jump or a kink.
  static constexpr double stall_ratio = 4;
  /// Relative errors below this cost too little to be worth a test for noise.
  static constexpr double untested_noise = 32 * epsilon;
  /// That test narrows its bracket to these fractions of the panel and of the interval, which is finer than
  /// any table that could be resolved, and asks whether the roughness falls by this factor.
  static constexpr double test_of_panel = 0x1p-12;
  static constexpr double test_of_whole = 0x1p-26;
  static constexpr double test_fall = 64;

  [[nodiscard]] std::size_t count() const { return coefficients_->size(); }
  [[nodiscard]] double grain(const Panel& panel) const { return fit_->scan.grain(panel.reach()); }

  void sample(std::pair<const Candidate*, const Candidate*> level, std::pair<Search*, Search*> searches,
              int parts) {
    options_->poll();
    Scan& scan = fit_->scan;
    const std::size_t scanned = scan.values[0].empty() ? scan.points.size() : 0;
    points_.reserve(scanned + (level.second - level.first) * sample_count(*grid_) +
                    (searches.second - searches.first) * (parts + 1));
    points_.assign(scan.points.data(), scan.points.data() + scanned);
    for (auto* it = level.first; it != level.second; ++it) append_sample_points(it->panel, *grid_, points_);
    for (auto* it = searches.first; it != searches.second; ++it) it->zoom.append_points(parts, points_);
    if (points_.empty()) return;
    for (std::size_t c = 0; c < count(); ++c) {
      values_[c].resize(points_.size());
      (*coefficients_)[c].function(points_, values_[c].data());
      if (scanned > 0) scan.values[c].assign(values_[c].data(), values_[c].data() + scanned);
    }
    std::size_t offset = scanned;
    for (auto* it = level.first; it != level.second; ++it, offset += sample_count(*grid_)) {
      if (unbounded(it->panel, offset)) return;
      judge(*it, offset);
    }
    for (auto* it = searches.first; it != searches.second; ++it, offset += parts + 1) {
      it->zoom.advance(parts, &points_[offset], &values_[it->coefficient][offset], grain(it->zoom.bracket()));
      conclude(std::move(*it));
    }
  }

  /// Whether a coefficient seems to grow without bound at a watched end of this panel.
  bool unbounded(const Panel& panel, std::size_t offset) {
    const int order = grid_->order();
    for (const int side : {-1, 1}) {
      const int which = (side + 1) / 2;
      if (!watched_[which] || panel.end(side) != fit_->scan.whole.end(side)) continue;
      for (std::size_t c = 0; c < count(); ++c) {
        const double* const values = &values_[c][offset];
        const double nearest = values[which * (order - 1)];
        const double inner = std::max(std::abs(nearest), std::abs(values[order / 2]));
        if (!usable(nearest) || coarse(panel) ||
            !(std::abs(values[order + which]) <= unbounded_ratio * inner))
          fit_->unbounded_side = side;
      }
    }
    return fit_->unbounded_side != 0;
  }

  void judge(const Candidate& parent, std::size_t offset) {
    const Panel& panel = parent.panel;
    const bool atomic = panel.width() <= 2 * grain(panel);
    FittedPanel fitted{panel};
    fitted.span = parent.span;
    PerCoefficient<History> history = parent.history;
    std::optional<std::size_t> failed;
    std::optional<double> outlier;
    for (std::size_t c = 0; c < count(); ++c) {
      const Coefficient& coefficient = (*coefficients_)[c];
      const double* const values = &values_[c][offset];
      for (int j = 0; j < grid_->order(); ++j) {
        if (usable(values[j]) && !(coefficient.positive && values[j] <= 0)) continue;
        if (std::isinf(values[j]) && coarse(panel)) coefficient.reject_pole(points_[offset + j]);
        coefficient.reject_sample(points_[offset + j], values[j]);
      }
      PanelFit& fit = fitted.fits[c];
      fit = PanelFit(panel, *grid_, &points_[offset], values);
      if (history[c].first_size == 0) history[c].first_size = fit.size();
      if (atomic) fit.flatten();
      if (atomic || failed) continue;
      if (acceptance_.resolved(fitted, c, history[c])) outlier = cross_check(parent, c, fit);
      if (!acceptance_.resolved(fitted, c, history[c])) failed = c;
      fitted.noisy = fitted.noisy || history[c].noise > 0;
    }
    if (!failed) return accept(std::move(fitted));

    Candidate candidate = parent;
    const std::size_t c = *failed;
    const bool stalled = fitted.fits[c].flat() && stall_ratio * fitted.fits[c].error() >= history[c].error;
    history[c].stalls = stalled ? history[c].stalls + 1 : std::max(history[c].stalls - 1, 0);
    for (std::size_t k = 0; k < count(); ++k) history[k].error = fitted.fits[k].error();
    candidate.history = history;
    if (outlier) return cut(candidate, *outlier);
    if (!fitted.fits[c].flat()) return cut(candidate, panel.middle());
    examine(std::move(candidate), fitted, c, offset);
  }

  /// Holds a fit against the scan and the witnesses. Returns the place of a sample that it misses by far.
  std::optional<double> cross_check(const Candidate& candidate, std::size_t c, PanelFit& fit) const {
    const Scan& scan = fit_->scan;
    const Panel& panel = candidate.panel;
    double worst = 0;
    double place = 0;
    const auto note = [&](double t, double value, double miss) {
      if (!usable(value)) (*coefficients_)[c].reject_sample(t, value);
      if (miss > worst) place = t;
      worst = std::max(worst, miss);
    };
    const auto first = std::upper_bound(scan.points.begin(), scan.points.end(), panel.lo);
    const auto count = std::lower_bound(first, scan.points.end(), panel.hi) - first;
    if (count > 0) {
      const double* const values = scan.values[c].data() + (first - scan.points.begin());
      const Values miss = misses(fit.series(), panel, &*first, values, count);
      if (!(miss <= PanelFit::miss_per_coefficient * fit.error()).all()) {
        for (Eigen::Index i = 0; i < count; ++i) note(first[i], values[i], miss[i]);
      }
    }
    for (const Witness& witness : candidate.witnesses) {
      if (witness.coefficient != c) continue;
      note(witness.t, witness.value,
           std::abs(evaluate(fit.series(), panel.local(witness.t).hi) - witness.value));
    }
    const double before = std::max(fit.error(), fit.jitter());
    fit.check(worst);
    return fit.error() > outlier_ratio * before ? std::optional(place) : std::nullopt;
  }

  /// Decides what to do with a panel whose series does not converge.
  void examine(Candidate candidate, const FittedPanel& fitted, std::size_t c, std::size_t offset) {
    const Panel panel = candidate.panel;
    const PanelFit& fit = fitted.fits[c];
    History& history = candidate.history[c];
    const int order = grid_->order();
    Stencil stencil;
    for (int i = 0; i < order + 2; ++i) {
      const std::size_t j = offset + (i == 0 ? order : i <= order ? i - 1 : i);
      if (usable(values_[c][j])) stencil.add(points_[j], values_[c][j]);
    }
    const Panel inside{stencil.points[0], stencil.points[stencil.size - 1]};
    const Roughness roughness(stencil);
    const bool sparse = stencil.size < PanelFit::least_plateau_order;

    // Noise leaves the same error generation after generation. A fast oscillation does so too until it is
    // resolved, so an error is given one generation for each digit that it costs.
    const double relative = acceptance_.relative_error(fitted, c, history);
    if (relative <= Acceptance::greatest_noise && (roughness.dense || sparse || crowded_)) {
      const bool detail = history.detail > 0 && test_fall * fit.error() > history.detail;
      const bool lasting = !detail && history.stalls > std::max(std::log10(relative / epsilon), 1.0);
      if (crowded_ && detail && fit_->warning.empty()) warn_of_detail(panel, c);
      if (crowded_ || (lasting && relative <= untested_noise)) return call_noise(std::move(candidate), c);
      if (lasting) {
        const double width =
            std::min(test_of_panel * panel.width(), test_of_whole * acceptance_.length(fitted));
        return start(std::move(candidate), c, Zoom::noise_test(inside, fit.error() / test_fall, width));
      }
    }

    for (int j = roughness.first; j <= roughness.last && !roughness.dense; ++j)
      candidate.witnesses.push_back({stencil.points[j], stencil.values[j], c});
    const double floor = std::max(fit.jitter(), history.noise);
    if (panel.width() > candidate.zoom_below || coarse(panel)) return cut(candidate, panel.middle());
    if (sparse && history.stalls > 1) return start(std::move(candidate), c, Zoom::search(inside, floor));
    if (sparse || !roughness.alone) return cut(candidate, panel.middle());
    const Panel bracket{stencil.points[roughness.first], stencil.points[roughness.last]};
    if (roughness.at_edge && roughness.order > 1) {
      const double end = panel.end(roughness.first == 0 ? -1 : 1);
      return grade(candidate, end, std::ldexp(panel.width(), -end_halvings));
    }
    start(std::move(candidate), c, Zoom::search(bracket, floor));
  }

  void warn_of_detail(const Panel& panel, std::size_t c) {
    const Coefficient& coefficient = (*coefficients_)[c];
    fit_->warning = std::string(coefficient.name) + " has more small kinks or ripples near " +
                    coefficient.place(panel.middle()) +
                    " than can be searched for, which costs digits. If it is a table, give its points as "
                    "breakpoints";
  }

  void call_noise(Candidate candidate, std::size_t c) {
    History& history = candidate.history[c];
    // A fit that is still refused has more wrong with it than noise.
    if (history.noise >= history.error) return cut(candidate, candidate.panel.middle());
    history.noise = history.error;
    next_.push_back(std::move(candidate));
  }

  void start(Candidate candidate, std::size_t c, const Zoom& zoom) {
    searches_.push_back({std::move(candidate), c, zoom});
  }

  void conclude(Search search) {
    Candidate& candidate = search.candidate;
    const Panel& panel = candidate.panel;
    const Panel& bracket = search.zoom.bracket();
    const Zoom::Outcome outcome = search.zoom.outcome();
    if (outcome == Zoom::Outcome::pending) return searches_.push_back(std::move(search));
    if (outcome == Zoom::Outcome::noise) return call_noise(std::move(candidate), search.coefficient);
    if (outcome == Zoom::Outcome::continuous) {
      candidate.history[search.coefficient].detail = candidate.history[search.coefficient].error;
      return cut(candidate, panel.middle());
    }
    const bool at_end =
        bracket.divisible() && (bracket.lo <= panel.probe(-1) || bracket.hi >= panel.probe(1));
    const bool wide = outcome == Zoom::Outcome::smooth && bracket.width() > narrow_feature * panel.width();
    if (!at_end && !wide) return cut(candidate, search.zoom.place());
    if (outcome == Zoom::Outcome::smooth) candidate.zoom_below = bracket.width() / 2;
    grade(candidate, bracket.middle(), 2 * bracket.width());
  }

  void accept(FittedPanel fitted) {
    for (std::size_t c = 0; c < count(); ++c) fitted.fits[c].smooth();
    fit_->panels.push_back(std::move(fitted));
  }

  void add_child(const Candidate& parent, const Panel& panel) {
    Candidate& child =
        next_.emplace_back(Candidate{panel, parent.span, parent.history, {}, parent.zoom_below});
    for (const Witness& witness : parent.witnesses) {
      if (panel.lo < witness.t && witness.t < panel.hi) child.witnesses.push_back(witness);
    }
    if (next_.size() + searches_.size() <= most_pending_ && fit_->panels.size() <= most_panels_) return;
    const auto errors = [&](std::size_t c) { return parent.history[c].stalls; };
    std::size_t worst = 0;
    for (std::size_t c = 1; c < count(); ++c) worst = errors(c) > errors(worst) ? c : worst;
    const Coefficient& coefficient = (*coefficients_)[worst];
    throw ConvergenceError("cannot resolve the equation near " + coefficient.place(panel.middle()) + ": " +
                           coefficient.name +
                           " is noisy, or oscillates too often, or has too many kinks or jumps. Give "
                           "breakpoints at its kinks and jumps, or one for each period; if it is noisy, "
                           "compute it in double precision and without cancellation, or raise tol");
  }

  /// Cuts at t, or in the middle if that is not inside the panel.
  void cut(const Candidate& parent, double t) {
    const Panel& panel = parent.panel;
    if (!(panel.lo < t && t < panel.hi)) t = panel.middle();
    add_child(parent, {panel.lo, t});
    add_child(parent, {t, panel.hi});
  }

  /// Halves the part that holds t, once and then until it is no wider than `width`.
  void grade(const Candidate& parent, double t, double width) {
    Panel part = parent.panel;
    do {
      const int side = t > part.middle() ? 1 : -1;
      add_child(parent, part.part(-side));
      part = part.part(side);
    } while (part.width() > std::max(width, 2 * grain(part)));
    add_child(parent, part);
  }

  const Coefficients* coefficients_;
  const FitOptions* options_;
  Fit* fit_;
  const ChebyshevGrid* grid_;
  Acceptance acceptance_;
  std::array<bool, 2> watched_;
  std::vector<Candidate> next_;
  std::vector<Search> searches_;
  std::vector<double> points_;
  PerCoefficient<std::vector<double>> values_;
  std::size_t most_pending_ = 0;
  std::size_t most_panels_ = 0;
  bool crowded_ = false;  // whether so many panels are unfinished that slight errors must pass for noise
};

}  // namespace phaseroots::detail::ode
