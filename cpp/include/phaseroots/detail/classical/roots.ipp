// The members of ClassicalRoots that reach SIMD code, and so are slow to compile.
#pragma once

#include "phaseroots/detail/classical/roots.hpp"

namespace phaseroots::detail::classical {

/// Whether no root lies below a mesh: w and its flux have the signs at its start that they have at 0.
inline bool clear_below(const ClassicalEquation& equation, const RootKind& kind, const DoubleDouble& turn,
                        const FluxState<DoubleDouble>& start) {
  if (!equation.starts_at_zero() || (turn.hi == 0 && !kind.of_flux)) return true;
  const bool value_positive = turn.hi <= 0;
  const bool flux_positive = turn.hi == 0 ? DoubleDouble(2 * kind.shift) < equation.order : turn.hi > 0;
  return (start.value.hi > 0) == value_positive && (!kind.of_flux || (start.flux.hi > 0) == flux_positive);
}

/// A mesh with a root below it is laid again from this many times nearer 0. The least root is near 1e-200, so
/// that is tried 21 times at most; TaylorMarch throws if it goes on.
inline constexpr double mesh_retreat = 0x1p-32;

/// The roots, up to the cut, of the mixture of the two standard solutions that has this turn.
inline std::vector<MarchedRoot> matched_roots(const ClassicalEquation& equation, const RootKind& kind,
                                              const ClassicalPhase& phase, const DoubleDouble& turn) {
  const DoubleDouble sine = sin_pi(turn);
  const DoubleDouble cosine = sin_pi(0.5 - abs(turn));
  // A little of the growing solution puts a root deep in the barrier.
  const double depth = TaylorMarch::barrier_depth - (turn.hi == 0 ? 0 : std::log(std::abs(sine.hi)) / 2);
  double shrink = 1;
  for (int attempt = 1;; ++attempt, shrink *= mesh_retreat) {
    MatchedSolutions matched(equation, kind, phase, turn, depth * attempt, shrink);
    TaylorMarch::States& solution = matched.decaying;
    for (std::size_t i = 0; i < matched.growing.size(); ++i) {
      solution[i] = Transfer<DoubleDouble>{solution[i], matched.growing[i]}({matched.scale * cosine, sine});
    }
    if (!clear_below(equation, kind, turn, solution[0])) continue;
    std::vector<std::size_t> steps = matched.march.brackets(solution, batch_size);
    while (!steps.empty() && matched.cut < matched.march.mesh()[steps.back()]) steps.pop_back();
    std::vector<MarchedRoot> roots = matched.march.roots(solution, steps);
    if (!roots.empty() && matched.cut < roots.back().position) roots.pop_back();
    if (turn.hi != 0) return roots;
    for (MarchedRoot& root : roots) root.other = root.other * matched.scale;
    return roots;
  }
}

PHASEROOTS_API ClassicalRoots::ClassicalRoots(const ClassicalEquation& equation, const RootKind& kind,
                                              const DoubleDouble& turn)
    : phase_(equation, kind) {
  if (!(DoubleDouble(-0.5) < turn) || DoubleDouble(0.5) < turn)
    reject("turn", to_text(turn.hi), "in (-1/2, 1/2]");
  first_ = matched_roots(equation, kind, phase_, turn);
  const int found = static_cast<int>(first_.size());
  // A mixture can have one more root in the barrier, and its flux one more on each side of its turning point.
  const int most = low_frequency_roots + (turn.hi != 0 ? 1 : 0) + (kind.of_flux ? 2 : 0);
  if (found < low_frequency_roots || found > most) {
    throw ConvergenceError("the Taylor steps found " + std::to_string(found) +
                           " roots where the phase counts " + std::to_string(low_frequency_roots));
  }
  offset_ = MatchedSolutions::meeting_turns(equation, kind) + turn - static_cast<double>(found);
}

PHASEROOTS_API ClassicalRoots::ClassicalRoots(const ClassicalEquation& equation,
                                              std::vector<MarchedRoot> first)
    : phase_(equation, {}),
      first_(std::move(first)),
      offset_(MatchedSolutions::meeting_turns(equation, {}) - static_cast<double>(low_frequency_roots)) {}

PHASEROOTS_API std::vector<MarchedRoot> first_roots(const ClassicalEquation& equation, const RootKind& kind,
                                                    int count) {
  constexpr std::size_t steps_at_once = 8;  // the lanes of the widest register
  double shrink = 1;
  for (int attempt = 1;; ++attempt, shrink *= mesh_retreat) {
    TaylorMarch march(equation, kind, TaylorMarch::barrier_depth * attempt, shrink);
    TaylorMarch::States solution;
    std::vector<std::size_t> steps;
    march.extend_by(count);  // No step holds two roots.
    while (steps.size() < static_cast<std::size_t>(count)) {
      march.extend_by(static_cast<int>(steps_at_once - (march.mesh().size() - 1) % steps_at_once));
      march.carry_forward(solution);
      steps = march.brackets(solution, count);
    }
    if (clear_below(equation, kind, 0.0, solution[0])) return march.roots(solution, steps);
  }
}

PHASEROOTS_API void ClassicalRoots::sample(const Batch& index, int count, Batch& position,
                                           Batch& square) const {
  const auto known = static_cast<double>(first_.size());
  if (index.hi[count - 1] >= known) {
    Batch turns;
    batch_affine(index, 1.0, offset_, count, turns);
    for (int j = 0; index.hi[j] < known; ++j) turns.set(j, offset_ + known);
    phase_.invert(turns, count, position, square);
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
