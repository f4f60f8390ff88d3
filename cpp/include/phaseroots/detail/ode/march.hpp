// Follows the solution from t0 to both ends, matching y and y' from each cell to the next.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>
#include <variant>
#include <vector>

#include "phaseroots/detail/ode/cell.hpp"
#include "phaseroots/detail/ode/problem.hpp"
#include "phaseroots/detail/solution/trajectory.hpp"

namespace phaseroots::detail::ode {

class March {
 public:
  explicit March(const Problem& problem)
      : problem_(&problem), grid_(&collocation_grid(problem.resolution.order)) {
    result_.t0 = problem.t0;
    result_.y0 = problem.y0;
    result_.dy0 = problem.dy0;
    result_.resolution = problem.resolution;
  }

  /// The cells are ascending, and t0 is an end of one.
  Trajectory through(std::vector<Cell> cells) && {
    const auto right = std::partition_point(
        cells.begin(), cells.end(), [&](const Cell& cell) { return cell.normal.panel.lo < problem_->t0; });
    result_.segments.reserve(cells.size());
    follow(std::make_reverse_iterator(right), cells.rend(), -1);
    std::reverse(result_.segments.begin(), result_.segments.end());
    std::reverse(result_.roots.begin(), result_.roots.end());
    if (problem_->y0 == 0) result_.roots.push_back({problem_->t0, problem_->dy0, 0});
    follow(right, cells.end(), 1);
    if (wave_roots_ + static_cast<double>(result_.roots.size()) > max_size)
      reject_root_count(problem_->whole.hi);
    if (result_.conditioning == Conditioning::lost) result_.error_estimate = problem_->whole.width();
    return std::move(result_);
  }

 private:
  static constexpr std::size_t cells_per_poll = 1024;
  /// A slow panel is halved at most this often when its solution needs more terms than Q did.
  static constexpr int most_halvings = 3;
  /// With this relative uncertainty, the sign of y is in doubt.
  static constexpr double lost_loss = 0.1;
  /// The answer is called ill-conditioned if the errors of the segments are magnified this much, or if a root
  /// is uncertain by this fraction of the interval and the tolerance does not explain it.
  static constexpr double sensitive_gain = 1e6;
  static constexpr double sensitive_error = 1e-9;

  template <class Iterator>
  void follow(Iterator cell, const Iterator& stop, int direction) {
    if (cell == stop) return;
    direction_ = direction;
    singular_ = std::holds_alternative<EndModel>(std::prev(stop)->form);
    state_ = {problem_->y0, problem_->dy0, {}, 0};
    rounding_ = 0;
    for (; cell != stop; ++cell) {
      if (result_.segments.size() % cells_per_poll == cells_per_poll - 1) problem_->equation.poll();
      const Cell spent = std::move(*cell);
      state_.normalize(spent.normal.panel.half());
      std::visit([&](const auto& form) { this->cross(spent, form); }, spent.form);
    }
    close_interval();
  }

  [[nodiscard]] Frame frame(const Panel& panel, const Series& damping = constant_series(0)) const {
    return {panel, direction_, damping, state_.log_scale};
  }

  void cross(const Cell& cell, const PhasePanel& phase) {
    WaveSegment wave(frame(phase.panel, cell.damping), phase.frequency, phase.frequency_growth);
    const Crossing crossing = wave.cross(state_, phase.error);
    wave_roots_ += wave.root_count();
    record(std::move(wave), crossing);
  }

  void cross(const Cell& cell, const BarrierForm& rates) {
    BarrierSegment barrier(frame(cell.normal.panel), direction_ > 0 ? rates.upper : rates.lower,
                           direction_ > 0 ? rates.lower : rates.upper);
    const Crossing crossing = barrier.cross(state_, rates.error);
    record(std::move(barrier), crossing);
  }

  void cross(const Cell& cell, const SlowForm& whole) {
    std::vector<std::pair<Panel, int>> pending{{cell.normal.panel, 0}};
    while (!pending.empty()) {
      const Panel part = pending.back().first;
      const int halvings = pending.back().second;
      pending.pop_back();
      const auto on_part = [&](const Series& series, int power) {
        return restricted(part, series, cell.normal.panel, power);
      };
      const SlowForm form{on_part(whole.stiffness, 2), on_part(whole.drag, 1),
                          std::ldexp(whole.stiffness_noise, -2 * halvings),
                          std::ldexp(whole.drag_noise, -halvings)};
      Frame local = frame(part, on_part(cell.damping, 1));
      const LocalSolution z = Collocation(*grid_, form.stiffness, form.drag, direction_)
                                  .solve(state_.value, local.entry_slope(state_));
      // Integrating twice shrinks the tail of z'' by much more than this factor.
      const double tolerance = 16 * (problem_->resolution.tolerance + epsilon);
      const double allowed = (tolerance * bound(form.stiffness) + form.stiffness_noise) * bound(z.value) +
                             (tolerance * bound(form.drag) + form.drag_noise) * bound(z.slope);
      if (z.error > allowed && halvings < most_halvings && part.divisible()) {
        pending.emplace_back(part.part(direction_), halvings + 1);
        pending.emplace_back(part.part(-direction_), halvings + 1);
        continue;
      }
      SlowSegment slow(std::move(local), on_part(cell.normal.coefficient, 2), form.drag, trimmed(z.value),
                       trimmed(z.slope));
      const Crossing crossing = slow.cross(state_, form, z.error, *grid_);
      record(std::move(slow), crossing);
    }
  }

