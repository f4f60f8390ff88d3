// Divides the interval into cells, each of which one solver can handle.
//
// All unfinished panels are sampled together, so the number of calls of q grows only with the depth of the
// splitting. A panel is split until q and p are resolved, or are no better than their own noise, and then
// until it is either fast or slow.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <string>
#include <utility>
#include <vector>

#include "phaseroots/detail/ode/cell.hpp"
#include "phaseroots/detail/ode/problem.hpp"
#include "phaseroots/detail/ode/sampling.hpp"
#include "phaseroots/detail/ode/singular_end.hpp"

namespace phaseroots::detail::ode {

class Partition {
 public:
  explicit Partition(const Problem& problem)
      : problem_(&problem),
        whole_(problem.whole),
        grid_(&ChebyshevGrid::of(problem.resolution.order)),
        coefficients_{Sampler("q", 2, problem.equation.q, whole_),
                      Sampler("p", 1, problem.equation.p, whole_)},
        finest_(finest_near_zero * whole_.width()) {
    for (const double t : {whole_.lo, problem.t0, whole_.hi}) {
      if (t != 0) finest_ = std::max(std::min(finest_, ulp(t)), finest_of_all);
    }
    for (std::size_t i = 1; i < problem.breakpoints.size(); ++i) {
      next_.push_back({{problem.breakpoints[i - 1], problem.breakpoints[i]}});
    }
  }

  /// The cells, ascending. With the windowed method they only hold the coefficients.
  std::vector<Cell> cells() && {
    while (!next_.empty()) {
      level_ = std::exchange(next_, {});
      for (std::size_t first = 0; first < level_.size(); first += panels_per_call) {
        sample(first, std::min(first + panels_per_call, level_.size()));
      }
      reject_poles();
      unresolved_ = 0;
      for (std::size_t i = 0; i < level_.size(); ++i) {
        if (i % panels_per_call == panels_per_call - 1) problem_->equation.poll();
        if (!level_[i].done) settle(i);
      }
    }
    std::sort(cells_.begin(), cells_.end(),
              [](const Cell& a, const Cell& b) { return a.normal.panel.lo < b.normal.panel.lo; });
    return std::move(cells_);
  }

 private:
  /// What a panel's ancestors showed of one coefficient.
  struct History {
    double error = 0;  // of the parent's fit
    double noise = 0;  // an error that was found to be noise
    int stalls = 0;    // generations for which splitting has not helped
  };

  struct Candidate {
    Panel panel;
    int depth = 0;
    Pair<History> history{};
    Pair<PanelFit> fits{};
    bool done = false;
  };

  static constexpr std::size_t panels_per_call = 4096;
  /// More unresolved panels than this in one generation mean noise. They take two million samples.
  static constexpr std::size_t most_unresolved = std::size_t{1} << 15;
  /// Near t = 0 doubles are dense, so splitting stops at this fraction of the interval, or at this width.
  static constexpr double finest_near_zero = 0x1p-112;
  static constexpr double finest_of_all = 1e-200;
  /// The width of the sliver at a singular end, in grains: where samples still have three digits of their
  /// distance from the end, and where they have one, if the model is not yet good at the first.
  static constexpr double sliver_grains = 0x1p12;
  static constexpr double least_sliver_grains = 0x1p5;
  static constexpr double good_model = 1e-3;
  static constexpr double poor_model = 0.05;
  /// Panels narrower than this many grains are checked for a pole, against samples this many grains away.
  static constexpr double pole_grains = 0x1p8;
  static constexpr double pole_distance = 0x1p26;
  /// From this depth on, a lone unresolved panel is closing in on one point, and is cut into more parts.
  static constexpr int closing_depth = 6;
  /// The nodes come within 2^-10 of an end, so this many halvings towards it stay where q was seen finite.
  static constexpr int end_halvings = 8;
  /// The largest relative noise that is accepted where rounding does not explain it.
  static constexpr double greatest_noise = 1e-9;
  /// Where a coefficient is small because its terms cancel, noise is judged against its typical size instead,
  /// provided that it stays below this fraction of the local size, or of h^-2 for q and h^-1 for p.
  static constexpr double greatest_local_noise = 1e-5;
  /// A panel need not be resolved if it is under this fraction of the interval, and its error turns the
  /// solution by less than this angle. That ends the splitting at a kink, and at a jump near t = 0.
  static constexpr double negligible_width = 0x1p-20;
  static constexpr double negligible_effect = epsilon / 64;
  /// Nor need a panel of any width, if its error is this small in units of the interval, as where q
  /// underflows.
  static constexpr double underflow_effect = 1e-100;

  /// The least distance that is told apart near t.
  [[nodiscard]] double grain(double t) const { return std::max(ulp(t), finest_); }

  [[nodiscard]] int end_side(const Panel& panel) const {
    if ((panel.lo == whole_.lo) == (panel.hi == whole_.hi)) return 0;
    return panel.lo == whole_.lo ? -1 : 1;
  }

