// Solutions of a classical equation from its end across the first few roots, where the frequency is low.
#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include "phaseroots/detail/classical/steps.hpp"

namespace phaseroots::detail::classical {

/// A root, and there the one of w and its flux that does not vanish.
struct MarchedRoot {
  DoubleDouble position;
  DoubleDouble other;
};

/// A mesh that starts below the first root, and the transfer matrices of its steps.
class TaylorMarch {
 public:
  using States = std::vector<FluxState<DoubleDouble>>;  // at each point of the mesh

  /// Any error in the start fades by e^(-2 depth) across a barrier. The start below is right to 1e-2.
  static constexpr double barrier_depth = 22;

  /// The mesh reaches down from the turning point by `depth` e-foldings, or to `shrink` times the point from
  /// which the series at 0 takes over, whichever comes first.
  TaylorMarch(const ClassicalEquation& equation, const RootKind& kind, double depth, double shrink = 1)
      : equation_(equation), kind_(kind) {
    const double series_end = equation.starts_at_zero() ? shrink * series_reach() : -HUGE_VAL;
    const DoubleDouble turning_point = flux_turning_point();
    // Two roots of the flux can be as close as they like, but only on either side of its turning point.
    const bool may_straddle =
        kind.of_flux && equation.order.hi >= least_straddling_order && turning_point.hi > 0;
    mesh_.reserve(2 * batch_size);
    mesh_.push_back(turning_point.hi > series_end || may_straddle ? turning_point : DoubleDouble(series_end));
    const double first = mesh_[0].hi;
    const double sigma = equation.sigma(first);
    length_ = std::cbrt(sigma * sigma / std::abs(2 * equation.q2.hi * first + equation.q1.hi));
    double length = length_;
    for (double x = first; (x > series_end || (may_straddle && x == first)) && depth > 0;) {
      length = step_length(x, -1, length);
      const double middle = x - length / 2;
      // A solution of negative order grows towards 0, so it must start from the series.
      if (equation.order.hi >= 0 || !equation.starts_at_zero()) depth -= length * local_rate(middle);
      x -= length;
      mesh_.emplace_back(x);
    }
    std::reverse(mesh_.begin(), mesh_.end());
    const double x = mesh_[0].hi;
    start_ = x <= series_end ? series_state(x)
                             : FluxState<DoubleDouble>{1.0, std::sqrt(-equation.plain_q(x)) - kind.shift};
  }

  /// A mesh that starts at a point above 0, for the solution with this state there.
  TaylorMarch(const ClassicalEquation& equation, const RootKind& kind, const DoubleDouble& point,
              const FluxState<DoubleDouble>& state)
      : equation_(equation), kind_(kind), mesh_{point}, length_(point.hi), start_(state) {}

  [[nodiscard]] const std::vector<DoubleDouble>& mesh() const { return mesh_; }

  /// Lengthens the mesh to end at `stop`, and returns the position of that point in the States.
  std::size_t extend_to(const DoubleDouble& stop) {
    while (mesh_.back() < stop) {
      const DoubleDouble next = next_point();
      mesh_.push_back(next < stop ? next : stop);
    }
    return mesh_.size() - 1;
  }

  void extend_by(int steps) {
    for (int i = 0; i < steps; ++i) mesh_.push_back(next_point());
  }

  /// Carries the solution x^(order / 2), or the one that decays into the barrier, to the end of the mesh.
  void carry_forward(States& solution) {
    update_transfers();
    solution.reserve(mesh_.size());
    if (solution.empty()) solution.push_back(start_);
    while (solution.size() < mesh_.size()) solution.push_back(across_[solution.size() - 1](solution.back()));
  }

  /// The solution with this state at the end of the mesh. It is accurate if it grows into the barrier.
  [[nodiscard]] States carry_backward(const FluxState<DoubleDouble>& last) {
    update_transfers();
    States solution(mesh_.size(), last);
    for (std::size_t i = across_.size(); i-- > 0;) solution[i] = across_[i].inverse()(solution[i + 1]);
    return solution;
  }