  void cross(const Cell& cell, const EndModel& model) {
    const Panel& panel = cell.normal.panel;
    if (panel.end(direction_) == problem_->whole.end(direction_)) {
      EndSegment end(frame(panel), model, state_);
      const Crossing crossing = end.cross(state_);
      return record(std::move(end), crossing);
    }
    // The march starts at the singular end. Across the sliver, y is a straight line to rounding.
    const State exit = leave_singular_end(panel, direction_, model, state_);
    const Series slope = constant_series(state_.slope * panel.half());
    SlowSegment line(frame(panel), constant_series(0), constant_series(0),
                     integral(slope, state_.value + (direction_ - 1) * slope[0]), slope);
    Crossing crossing = line.cross(state_, SlowForm{}, 0, *grid_);
    crossing.exit = exit;
    record(std::move(line), crossing);
  }

  static Series trimmed(const Series& series) { return chopped(series, epsilon / 64 * bound(series)); }

  void record(Segment segment, const Crossing& crossing) {
    const Panel& panel = panel_of(segment);
    if (!std::isfinite(crossing.exit.value + crossing.exit.slope + crossing.exit.log_scale.hi) ||
        (crossing.exit.value == 0 && crossing.exit.slope == 0)) {
      throw ConvergenceError("the solution leaves the range of doubles near t = " + to_text(panel.middle()));
    }
    state_ = crossing.exit;
    rounding_ += crossing.rounding;
    if (crossing.loss > sensitive_gain * rounding_) downgrade(Conditioning::sensitive, panel.end(direction_));
    if (crossing.loss > lost_loss) downgrade(Conditioning::lost, panel.end(direction_));
    note_error(crossing.wave_error, panel.end(direction_));
    for (const Root& root : crossing.roots) {
      // A solution that vanishes at a singular end is left by rounding with a root that cannot be told from
      // it.
      const double distance = std::abs(problem_->whole.end(direction_) - root.t);
      if (singular_ && !(distance > root.error) && distance <= sensitive_error * problem_->whole.width())
        continue;
      result_.roots.push_back(root);
      note_error(root.error, root.t);
    }
    result_.segments.push_back(std::move(segment));
  }

  /// Counts a root that only rounding keeps out of the closed interval, as that of sin(πt) at t = 1. The
  /// margin narrows when roots are many, so that it stays far below their spacing.
  void close_interval() {
    constexpr double many_roots = 1e6;
    const double end = problem_->whole.end(direction_);
    const double margin = 2 * epsilon * std::abs(end - problem_->t0) / (1 + wave_roots_ / many_roots);
    const double ahead = -direction_ * state_.value / state_.slope;
    if (singular_ || std::holds_alternative<BarrierSegment>(result_.segments.back())) return;
    if (!(ahead > 0 && ahead <= margin)) return;
    result_.roots.push_back({end, plain_times_exp(state_.slope, state_.log_scale), 0});
    note_error(state_.wronskian_error / state_.slope / state_.slope + margin, end);
  }

  void note_error(double error, double place) {
    const Panel& whole = problem_->whole;
    if (!(error <= result_.error_estimate))
      result_.error_estimate = error < whole.width() ? error : whole.width();
    const double expected = std::max(sensitive_error, 1e4 * problem_->resolution.tolerance);
    if (!(error <= expected * std::max(whole.width(), whole.reach())))
      downgrade(Conditioning::sensitive, place);
  }

  void downgrade(Conditioning conditioning, double place) {
    if (conditioning <= result_.conditioning) return;
    result_.conditioning = conditioning;
    result_.worst_place = place;
  }

  const Problem* problem_;
  const ChebyshevGrid* grid_;
  Trajectory result_;
  State state_{};
  int direction_ = 1;
  bool singular_ = false;  // whether the march ends at a singular end
  double rounding_ = 0;    // the sum of the segments' own errors since t0
  double wave_roots_ = 0;
};

}  // namespace phaseroots::detail::ode
