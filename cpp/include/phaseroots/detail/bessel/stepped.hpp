// J and Y across the turning point and the first roots, as the Taylor series of the classical march.
#pragma once

#include <cmath>
#include <vector>

#include "phaseroots/detail/bessel/cylinder.hpp"
#include "phaseroots/detail/classical/matched.hpp"

namespace phaseroots::detail::bessel {

/// √π J, and with `with_y` also √π Y, up to where Debye's series takes over. They reach down to `least_x`, or
/// `depth` e-foldings into the barrier, whichever comes first.
inline MatchedSolutions stepped_solutions(const DoubleDouble& order, bool with_y, double depth,
                                          double least_x) {
  const ClassicalEquation equation = ClassicalEquation::bessel(order);
  // Unshrunk, the mesh starts below u = μ + 1.
  const double shrink = std::min(1.0, least_x * least_x / (4 * (order.hi + 1)));
  MatchedSolutions solutions(equation, {}, ClassicalPhase(equation, {}), with_y ? 0.5 : 0.0, depth, shrink);
  for (FluxState<DoubleDouble>& state : solutions.decaying) {
    state = {state.value * solutions.scale, state.flux * solutions.scale};
  }
  solutions.scale = 1.0;
  return solutions;
}

/// The points of the mesh, in x.
inline std::vector<double> mesh_in_x(const TaylorMarch& march) {
  std::vector<double> points;
  points.reserve(march.mesh().size());
  for (const DoubleDouble& u : march.mesh()) points.push_back(2 * std::sqrt(u.hi));
  return points;
}

/// a x w' + b w on one step, as a series in t = (x² / 4 - centre) / half. a is 0 or a power of two.
struct StepPolynomial {
  DoubleDouble centre;
  DoubleDouble inverse_half;
  StepSeries::Terms coefficient;

  StepPolynomial(const StepSeries& step, double a, const DoubleDouble& b)
      : centre(step.centre), inverse_half(1.0 / step.half) {
    for (int k = 0; k < StepSeries::wide_terms; ++k)
      coefficient[k] = scaled(step.flux[k], 2 * a) + step.value[k] * b;
    for (int k = StepSeries::wide_terms; k < StepSeries::terms; ++k) {
      coefficient[k] = 2 * a * step.flux[k].hi + b.hi * step.value[k].hi;
    }
  }

  /// The value where x² / 4 = u, with the first `wide_terms` terms in double-double.
  template <class T>
  [[nodiscard]] PHASEROOTS_INLINE Wide<T> at(const Wide<T>& u, int wide_terms) const {
    const Wide<T> t = (u - Wide<T>(centre)) * Wide<T>(inverse_half);
    return power_series(t, coefficient.data(), wide_terms, StepSeries::terms);
  }
};

}  // namespace phaseroots::detail::bessel
