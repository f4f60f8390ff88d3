// What the panel solvers take and give.
//
// They all work on the normal form z'' + Q z = 0 in a panel's own variable x, so Q is the coefficient in t
// times h², and the frequency β = α' is that in t times h. Every solution is d sin(α + θ) / √β, where
// β² = Q - β''/(2β) + (3/4)(β'/β)², which is Kummer's equation.
#pragma once

#include "phaseroots/detail/panels/chebyshev.hpp"
#include "phaseroots/detail/panels/piecewise.hpp"

namespace phaseroots::detail::panels {

/// The number of Chebyshev points on a panel, and the relative size of a tail at which it is split.
struct Resolution {
  int order;
  double tolerance;
};

struct CoefficientPanel {
  Panel panel;
  Series coefficient;  // Q
  double noise;        // a bound on the error of Q
};

/// β and β'/β at one point, in the variable t. They determine a phase function up to a constant.
struct PhaseData {
  double frequency;
  double frequency_growth;
};

struct PhasePanel {
  Panel panel;
  Series frequency;         // β
  Series frequency_growth;  // β'/β, from the solver, since differentiating β loses digits at low frequency
  double error;             // a bound on the error of β

  [[nodiscard]] PhaseData at_end(int side) const {
    return {end_value(frequency, side) / panel.half(), end_value(frequency_growth, side) / panel.half()};
  }
};

}  // namespace phaseroots::detail::panels
