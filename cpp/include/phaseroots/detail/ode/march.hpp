// Follows one real solution in one direction, matching y and y' from each cell to the next.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>
#include <variant>
#include <vector>

#include "phaseroots/detail/ode/cell.hpp"
#include "phaseroots/detail/ode/problem.hpp"
#include "phaseroots/detail/ode/verdict.hpp"
#include "phaseroots/detail/solution/trajectory.hpp"

namespace phaseroots::detail::ode {

/// What a march leaves, in the order in which it was passed.
struct Leg {
  int direction = 1;
  std::vector<Segment> segments;
  std::vector<Root> roots;
  std::vector<CellErrors> errors;  // one for each cell
  double wave_roots = 0;
};

class March {
 public:
  /// A floating march has no scale until `anchor` gives it one. It keeps the growth across each segment
  /// apart, since after a growth of e^(10^20) not even a double-double could hold the logarithm to a
  /// rounding.
  March(const Problem& problem, int direction, const State& start, bool floating = false)
      : problem_(&problem),
        grid_(&collocation_grid(problem.resolution.order)),
        state_(start),
        floating_(floating) {
    leg_.direction = direction;
  }

  [[nodiscard]] const State& state() const { return state_; }
  [[nodiscard]] int direction() const { return leg_.direction; }
  [[nodiscard]] Leg take() { return std::move(leg_); }

  /// Crosses the ascending cells from one boundary to another.
  void cross(const std::vector<Cell>& cells, std::size_t from, std::size_t to) {
    // A segment at an end, and the root at it, may follow.
    constexpr std::size_t spare = 2;
    const std::size_t count = from < to ? to - from : from - to;
    if (count > 0) leg_.segments.reserve(leg_.segments.size() + count + spare);
    if (count > 0) leg_.errors.reserve(leg_.errors.size() + count + spare);
    for (std::size_t i = 0; i < count; ++i) {
      if (i % cells_per_poll == cells_per_poll - 1) problem_->poll();
      cross(cells[direction() > 0 ? from + i : from - 1 - i]);
    }
  }

  /// Adds a segment at an end of the interval, which leaves the state as it is.
  void append(Segment segment) {
    leg_.segments.push_back(std::move(segment));
    if (floating_) steps_.push_back({0.0, leg_.roots.size()});
  }

  /// Crosses the sliver at a regular singular end.
  void finish(EndSegment sliver, double neglected) {
    const Crossing crossing = sliver.cross(state_, neglected);
    begin_errors(sliver.frame().end(direction()).hi, 0);
    record(std::move(sliver), crossing, 0);
  }

  /// Counts a root that only rounding keeps out of the closed interval, as that of sin(πt) at t = 1. The
  /// margin narrows when roots are many, so that it stays far below their spacing.
  void close(double start) {
    constexpr double many_roots = 1e6;
    if (leg_.errors.empty() || std::holds_alternative<BarrierSegment>(leg_.segments.back())) return;
    const double end = problem_->whole.end(direction());
    const double margin = 2 * epsilon * std::abs(end - start) / (1 + leg_.wave_roots / many_roots);
    const double ahead = -direction() * state_.value / state_.slope;
    if (!(ahead > 0 && ahead <= margin)) return;
    leg_.roots.push_back({end, state_.slope, 0, state_.log_scale});
    note_root(state_.wronskian_error / state_.slope / state_.slope + margin, 0);
  }

  /// Drops all that was passed so far, which served only to find the present state.
  void forget() {
    leg_ = {direction(), {}, {}, {}, 0};
    steps_.clear();
    own_errors_ = 0;
    phase_ = 0;
  }

  /// Ends the floating: the present state is multiplied by sign · exp(log_scale), and all before it to match.
  void anchor(double sign, const DoubleDouble& log_scale) {
    DoubleDouble offset = log_scale;
    for (std::size_t i = steps_.size(); i-- > 0;) {
      offset = offset - steps_[i].growth;
      std::visit([&](auto& segment) { segment.rescale(sign, offset); }, leg_.segments[i]);
      for (std::size_t k = i > 0 ? steps_[i - 1].roots : 0; k < steps_[i].roots; ++k) {
        leg_.roots[k].slope *= sign;
        leg_.roots[k].log_scale = leg_.roots[k].log_scale + offset;
      }
    }
    state_ = {sign * state_.value, sign * state_.slope, log_scale, state_.wronskian_error};
    floating_ = false;
  }

 private:
  static constexpr std::size_t cells_per_poll = 1024;
  /// A slow panel is halved at most this often when its solution needs more terms than Q did.
  static constexpr int most_halvings = 3;
  /// Integrating twice shrinks the tail of z'' by much more than this factor.
  static constexpr double integration_gain = 16;
  /// Terms of z below this fraction of it are dropped.
  static constexpr double negligible_term = epsilon / 64;

  /// The logarithm of the growth across a segment, and the number of roots up to its exit.
  struct Step {
    DoubleDouble growth;
    std::size_t roots;
  };

  void cross(const Cell& cell) {
    state_.normalize(cell.panel.half());
    const double rate = std::sqrt(std::abs(cell.level));
    begin_errors(cell.end(direction()).hi, cell.level > 0 ? 2 * rate : 0);
    if (direction() > 0) pass_jump(cell);
    std::visit([&](const auto& form) { this->cross(cell, form); }, cell.form);
    if (direction() < 0) pass_jump(cell);
    leg_.errors.back().log_scale = state_.log_scale.hi;
    leg_.errors.back().size =
        std::abs(state_.value) + std::abs(state_.slope) * cell.panel.half() / (1 + rate);
  }

