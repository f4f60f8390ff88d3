// Cuts fitted panels into cells, each of which one solver can handle.
//
// A part of a panel takes its series from the panel's, without a call of q or p. The errors of a series are
// relative to its largest value, so a part on which a coefficient is much smaller is sampled afresh.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <string>
#include <utility>
#include <vector>

#include "phaseroots/detail/ode/cell.hpp"
#include "phaseroots/detail/ode/end.hpp"
#include "phaseroots/detail/ode/fit.hpp"
#include "phaseroots/detail/ode/problem.hpp"

namespace phaseroots::detail::ode {

class Partition {
 public:
  /// If the coefficients are the models at an end, their variable is t less that end.
  Partition(const Problem& problem, const Coefficients& coefficients, const FitOptions& options,
            const End* modelled = nullptr)
      : problem_(&problem),
        coefficients_(&coefficients),
        options_(&options),
        model_(modelled != nullptr && modelled->model ? &*modelled->model : nullptr),
        origin_(modelled != nullptr ? modelled->place : 0),
        grid_(&ChebyshevGrid::of(problem.resolution.order)) {}

  /// The cells, ascending. They take the place of the fit's panels.
  std::vector<Cell> cells(Fit& fit) && {
    constexpr std::size_t usual_cells = 16;
    cells_.reserve(std::max(usual_cells, fit.panels.size()));
    std::vector<FittedPanel> sources = std::move(fit.panels);
    bool refitted = false;
    while (true) {
      for (const FittedPanel& source : sources) divide(source, fit.scan);
      if (faint_.empty()) break;
      sources = refit(*coefficients_, std::exchange(faint_, {}), fit, *options_);
      refitted = true;
    }
    if (refitted) {
      std::sort(cells_.begin(), cells_.end(),
                [](const Cell& a, const Cell& b) { return a.panel.lo < b.panel.lo; });
    }
    return windowed() ? with_windowed_phase() : std::move(cells_);
  }

 private:
  static constexpr std::size_t parts_per_poll = 1024;
  /// A part is sampled afresh if a coefficient is this much smaller on it than on its panel.
  static constexpr double greatest_shrinkage = 2.5;

  static constexpr const char* too_fast =
      "the solution varies faster than the spacing of doubles; move that place to t = 0";

  [[nodiscard]] bool windowed() const { return problem_->method == Method::windowed && model_ == nullptr; }

  void divide(const FittedPanel& source, const Scan& scan) {
    if (coarse(source.panel)) check_phase_error(source);
    pending_.assign(1, source.panel);
    Pair<LocalCoefficient> local;
    while (!pending_.empty()) {
      const Panel part = pending_.back();
      pending_.pop_back();
      if (++parts_ % parts_per_poll == 0) problem_->poll();
      bool known = true;
      for (std::size_t c = 0; c < coefficients_->size() && known; ++c)
        known = localize(source, c, part, local[c]);
      if (!known) {
        faint_.push_back({part, &source});
        continue;
      }
      const CellBuilder builder(part, origin_, local, problem_->resolution);
      const bool atomic = part.width() <= 2 * scan.grain(part.reach());
      if (windowed() ? try_windowed(builder, part, atomic)
                     : builder.try_slow(cells_) || builder.try_fast(cells_)) {
        if (part.lo == source.panel.lo) cells_.back().jumps = {source.jumps[0], source.jumps[1]};
        least_phase_ += 2 * std::sqrt(std::max(builder.least(), 0.0));
        if (least_phase_ > 4.0 * max_size) reject_root_count(origin_ + part.middle());
        continue;
      }
      if (atomic) fail(part, too_fast);
      split(part, windowed() ? std::vector<double>{} : builder.cuts());
    }
  }

  /// On a panel of few doubles, the rounding of the nodes is noise in q. It must not cost a root.
  void check_phase_error(const FittedPanel& source) const {
    constexpr double greatest_angle = 0.1;
    const PanelFit& q = source.fits[0];
    const bool oscillates = bound(q.series()) - std::abs(q.series()[0]) > -q.series()[0];
    if (oscillates && q.error() * source.panel.width() > greatest_angle * std::sqrt(q.size()))
      fail(source.panel, too_fast);
  }

