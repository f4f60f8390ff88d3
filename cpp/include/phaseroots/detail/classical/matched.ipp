// The meeting of the Taylor steps with the phase.
#pragma once

#include "phaseroots/detail/classical/matched.hpp"

namespace phaseroots::detail::classical {

/// The Taylor steps and the phase must agree to this many radians. They do to about 1e-18.
inline constexpr double meeting_tolerance = 1e-15;

PHASEROOTS_API MatchedSolutions::MatchedSolutions(const ClassicalEquation& equation, const RootKind& kind,
                                                  const ClassicalPhase& phase, const DoubleDouble& turn,
                                                  double depth, double shrink)
    : march(equation, kind, depth, shrink) {
  // The cut, and a root of each solution.
  Batch turns;
  Batch position;
  Batch square;
  turns.set(1, meeting_turns(equation, kind));
  turns.set(0, turns[1] + (turn - 0.5));
  turns.set(2, turns[1] + (turn.hi == 0 ? 0.0 : 0.5));
  turns.pad(3);
  phase.invert(turns, 3, position, square);
  cut = position[0];

  const std::size_t at_root = march.extend_to(position[1]);
  march.extend_to(position[2]);
  march.carry_forward(decaying);
  const FluxState<DoubleDouble>& state = decaying[at_root];
  const DoubleDouble other = scaled(sqrt(square[1]), meeting_sign);
  scale = other / (kind.of_flux ? state.value : state.flux);
  // The Wronskian is 1, so the product of the two components is the error of the phase.
  const double error = (kind.of_flux ? state.flux : state.value).hi * scale.hi * other.hi;
  if (!(std::abs(error) < meeting_tolerance) || scale.hi <= 0) {
    throw ConvergenceError("the Taylor steps and the phase disagree at " + to_text(position.hi[1]));
  }

  if (turn.hi == 0) return;
  const DoubleDouble last = scaled(sqrt(square[2]), meeting_sign);
  growing = march.carry_backward(kind.of_flux ? FluxState<DoubleDouble>{last, 0.0}
                                              : FluxState<DoubleDouble>{0.0, last});
}

}  // namespace phaseroots::detail::classical
