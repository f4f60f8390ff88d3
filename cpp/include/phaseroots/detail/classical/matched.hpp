// The two standard solutions of a classical equation on Taylor steps, scaled to meet the phase.
//
// The steps and the phase are independent, so their agreement on the root where they meet checks both.
#pragma once

#include "phaseroots/detail/classical/march.hpp"
#include "phaseroots/detail/classical/phase.hpp"

namespace phaseroots::detail::classical {

/// At high frequency a solution is cos(θ - π/4 - π turn) / √(Dθ). Turn 0 decays into the barrier, as J and Ai
/// do, and turn ½ grows fastest, as Y does. Each is marched in the direction in which it is stable.
struct MatchedSolutions {
  /// The phase is accurate past this many roots from a turning point. The meeting is at the next.
  static constexpr int low_frequency_roots = 8;
  /// The sign there of the one of w and its flux that does not vanish.
  static constexpr double meeting_sign = low_frequency_roots % 2 == 0 ? -1 : 1;

  /// θ / π at the meeting.
  static DoubleDouble meeting_turns(const ClassicalEquation& equation, const RootKind& kind) {
    const bool grows = equation.starts_at_zero() && equation.order.hi < 0;
    return (grows ? equation.order : DoubleDouble()) + (low_frequency_roots + (kind.of_flux ? 1.25 : 0.75));
  }

  /// What is needed to mix the solution with this turn. `depth` and `shrink` are as for TaylorMarch.
  MatchedSolutions(const ClassicalEquation& equation, const RootKind& kind, const ClassicalPhase& phase,
                   const DoubleDouble& turn, double depth, double shrink);

  TaylorMarch march;
  TaylorMarch::States decaying;  // to be multiplied by `scale`
  DoubleDouble scale;
  TaylorMarch::States growing;  // empty if the turn is 0
  DoubleDouble cut;             // halfway between the last stepped root with that turn and the next
};

}  // namespace phaseroots::detail::classical

#if !defined(PHASEROOTS_COMPILED)
#include "phaseroots/detail/classical/matched.ipp"
#endif