  void sample(std::size_t first, std::size_t stop) {
    problem_->equation.poll();
    std::vector<double> points;
    const std::size_t count = sample_count(*grid_);
    points.reserve((stop - first) * count);
    for (std::size_t i = first; i < stop; ++i) append_sample_points(level_[i].panel, *grid_, points);
    const Pair<std::vector<double>> values{coefficients_[0](points), coefficients_[1](points)};
    for (std::size_t i = first; i < stop; ++i) {
      const std::size_t offset = (i - first) * count;
      fit_panel(i, {&points[offset], {&values[0][offset], &values[1][offset]}});
    }
  }

  void fit_panel(std::size_t i, const PanelSamples& samples) {
    Candidate& candidate = level_[i];
    const Panel& panel = candidate.panel;
    bool finite = true;
    bool smooth = true;
    for (std::size_t c = 0; c < 2 && coefficients_[c].given(); ++c) {
      PanelFit& fit = candidate.fits[c];
      if (!coefficients_[c].finite_on(panel, grid_->order(), samples.points, samples.values[c])) {
        fit.check(greatest_sample);
        finite = smooth = false;
        continue;
      }
      fit = PanelFit(panel, *grid_, samples.points, samples.values[c]);
      if (resolved(candidate, c)) coefficients_[c].compare_with_scan(panel, fit, grid_->order());
      smooth = smooth && resolved(candidate, c);
    }
    if (!smooth && end_side(panel) != 0) candidate.done = try_sliver(panel, samples);
    if (!candidate.done && !finite) candidate.depth = 0;  // so that it is only halved
  }

  bool try_sliver(const Panel& panel, const PanelSamples& samples) {
    const int side = end_side(panel);
    const double grains = panel.width() / grain(panel.end(side));
    const bool last = grains <= least_sliver_grains;
    if (grains > sliver_grains && !overwhelmed(panel, side, grid_->order(), samples)) return false;
    if (const auto model = end_model(panel, side, grid_->order(), samples, last ? poor_model : good_model)) {
      cells_.emplace_back(panel, constant_series(0), *model);
      return true;
    }
    if (!last) return false;
    throw ConvergenceError("the solution varies near the singular end t = " + to_text(panel.end(side)) +
                           " faster than doubles can resolve; a change of variable may stretch that part");
  }

  void reject_poles() const {
    for (std::size_t c = 0; c < 2 && coefficients_[c].given(); ++c) {
      std::vector<Panel> panels;
      std::vector<double> sizes;
      std::vector<double> distances;
      for (const Candidate& candidate : level_) {
        const double unit = grain(candidate.panel.reach());
        if (end_side(candidate.panel) != 0 || candidate.panel.width() > pole_grains * unit) continue;
        panels.push_back(candidate.panel);
        sizes.push_back(candidate.fits[c].size());
        distances.push_back(pole_distance * unit);
      }
      coefficients_[c].reject_poles(panels, sizes, distances);
    }
  }

  /// Whether a fit meets the tolerance, or is down to noise that is known, or is too narrow to matter.
  [[nodiscard]] bool resolved(const Candidate& candidate, std::size_t c) const {
    const PanelFit& fit = candidate.fits[c];
    const Panel& panel = candidate.panel;
    if (fit.error() <= std::max(problem_->resolution.tolerance, epsilon) * fit.size()) return true;
    if (fit.error() <= underflow_effect * std::pow(whole_.width(), -coefficients_[c].power())) return true;
    const bool coarse = panel.width() <= sliver_grains * ulp(panel.reach());
    if ((fit.flat() || coarse) && fit.error() <= 2 * std::max(fit.jitter(), candidate.history[c].noise)) {
      return !coarse || end_side(panel) == 0 || fit.error() <= good_model * fit.size();
    }
    // An error in q changes y'/y by its integral, and y'/y is of the order of the frequency.
    const double frequency = std::sqrt(std::min(coefficients_[0].typical(), candidate.fits[0].size()));
    const double scale = coefficients_[c].power() == 2 ? std::max(frequency, 1 / whole_.width()) : 1;
    return fit.error() * panel.width() <= negligible_effect * scale &&
           panel.width() <= negligible_width * whole_.width();
  }

  [[nodiscard]] bool like_a_neighbour(std::size_t i, std::size_t c) const {
    constexpr double like_ratio = 16;
    const auto like = [&](std::size_t left) {
      const auto [least, most] =
          std::minmax({level_[left].fits[c].error(), level_[left + 1].fits[c].error()});
      return level_[left].panel.hi == level_[left + 1].panel.lo && most <= like_ratio * least;
    };
    return (i > 0 && like(i - 1)) || (i + 1 < level_.size() && like(i));
  }

