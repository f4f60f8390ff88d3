// The solver for a panel on which |Q| is large: defect correction of the Riccati equation r' + r² + Q = 0.
//
// z = exp ∫r solves z'' + Q z = 0. With r = a + ιb, where ι² = -1 if Q > 0 and ι² = 1 if Q < 0, one iteration
// serves both signs. For Q > 0, b is the nonoscillatory frequency β and a = -β'/(2β). For Q < 0, a + b and
// a - b are the rates of the growing and the decaying solution.
//
// From r = ι√|Q|, each step adds δ = -R/(2r) for the residual R, and leaves the residual δ' + δ². So only
// small corrections are differentiated, and no large terms cancel.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>

#include "phaseroots/detail/panels/phase_panel.hpp"

namespace phaseroots::detail::panels {

/// The corrections form an asymptotic series. Below this √|Q| its least term is seldom small enough, and the
/// solver for slow panels is about as cheap.
inline constexpr double least_fast_rate = 6;

struct RiccatiSolution {
  Values drift;       // a
  Values leading;     // √|Q|
  Values correction;  // b - √|Q|
  double error;       // the relative size of the last correction
};

/// For Q of one sign, given also as √|Q| at the nodes. Stops at a correction of relative size `tolerance`, or
/// at the least one.
inline RiccatiSolution solve_riccati(const ChebyshevGrid& grid, const Series& coefficient, const Values& root,
                                     double tolerance) {
  // Each step gains a factor of about two or more, or the panel is better split.
  constexpr int most_steps = 40;
  // A term may vanish by symmetry, and noise grows for a few steps before it dies.
  constexpr double allowed_growth = 4;
  const int order = grid.order();
  const double iota_squared = coefficient[0] > 0 ? -1 : 1;
  const Values first_residual = (-iota_squared / 2) * grid.values(derivative(coefficient)) / root;
  // Each quantity has a real part a and a part b along ι. The padding holds the solution r = ι of Q = ∓1.
  NodeVector leading;
  NodeVector residual_b;
  leading.assign(root.data(), order, 1);
  residual_b.assign(first_residual.data(), order);
  NodeVector drift;
  NodeVector correction;
  double error = std::numeric_limits<double>::infinity();

  with_simd([&](auto isa) PHASEROOTS_INLINED {
    using P = NodePack<decltype(isa)>;
    NodeVector residual_a;
    NodeVector inverse;
    NodeVector step_a;
    NodeVector step_b;
    NodeVector size;
    for (int j = 0; j < order; j += P::lanes) {
      (1.0 / P::load(leading.at + j)).store(inverse.at + j);
      for (NodeVector* zero : {&drift, &correction, &residual_a}) P(0.0).store(zero->at + j);
    }
    for (int step = 0; step < most_steps; ++step) {
      const double limit = std::min(allowed_growth * error, 1.0);
      for (int j = 0; j < order; j += P::lanes) {
        const P a = P::load(drift.at + j);
        const P b = P::load(leading.at + j) + P::load(correction.at + j);
        const P miss_a = P::load(residual_a.at + j);
        const P miss_b = P::load(residual_b.at + j);
        const P factor = -0.5 / (a * a - iota_squared * b * b);
        const P along_a = factor * (miss_a * a - iota_squared * miss_b * b);
        const P along_b = factor * (miss_b * a - miss_a * b);
        const P relative = (abs(along_a) + abs(along_b)) * P::load(inverse.at + j);
        if (!all_less(relative, limit)) return;
        along_a.store(step_a.at + j);
        along_b.store(step_b.at + j);
        relative.store(size.at + j);
      }
      error = size.largest(order);
      for (int j = 0; j < order; j += P::lanes) {
        const P a = P::load(step_a.at + j);
        const P b = P::load(step_b.at + j);
        (P::load(drift.at + j) + a).store(drift.at + j);
        (P::load(correction.at + j) + b).store(correction.at + j);
        if (error <= tolerance) continue;
        const NodeMatrix& slope = grid.differentiation();
        (slope.times<P>(step_a.at, j) + a * a + iota_squared * b * b).store(residual_a.at + j);
        (slope.times<P>(step_b.at, j) + 2.0 * a * b).store(residual_b.at + j);
      }
      if (error <= tolerance) return;
    }
  });
  return {{drift.at, order}, root, {correction.at, order}, error};
}

}  // namespace phaseroots::detail::panels