  /// A jump is known only to lie between two doubles. Moving it by d changes y' by d (Δq y + Δp y').
  void pass_jump(const Cell& cell) {
    if (cell.jumps[0] == 0 && cell.jumps[1] == 0) return;
    const double blur = ulp(std::max(std::abs(cell.end(-1).hi), cell.panel.width()));
    const double height = std::abs(state_.value);
    state_.wronskian_error +=
        blur * (cell.jumps[0] * height + cell.jumps[1] * std::abs(state_.slope)) * height;
    const double rate = std::sqrt(std::max({std::abs(cell.level), 1.0})) / cell.panel.half();
    own_errors_ += blur * (cell.jumps[0] / rate + cell.jumps[1]);
  }

  [[nodiscard]] Frame frame(const Panel& panel, const Series& damping, double origin) const {
    return {panel, direction(), damping, state_.log_scale, origin};
  }

  void cross(const Cell& cell, const WaveCell& form) {
    WaveSegment wave(frame(cell.panel, cell.damping, cell.origin), form.frequency, form.frequency_growth);
    const Crossing crossing = wave.cross(state_, form.error);
    leg_.wave_roots += wave.root_count();
    record(std::move(wave), crossing, form.frequency[0] / cell.panel.half());
  }

  void cross(const Cell& cell, const BarrierCell& rates) {
    BarrierSegment barrier(frame(cell.panel, cell.damping, cell.origin),
                           direction() > 0 ? rates.upper : rates.lower,
                           direction() > 0 ? rates.lower : rates.upper);
    const Crossing crossing = barrier.cross(state_, rates.error);
    record(std::move(barrier), crossing, 0);
  }

  void cross(const Cell& cell, const SlowCell& whole) {
    pending_.assign(1, {cell.panel, 0});
    while (!pending_.empty()) {
      const Panel part = pending_.back().first;
      const int halvings = pending_.back().second;
      pending_.pop_back();
      const auto on_part = [&](const Series& series, int power) {
        return restricted(part, series, cell.panel, power);
      };
      const double ratio = 1.0 / (1 << halvings);
      const SlowForm form{on_part(whole.stiffness, 2), on_part(whole.drag, 1),
                          whole.stiffness_noise * ratio * ratio, whole.drag_noise * ratio};
      Frame local = frame(part, on_part(cell.damping, 1), cell.origin);
      const LocalSolution z = Collocation(*grid_, form.stiffness, form.drag, direction())
                                  .solve(state_.value, local.entry_slope(state_));
      const double tolerance = integration_gain * (problem_->resolution.tolerance + epsilon);
      const double drag = bound(form.drag);
      const double allowed = (tolerance * bound(form.stiffness) + form.stiffness_noise) * bound(z.value) +
                             (tolerance * drag + form.drag_noise) * bound(z.slope);
      if (z.error > allowed && halvings < most_halvings && part.divisible()) {
        pending_.emplace_back(part.part(direction()), halvings + 1);
        pending_.emplace_back(part.part(-direction()), halvings + 1);
        continue;
      }
      SlowSegment slow(std::move(local), drag > 0 ? on_part(whole.normal, 2) : form.stiffness, form.drag,
                       trimmed(z.value), trimmed(z.slope));
      const Crossing crossing = slow.cross(state_, form, z.error, *grid_);
      record(std::move(slow), crossing, std::sqrt(std::max(cell.level, 0.0)) / cell.panel.half());
    }
  }

  static Series trimmed(const Series& series) { return chopped(series, negligible_term * bound(series)); }

  void begin_errors(double place, double phase) {
    phase_ += phase;
    leg_.errors.push_back({place, phase_});
  }

  void note_root(double error, double frequency) {
    CellErrors& errors = leg_.errors.back();
    if (!(error <= errors.root)) errors.root = error;
    errors.frequency = std::max(errors.frequency, frequency);
  }

  /// `frequency` is that of the oscillation, in t.
  template <class Part>
  void record(Part&& segment, const Crossing& crossing, double frequency) {
    if (!std::isfinite(crossing.exit.value + crossing.exit.slope + crossing.exit.log_scale.hi) ||
        (crossing.exit.value == 0 && crossing.exit.slope == 0)) {
      throw ConvergenceError("the solution leaves the range of doubles near t = " +
                             to_text(segment.frame().span().middle()) + "; shorten the interval");
    }
    state_ = crossing.exit;
    own_errors_ += crossing.rounding;
    CellErrors& errors = leg_.errors.back();
    errors.own = own_errors_;
    errors.loss = std::max(errors.loss, crossing.loss);
    note_root(crossing.wave_error, frequency);
    for (const Root& root : crossing.roots) {
      leg_.roots.push_back(root);
      note_root(root.error, frequency);
    }
    leg_.segments.emplace_back(std::forward<Part>(segment));
    if (floating_) steps_.push_back({std::exchange(state_.log_scale, 0.0), leg_.roots.size()});
  }

  const Problem* problem_;
  const ChebyshevGrid* grid_;
  Leg leg_;
  State state_;
  bool floating_;
  std::vector<Step> steps_;                     // one for each segment, while floating
  std::vector<std::pair<Panel, int>> pending_;  // the parts of a slow cell, and how often each was halved
  double own_errors_ = 0;                       // the sum of the segments' own errors of angle
  double phase_ = 0;
};

}  // namespace phaseroots::detail::ode
