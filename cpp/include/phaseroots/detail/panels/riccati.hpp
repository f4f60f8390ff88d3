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
  const int order = grid.order();
  const double iota_squared = coefficient[0] > 0 ? -1 : 1;
  RiccatiSolution r{Values::Zero(order), root, Values::Zero(order), std::numeric_limits<double>::infinity()};
  Values residual_a = Values::Zero(order);
  Values residual_b = -iota_squared * grid.values(derivative(coefficient)) / (2 * r.leading);
  Values step_a(order);
  Values step_b(order);
  for (int step = 0; step < most_steps; ++step) {
    for (int j = 0; j < order; ++j) {
      const double a = r.drift[j];
      const double b = r.leading[j] + r.correction[j];
      const double factor = -0.5 / (a * a - iota_squared * b * b);
      step_a[j] = factor * (residual_a[j] * a - iota_squared * residual_b[j] * b);
      step_b[j] = factor * (residual_b[j] * a - residual_a[j] * b);
    }
    const double size = ((step_a.abs() + step_b.abs()) / r.leading).maxCoeff<Eigen::PropagateNaN>();
    // A term may vanish by symmetry, and noise grows for a few steps before it dies, so allow some growth.
    if (!(size < std::min(4 * r.error, 1.0))) break;
    r.drift += step_a;
    r.correction += step_b;
    r.error = size;
    if (size <= tolerance) break;
    residual_a = grid.differentiate(step_a) + step_a.square() + iota_squared * step_b.square();
    residual_b = grid.differentiate(step_b) + 2 * step_a * step_b;
  }
  return r;
}

}  // namespace phaseroots::detail::panels
