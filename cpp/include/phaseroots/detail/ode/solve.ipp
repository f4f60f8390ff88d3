// The definitions of ode/solve.hpp.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <optional>
#include <utility>

#include "phaseroots/detail/ode/shot.hpp"
#include "phaseroots/ode/solve.hpp"

namespace phaseroots::detail::ode {

/// The real part and the imaginary one. A part that is 0 is absent.
using Shots = std::array<std::optional<Shot>, 2>;

inline Verdict judge(const Problem& problem, const Domain& domain, const Shots& shots) {
  double scale = std::max(problem.whole.width(), problem.whole.reach());
  if (std::isinf(scale)) {
    const int side = problem.recessive_side;
    scale = std::max(std::abs(problem.whole.end(-side)), std::abs(domain.place(domain.first_turn(side))));
    scale = std::max(scale, std::abs(domain.end(side).calm));
  }
  Verdict verdict(problem, scale);
  verdict.caution(domain.warning());
  for (std::size_t side = 0; side < 2; ++side) {
    if (shots[0] && shots[1])
      verdict.add(shots[0].value().outward()[side].errors, shots[1].value().outward()[side].errors);
    for (const std::optional<Shot>& shot : shots) {
      if (!shot) continue;
      verdict.caution(shot->caution());
      if (!shots[0] || !shots[1]) verdict.add(shot->outward()[side].errors);
      verdict.add(shot->inward()[side].errors);
    }
  }
  return verdict;
}

PHASEROOTS_API SolutionParts solve_batched(Equation equation, const Interval& interval,
                                           const InitialValues& values, const SolveOptions& options) {
  // The logarithm of the ratio of 1 to the least double, and a margin for y' and for the estimate of the
  // fall.
  constexpr double first_fall = 1000;
  constexpr int most_tries = 4;
  const Problem problem(std::move(equation), interval, values, options);
  const bool scaled = problem.recessive_side != 0 && problem.t0;
  double fall = first_fall + (scaled ? std::abs(std::log(std::abs(problem.y0))) : 0);
  for (int tries = 0; tries < most_tries; ++tries) {
    const Domain domain(problem, fall);
    Shots shots;
    if (problem.y0.real() != 0 || problem.dy0.real() != 0 || !problem.t0)
      shots[0].emplace(problem, domain, problem.y0.real(), problem.dy0.real());
    if (problem.y0.imag() != 0 || problem.dy0.imag() != 0)
      shots[1].emplace(problem, domain, problem.y0.imag(), problem.dy0.imag());
    const double shortfall =
        std::max(shots[0] ? shots[0].value().shortfall() : 0, shots[1] ? shots[1].value().shortfall() : 0);
    if (shortfall > 0) {
      fall = 2 * (fall + shortfall);
      continue;
    }
    const Verdict verdict = judge(problem, domain, shots);
    SolutionParts parts;
    for (std::size_t i = 0; i < shots.size(); ++i) {
      std::optional<Shot>& shot = shots[i];
      if (!shot) continue;
      Trajectory trajectory = std::move(*shot).trajectory();
      verdict.write_to(trajectory);
      parts[i].emplace(std::move(trajectory));
    }
    return parts;
  }
  throw ConvergenceError("the recessive solution does not fall towards t = " +
                         to_text(problem.whole.end(problem.recessive_side)) +
                         " as samples of q and p suggest; end the interval at a finite point in the barrier");
}

}  // namespace phaseroots::detail::ode