  /// The first `most` steps that hold a root.
  [[nodiscard]] std::vector<std::size_t> brackets(const States& solution, std::size_t most) const {
    std::vector<std::size_t> steps;
    steps.reserve(most);
    for (std::size_t i = 0; i + 1 < solution.size() && steps.size() < most; ++i) {
      if ((vanishing(solution[i]) < 0) != (vanishing(solution[i + 1]) < 0)) steps.push_back(i);
    }
    return steps;
  }

  /// The roots in these steps, of which there are at most `batch_size`.
  [[nodiscard]] std::vector<MarchedRoot> roots(const States& solution,
                                               const std::vector<std::size_t>& steps) const;

  /// The series of a solution on the steps from `first` up to `stop`. It reads the states at their left ends.
  [[nodiscard]] std::vector<StepSeries> series(const States& solution, std::size_t first,
                                               std::size_t stop) const;

 private:
  /// Between the least double and 1 there is room for fewer steps than this.
  static constexpr std::size_t most_steps = 4000;
  /// The flux of a mixture of J and Y has two roots beside its turning point only past an order of about ½.
  /// Below this one, that point can be too near 0 to step from.
  static constexpr double least_straddling_order = 0.25;
  /// The series at 0 is summed until its first correction is this large, which is short of its first root.
  static constexpr double largest_first_term = 0.75;
  /// And to this share of its radius of convergence, so that it gains a digit a term.
  static constexpr double radius_share = 1.0 / 16;

  [[nodiscard]] double vanishing(const FluxState<DoubleDouble>& state) const {
    return kind_.of_flux ? state.flux.hi : state.value.hi;
  }

  /// The first zero of Q + shift².
  [[nodiscard]] DoubleDouble flux_turning_point() const {
    const ClassicalEquation& e = equation_;
    if (e.q2.hi == 0) return -(e.q0 + kind_.shift * kind_.shift);
    const double root = std::sqrt(std::max(e.q1.hi * e.q1.hi - 4 * e.q0.hi * e.q2.hi, 0.0));
    return e.starts_at_zero() ? -2 * e.q0.hi / (e.q1.hi + root) : (root - e.q1.hi) / (2 * e.q2.hi);
  }

  /// Radians or e-foldings for each unit of x.
  [[nodiscard]] double local_rate(double x) const {
    return std::sqrt(std::abs(equation_.plain_q(x))) / equation_.sigma(x);
  }

  /// A length that TaylorSteps allows for a step from x, at most twice the one before.
  [[nodiscard]] double step_length(double x, int direction, double previous) const {
    constexpr double away = 2 * TaylorSteps::most_reach / (1 - TaylorSteps::most_reach);
    constexpr double towards = 2 * TaylorSteps::most_reach / (1 + TaylorSteps::most_reach);
    const double length = std::min({2 * previous, equation_.room_below(x) * (direction > 0 ? away : towards),
                                    equation_.room_above(x) * (direction > 0 ? towards : away)});
    const double rate =
        std::max({local_rate(x), local_rate(x + direction * length / 2), local_rate(x + direction * length)});
    if (mesh_.size() > most_steps || !(length > 0)) {
      throw ConvergenceError("the Taylor steps to the first roots stalled at " + to_text(x));
    }
    return std::min(length, TaylorSteps::most_phase / rate);
  }

  [[nodiscard]] DoubleDouble next_point() {
    length_ = step_length(mesh_.back().hi, 1, length_);
    return mesh_.back().hi + length_;
  }

  /// The series at 0 starts 1 - Q₁ x / (1 + order) and has no root before that sum has one.
  [[nodiscard]] double series_reach() const {
    const double reach =
        largest_first_term * (equation_.order + 1.0).hi / (equation_.q1.hi - equation_.sigma2 / 2);
    return std::min(reach, equation_.room_above(0) * radius_share);
  }

