// The members of ClassicalRoots that reach SIMD code, and so are slow to compile.
#pragma once

#include "phaseroots/detail/classical/roots.hpp"

namespace phaseroots::detail::classical {

PHASEROOTS_API ClassicalRoots::ClassicalRoots(const ClassicalEquation& equation, const RootKind& kind,
                                              const DoubleDouble& turn)
    : phase_(std::in_place, equation, kind) {
  const bool grows = equation.starts_at_zero() && equation.order.hi < 0;
  // The marched solution has its root number k where θ / π = k + base.
  const DoubleDouble base = (grows ? equation.order : DoubleDouble()) + (kind.of_flux ? 0.25 : -0.25);
  const Meeting meeting = meet(base + (low_frequency_roots + 1.0), turn);
  march(equation, kind, turn, meeting);
  offset_ = base + turn + (low_frequency_roots + 1.0 - static_cast<double>(first_.size()));
  if (turn.hi == 0 && !kind.of_flux && first_.size() != low_frequency_roots) fail(meeting.forward.position);
}

PHASEROOTS_API ClassicalRoots::ClassicalRoots(const ClassicalEquation& equation, int count) {
  constexpr int steps_at_once = batch_size / 2;
  TaylorMarch march(equation, {}, TaylorMarch::barrier_depth);
  TaylorMarch::States solution;
  std::vector<std::size_t> steps;
  while (steps.size() < static_cast<std::size_t>(count)) {
    march.extend_by(steps_at_once);
    march.carry_forward(solution);
    steps = march.brackets(solution, count);
  }
  first_ = march.roots(solution, steps);
}

PHASEROOTS_API void ClassicalRoots::sample(const Batch& index, int count, Batch& position,
                                           Batch& square) const {
  const auto known = static_cast<double>(first_.size());
  if (phase_ && index.hi[count - 1] >= known) {
    Batch turns;
    batch_affine(index, 1.0, offset_, count, turns);
    for (int j = 0; index.hi[j] < known; ++j) turns.set(j, offset_ + known);
    phase_->invert(turns, count, position, square);
  }
  for (int j = 0; j < count && index.hi[j] < known; ++j) {
    const MarchedRoot& root = first_[static_cast<std::size_t>(index.hi[j])];
    position.set(j, root.position);
    square.set(j, root.other * root.other);
  }
  position.pad(count);
  square.pad(count);
}

}  // namespace phaseroots::detail::classical
