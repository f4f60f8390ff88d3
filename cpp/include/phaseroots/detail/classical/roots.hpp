// The roots of a solution of a classical equation as a function of their index, counted from one end.
// The first few come from Taylor steps, and the rest from the phase.
#pragma once

#include <cmath>
#include <vector>

#include "phaseroots/detail/classical/matched.hpp"

namespace phaseroots::detail::classical {

/// The solution is cos(θ - π/4 - π turn) / √(Dθ) at high frequency. So turn = 0 decays into the barrier, as J
/// and Ai do, and turn = ½ grows fastest, as Y does.
class ClassicalRoots {
 public:
  /// The phase is accurate past this many roots from a turning point.
  static constexpr int low_frequency_roots = MatchedSolutions::low_frequency_roots;
  /// So the roots of a polynomial of lower degree than this all come from Taylor steps.
  static constexpr int least_phase_degree = 2 * low_frequency_roots + 1;

  /// The roots of the solution with this turn, which is in (-½, ½]. A negative order needs turn = 0, and then
  /// stands for the solution x^(order / 2).
  ClassicalRoots(const ClassicalEquation& equation, const RootKind& kind, const DoubleDouble& turn = 0.0);

  /// The roots of the solution x^(order / 2), of which the caller has found the first `low_frequency_roots`.
  ClassicalRoots(const ClassicalEquation& equation, std::vector<MarchedRoot> first);

  /// The roots that come from Taylor steps.
  [[nodiscard]] const std::vector<MarchedRoot>& first() const { return first_; }

  /// The sign of `other` at the first root that comes from the phase. It alternates from there on.
  static constexpr double first_phase_sign = MatchedSolutions::meeting_sign;

  /// The roots with these ascending indices, from 0, and at each the square of the one of w and its flux that
  /// does not vanish. An index must be whole if it is among the `first()`. All lanes are filled.
  void sample(const Batch& index, int count, Batch& position, Batch& square) const;

 private:
  ClassicalPhase phase_;
  std::vector<MarchedRoot> first_;
  DoubleDouble offset_;  // θ / π = index + offset
};

/// The first `count` roots, from 1 to `batch_size`, of the solution x^(order / 2) or of the one that decays
/// into the barrier. Its scale is arbitrary, so no phase is needed. The first `low_frequency_roots` positions
/// are those of ClassicalRoots, from the same steps.
std::vector<MarchedRoot> first_roots(const ClassicalEquation& equation, const RootKind& kind, int count);

}  // namespace phaseroots::detail::classical

#if !defined(PHASEROOTS_COMPILED)
#include "phaseroots/detail/classical/roots.ipp"
#endif