  /// Noise leaves the same error on both halves of a panel, generation after generation. A fast oscillation
  /// does so too until it is resolved, so an error is given one generation for each digit that it costs.
  bool found_noise(std::size_t i, std::size_t c) {
    const PanelFit& fit = level_[i].fits[c];
    History& history = level_[i].history[c];
    const bool stalled = fit.flat() && fit.error() >= history.error / 4 && like_a_neighbour(i, c);
    history.stalls = stalled ? history.stalls + 1 : std::max(history.stalls - 1, 0);
    const double unit = std::pow(level_[i].panel.half(), -coefficients_[c].power());
    const bool minor = fit.error() <= greatest_local_noise * std::max(fit.size(), unit);
    const double relative = fit.error() / std::max(fit.size(), minor ? coefficients_[c].typical() : 0);
    if (!stalled || relative > greatest_noise || history.stalls <= std::log10(relative / epsilon))
      return false;
    history.noise = fit.error();
    return true;
  }

  void settle(std::size_t i) {
    Candidate& candidate = level_[i];
    const bool atomic = candidate.panel.width() <= 2 * grain(candidate.panel.reach());
    for (std::size_t c = 0; c < 2; ++c) {
      if (atomic) candidate.fits[c].flatten();
      if (atomic || resolved(candidate, c) || found_noise(i, c)) continue;
      if (++unresolved_ > most_unresolved)
        fail(candidate.panel,
             coefficients_[c].name() + " is noisy, or oscillates too often for this order and tol");
      if (candidate.depth >= closing_depth && end_side(candidate.panel) != 0)
        return split_towards_end(candidate);
      if (candidate.depth >= closing_depth && !like_a_neighbour(i, c))
        return split(candidate, {-0.5, 0.0, 0.5});
      return split(candidate, {0.0});
    }

    CellBuilder builder(candidate.panel, candidate.fits, problem_->resolution);

    if (problem_->method == Method::windowed) {
      if (builder.least() <= 0) {
        reject("q",
               "one that is not between t = " + to_text(candidate.panel.lo) + " and " +
                   to_text(candidate.panel.hi),
               "positive in normal form for method \"windowed\"");
      }
      if (builder.slow() || atomic || (builder.even() && builder.root_resolved())) return accept(builder);
      return split(candidate, {0.0});
    }
    if (builder.try_slow() || builder.try_fast()) return accept(builder);
    if (atomic) fail(candidate.panel, "the solution varies faster than the spacing of doubles");
    split(candidate, builder.cuts());
  }

  void accept(CellBuilder& builder) {
    cells_.push_back(builder.take());
    least_phase_ += 2 * std::sqrt(std::max(builder.least(), 0.0));
    if (least_phase_ > 4.0 * max_size) reject_root_count(cells_.back().normal.panel.middle());
  }

  void add_child(const Candidate& parent, double lo, double hi) {
    if (!(lo < hi)) return;
    Candidate child{{lo, hi}, parent.depth + 1, parent.history};
    for (std::size_t c = 0; c < 2; ++c) child.history[c].error = parent.fits[c].error();
    next_.push_back(std::move(child));
    if ((cells_.size() + next_.size()) * collocation_grid(grid_->order()).order() > most_points) {
      fail(parent.panel, "too many panels are needed; shorten the interval, or raise order or tol");
    }
  }

  /// Cuts at ascending values of x, or in the middle if rounding leaves none of them inside the panel.
  void split(const Candidate& parent, const std::vector<double>& cuts) {
    const Panel& panel = parent.panel;
    double lo = panel.lo;
    for (const double x : cuts) {
      const double hi = panel.lo + panel.half() * (x + 1);
      if (lo < hi && hi < panel.hi) add_child(parent, std::exchange(lo, hi), hi);
    }
    if (lo == panel.lo) add_child(parent, std::exchange(lo, panel.middle()), panel.middle());
    add_child(parent, lo, panel.hi);
  }

  void split_towards_end(const Candidate& parent) {
    const int side = end_side(parent.panel);
    std::vector<Panel> parts{parent.panel};
    do {
      const Panel inner = parts.back();
      parts.back() = inner.part(-side);
      parts.push_back(inner.part(side));
    } while (parts.size() <= end_halvings && parts.back().width() > sliver_grains * grain(whole_.end(side)));
    if (side < 0) std::reverse(parts.begin(), parts.end());
    for (const Panel& part : parts) add_child(parent, part.lo, part.hi);
  }

  [[noreturn]] static void fail(const Panel& panel, const std::string& cause) {
    throw ConvergenceError("cannot resolve the equation near t = " + to_text(panel.middle()) + ": " + cause);
  }

  const Problem* problem_;
  Panel whole_;
  const ChebyshevGrid* grid_;
  Pair<Sampler> coefficients_;
  double finest_;
  std::vector<Candidate> level_;
  std::vector<Candidate> next_;
  std::vector<Cell> cells_;
  std::size_t unresolved_ = 0;
  double least_phase_ = 0;
};

}  // namespace phaseroots::detail::ode
