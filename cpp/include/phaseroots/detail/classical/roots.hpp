// The roots of a solution of a classical equation as a function of their index, counted from one end.
//
// The first few come from Taylor steps, and the rest from the phase. The two are independent, so their
// agreement on the root where they meet checks both, and fixes the scale of the stepped solution.
#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>
#include <vector>

#include "phaseroots/detail/classical/march.hpp"
#include "phaseroots/detail/classical/phase.hpp"

namespace phaseroots::detail::classical {

/// The solution is cos(θ - π/4 - π turn) / √(Dθ) at high frequency. So turn = 0 decays into the barrier, as J
/// and Ai do, and turn = ½ grows fastest, as Y does.
class ClassicalRoots {
 public:
  /// The phase is accurate past this many roots from a turning point.
  static constexpr int low_frequency_roots = 8;
  /// So the roots of a polynomial of lower degree than this all come from Taylor steps.
  static constexpr int least_phase_degree = 2 * low_frequency_roots + 1;

  /// The roots of the solution with this turn, which is in (-½, ½]. A negative order needs turn = 0, and then
  /// stands for the solution x^(order / 2).
  ClassicalRoots(const ClassicalEquation& equation, const RootKind& kind, const DoubleDouble& turn = 0.0);

  /// The first `count` roots, at most `batch_size`, of the solution x^(order / 2). Its scale is arbitrary.
  ClassicalRoots(const ClassicalEquation& equation, int count);

  /// One root that is known.
  explicit ClassicalRoots(const DoubleDouble& position) : first_{{position, 1.0}} {}

  /// The roots that come from Taylor steps.
  [[nodiscard]] const std::vector<MarchedRoot>& first() const { return first_; }

  /// The sign of `other` at the first root that comes from the phase. It alternates from there on.
  static constexpr double first_phase_sign = low_frequency_roots % 2 == 0 ? -1 : 1;

  /// Multiplies a solution of arbitrary scale by a factor.
  void rescale(const DoubleDouble& factor) {
    for (MarchedRoot& root : first_) root.other = root.other * factor;
  }

  /// The roots with these ascending indices, from 0, and at each the square of the one of w and its flux that
  /// does not vanish. An index must be whole if it is among the `first()`. All lanes are filled.
  void sample(const Batch& index, int count, Batch& position, Batch& square) const;

 private:
  /// The Taylor steps and the phase must agree to this many radians. They do to about 1e-18.
  static constexpr double meeting_tolerance = 1e-15;

  /// What the phase says of the roots just past the marched ones.
  struct Meeting {
    MarchedRoot forward;   // of the solution that is marched forward
    MarchedRoot backward;  // of the one with turn = ½
    DoubleDouble cut;      // halfway between the last marched root and the next
  };

  [[noreturn]] static void fail(const DoubleDouble& position) {
    throw ConvergenceError("the Taylor steps and the phase disagree at " + to_text(position.hi));
  }

  [[nodiscard]] Meeting meet(const DoubleDouble& forward_turns, const DoubleDouble& turn) const {
    Batch turns;
    Batch position;
    Batch square;
    turns.set(0, forward_turns + (turn - 0.5));
    turns.set(1, forward_turns);
    turns.set(2, forward_turns + (turn.hi == 0 ? 0.0 : 0.5));
    turns.pad(3);
    phase_->invert(turns, 3, position, square);  // NOLINT(bugprone-unchecked-optional-access)
    const auto root = [&](int j) {
      return MarchedRoot{position[j], scaled(sqrt(square[j]), first_phase_sign)};
    };
    return {root(1), root(2), position[0]};
  }

  /// Whether no root lies below the mesh: w and its flux have the signs there that they have at 0.
  static bool clear_below(const ClassicalEquation& equation, const RootKind& kind, const DoubleDouble& turn,
                          const FluxState<DoubleDouble>& start) {
    if (!equation.starts_at_zero() || (turn.hi == 0 && !kind.of_flux)) return true;
    const bool value_positive = turn.hi <= 0;
    const bool flux_positive = turn.hi == 0 ? DoubleDouble(2 * kind.shift) < equation.order : turn.hi > 0;
    return (start.value.hi > 0) == value_positive && (!kind.of_flux || (start.flux.hi > 0) == flux_positive);
  }

  /// Marches each of the two standard solutions in the direction in which it is stable, and mixes them.
  void march(const ClassicalEquation& equation, const RootKind& kind, const DoubleDouble& turn,
             const Meeting& meeting) {
    const DoubleDouble sine = sin_pi(turn);
    const DoubleDouble cosine = sin_pi(0.5 - abs(turn));
    // A little of the growing solution puts a root deep in the barrier.
    const double depth = TaylorMarch::barrier_depth - (turn.hi == 0 ? 0 : std::log(std::abs(sine.hi)) / 2);
    constexpr double retreat = 0x1p-32;
    for (int attempt = 0;; ++attempt) {
      TaylorMarch march(equation, kind, depth * (1 + attempt), std::pow(retreat, attempt));
      const std::size_t at_root = march.extend_to(meeting.forward.position);
      march.extend_to(meeting.backward.position);
      TaylorMarch::States solution;
      march.carry_forward(solution);
      DoubleDouble scale = matching_scale(kind, solution[at_root], meeting.forward);
      if (turn.hi != 0) {
        const DoubleDouble& other = meeting.backward.other;
        const TaylorMarch::States growing = march.carry_backward(
            kind.of_flux ? FluxState<DoubleDouble>{other, 0.0} : FluxState<DoubleDouble>{0.0, other});
        mix(solution, scale * cosine, growing, sine);
        scale = 1.0;
      }
      if (!clear_below(equation, kind, turn, solution[0])) continue;
      first_ = march.roots(solution, march.brackets(solution, batch_size));
      while (meeting.cut < first_.back().position) first_.pop_back();
      rescale(scale);
      return;
    }
  }

  /// The factor that gives a marched state the size that the phase gives it.
  static DoubleDouble matching_scale(const RootKind& kind, const FluxState<DoubleDouble>& state,
                                     const MarchedRoot& root) {
    const DoubleDouble scale = root.other / (kind.of_flux ? state.value : state.flux);
    // The Wronskian is 1, so the product of the two components is the error of the phase.
    const double error = (kind.of_flux ? state.flux : state.value).hi * scale.hi * root.other.hi;
    if (!(std::abs(error) < meeting_tolerance) || scale.hi <= 0) fail(root.position);
    return scale;
  }

  static void mix(TaylorMarch::States& solution, const DoubleDouble& weight, const TaylorMarch::States& other,
                  const DoubleDouble& other_weight) {
    for (std::size_t i = 0; i < solution.size(); ++i) {
      solution[i] = Transfer<DoubleDouble>{solution[i], other[i]}({weight, other_weight});
    }
  }

  std::optional<ClassicalPhase> phase_;
  std::vector<MarchedRoot> first_;
  DoubleDouble offset_;  // θ / π = index + offset
};

}  // namespace phaseroots::detail::classical

#if !defined(PHASEROOTS_COMPILED)
#include "phaseroots/detail/classical/roots.ipp"
#endif
