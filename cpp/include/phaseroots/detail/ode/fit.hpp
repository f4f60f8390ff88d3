// Fits the coefficients of an equation on panels, and finds their jumps, kinks and thin layers on the way.
// Nothing here knows how the equation will be solved.
#pragma once

#include <vector>

#include "phaseroots/detail/ode/fitted_panel.hpp"

namespace phaseroots::detail::ode {

/// Fits one to three coefficients between the first and the last of the breakpoints, which ascend strictly.
/// No coefficient is called at a breakpoint. All unfinished panels are sampled together, so the number of
/// calls grows only with the depth of the splitting.
///
/// Throws std::invalid_argument for a bad sample or a pole, and ConvergenceError for too much noise or
/// detail.
Fit fit_coefficients(const Coefficients& coefficients, const std::vector<double>& breakpoints,
                     const FitOptions& options);

/// A part of a fitted panel on which a coefficient is so much smaller that it needs samples of its own.
struct FitPart {
  Panel panel;
  const FittedPanel* source;
};

/// Fits ascending parts of the panels of a fit afresh. The result ascends.
std::vector<FittedPanel> refit(const Coefficients& coefficients, const std::vector<FitPart>& parts, Fit& fit,
                               const FitOptions& options);

}  // namespace phaseroots::detail::ode

#if !defined(PHASEROOTS_COMPILED)
#include "phaseroots/detail/ode/fit.ipp"
#endif