  /// Sets a coefficient on a part of its panel, unless it needs samples of its own there.
  bool localize(const FittedPanel& source, std::size_t c, const Panel& part, LocalCoefficient& out) const {
    const PanelFit& fit = source.fits[c];
    const double unit = c == 0 ? part.half() : 1;
    const auto scaled = [&](auto value) { return value * part.half() * unit; };
    out.series = fit.series();
    double noise = fit.noise();
    if (out.series.size() > 1 && (part.lo != source.panel.lo || part.hi != source.panel.hi)) {
      const Series whole = grid_->series(values_on(part, *grid_, out.series, source.panel, 0));
      out.series = chopped(whole.head(out.series.size()), epsilon / 4 * fit.size());
      noise += epsilon * fit.size();
      if (greatest_shrinkage * bound(out.series) < fit.size() && scaled(noise) > epsilon) return false;
    }
    for (double& term : out.series) term = scaled(term);
    out.noise = scaled(noise);
    if (model_ != nullptr) {
      const PowerFit& model = model_->fits[c];
      out.bias = scaled(std::max(model.error(std::abs(part.lo)), model.error(std::abs(part.hi))));
    }
    return true;
  }

  bool try_windowed(const CellBuilder& builder, const Panel& part, bool atomic) {
    if (builder.least() <= 0) {
      reject("q", "one that is not between t = " + to_text(part.lo) + " and " + to_text(part.hi),
             "positive in normal form for method \"windowed\"");
    }
    const bool fits = builder.slow() || atomic || (builder.even() && builder.root_resolved());
    if (fits) builder.append_normal(cells_);
    return fits;
  }

  /// Cuts at ascending values of x, or in the middle if none of them falls inside the panel.
  void split(const Panel& panel, const std::vector<double>& cuts) {
    double hi = panel.hi;
    for (auto x = cuts.rbegin(); x != cuts.rend(); ++x) {
      const double lo = panel.lo + panel.half() * (*x + 1);
      if (panel.lo < lo && lo < hi) pending_.push_back({lo, std::exchange(hi, lo)});
    }
    if (hi == panel.hi) pending_.push_back({panel.middle(), std::exchange(hi, panel.middle())});
    pending_.push_back({panel.lo, hi});
    if (cells_.size() + faint_.size() > problem_->most_cells) {
      fail(panel, "more than " + std::to_string(problem_->most_cells) +
                      " panels are needed. Give breakpoints, one for each period or kink, which raises that "
                      "limit as far as memory allows; or shorten the interval, or raise tol");
    }
  }

  /// Replaces the cells, which hold the normal form, by the panels of one windowed phase function.
  [[nodiscard]] std::vector<Cell> with_windowed_phase() const {
    std::vector<CoefficientPanel> table;
    for (const Cell& cell : cells_) {
      const auto& normal = std::get<SlowCell>(cell.form);
      table.push_back({cell.panel, normal.stiffness, normal.stiffness_noise});
    }
    std::vector<Cell> result;
    auto cell = cells_.begin();
    for (const PhasePanel& part : WindowedSolver(table, problem_->resolution, problem_->poll).solve()) {
      while (cell->panel.hi < part.panel.hi) ++cell;
      result.push_back({part.panel, 0, part.frequency[0] * part.frequency[0],
                        part.panel.lo == cell->panel.lo ? cell->jumps : Pair<double>{},
                        restricted(part.panel, cell->damping, cell->panel, 1),
                        WaveCell{part.frequency, part.frequency_growth, part.error}});
    }
    return result;
  }

  [[noreturn]] void fail(const Panel& panel, const std::string& cause) const {
    throw ConvergenceError("cannot resolve the equation near t = " + to_text(origin_ + panel.middle()) +
                           ": " + cause);
  }

  const Problem* problem_;
  const Coefficients* coefficients_;
  const FitOptions* options_;
  const EndFit* model_;
  double origin_;
  const ChebyshevGrid* grid_;
  std::vector<Panel> pending_;  // descending
  std::vector<FitPart> faint_;  // the parts that need samples of their own
  std::vector<Cell> cells_;
  std::size_t parts_ = 0;
  double least_phase_ = 0;
};

}  // namespace phaseroots::detail::ode