  /// Frobenius's series w = x^e Σ c_j x^j, without the factor x^e. With σ = x + s x², e = order / 2 and
  /// m = e + j - 1:  j (j + order) c_j = -(Q₁ + s m (2m + 1)) c_(j-1) - (Q₂ + s² m (m - 1)) c_(j-2).
  [[nodiscard]] FluxState<DoubleDouble> series_state(double x) const {
    constexpr double wide_size = 1e-5;  // Smaller terms need only double precision.
    constexpr double negligible = 1e-23;
    const ClassicalEquation& e = equation_;
    const auto next_term = [&](double j, const auto& last, const auto& before, const auto& order,
                               const auto& q1, const auto& q2) {
      const auto m = order * 0.5 + (j - 1);
      const auto of_last = e.sigma2 == 0 ? q1 : q1 + m * (m * 2.0 + 1.0) * e.sigma2;
      const auto of_before = e.sigma2 == 0 ? q2 : q2 + m * (m - 1.0);
      return (of_last * last + of_before * x * before) * -x / ((order + j) * j);
    };
    DoubleDouble last = 1.0;
    DoubleDouble before;
    DoubleDouble sum = 1.0;
    DoubleDouble slope;  // Σ j c_j x^j
    // The flux can be as small as the first term, so sizes are relative to that.
    for (double j = 1, size = 1, first = 0; size > negligible * first; ++j) {
      const DoubleDouble term = size > wide_size * first
                                    ? next_term(j, last, before, e.order, e.q1, e.q2)
                                    : next_term(j, last.hi, before.hi, e.order.hi, e.q1.hi, e.q2.hi);
      before = last;
      last = term;
      sum = sum + term;
      slope = slope + term * j;
      if (j == 1) first = std::abs(term.hi);
      size = std::abs(last.hi) + std::abs(before.hi) * (e.q2.hi == 0 ? 0 : 1);
    }
    const DoubleDouble growth = (scaled(e.order, 0.5) - kind_.shift) * sum + slope;
    return {sum, growth * (DoubleDouble(x * e.sigma2) + 1.0)};
  }

  /// Computes the transfers of the steps that have none yet.
  void update_transfers();

  /// The `count` steps with the numbers number(0), number(1), ...
  template <class Number>
  [[nodiscard]] TaylorSteps steps_at(int count, const Number& number) const {
    Batch left;
    Batch right;
    for (int j = 0; j < batch_size; ++j) {
      const std::size_t i = number(std::min(j, count - 1));
      left.set(j, mesh_[i]);
      right.set(j, mesh_[i + 1]);
    }
    return {equation_, kind_, left, right, count};
  }

  /// The states of a solution at the centres of those steps.
  template <class Number>
  [[nodiscard]] FluxState<Batch> centre_states(const States& solution, int count,
                                               const Number& number) const {
    FluxState<Batch> centre;
    for (int j = 0; j < count; ++j) {
      const FluxState<DoubleDouble> state = to_left_[number(j)].inverse()(solution[number(j)]);
      centre.value.set(j, state.value);
      centre.flux.set(j, state.flux);
    }
    centre.value.pad(count);
    centre.flux.pad(count);
    return centre;
  }

  static Transfer<DoubleDouble> lane_of(const Transfer<Batch>& batch, int j) {
    return {{batch.of_value.value[j], batch.of_value.flux[j]},
            {batch.of_flux.value[j], batch.of_flux.flux[j]}};
  }

  ClassicalEquation equation_;
  RootKind kind_;
  std::vector<DoubleDouble> mesh_;
  double length_;  // of the last step
  FluxState<DoubleDouble> start_;
  std::vector<Transfer<DoubleDouble>> to_left_;  // from the centre of each step
  std::vector<Transfer<DoubleDouble>> across_;
};

}  // namespace phaseroots::detail::classical

#if !defined(PHASEROOTS_COMPILED)
#include "phaseroots/detail/classical/march.ipp"
#endif
