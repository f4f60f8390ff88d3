// The form that the equations of Jacobi, Laguerre, Bessel and Airy share.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>

#include "phaseroots/detail/math/double_double.hpp"

namespace phaseroots::detail::classical {

using namespace math;

/// D² w + Q w = 0, where D = σ d/dx and Q is a polynomial of degree 1 or 2.
///
///   σ          Q                          the end from which roots are counted
///   x (1 - x)  opens downwards            x = 0, a regular singular point
///   x          opens downwards, or x + c  x = 0
///   -x         opens downwards            x = -∞
///   1          x                          x = -∞
///
/// Roots are counted in the direction of growing x, from the first turning point of Q.
struct ClassicalEquation {
  double sigma0 = 0;
  double sigma1 = 0;
  double sigma2 = 0;
  DoubleDouble q0;
  DoubleDouble q1;
  DoubleDouble q2;
  /// One solution goes like x^(order / 2) at 0, so Q(0) = -order² / 4. It is above -1.
  DoubleDouble order;
  /// Likewise at 1, if σ vanishes there. It is given because Q(1) cancels.
  DoubleDouble far_order;

  [[nodiscard]] bool starts_at_zero() const { return sigma1 > 0; }

  template <class T>
  [[nodiscard]] PHASEROOTS_INLINE T sigma(const T& x) const {
    return (x * sigma2 + sigma1) * x + sigma0;
  }

  [[nodiscard]] double plain_q(double x) const { return (q2.hi * x + q1.hi) * x + q0.hi; }

  /// The distances from x to the zeros of σ below it and above it.
  [[nodiscard]] double room_below(double x) const {
    return starts_at_zero() ? x : std::numeric_limits<double>::infinity();
  }
  [[nodiscard]] double room_above(double x) const {
    if (sigma2 != 0) return 1 - x;
    return sigma1 < 0 ? -x : std::numeric_limits<double>::infinity();
  }
};

/// What is to vanish: w itself, or the flux D w - shift · w, which is x^shift D(x^-shift w) when σ = x.
/// The flux is supported where Q is linear.
struct RootKind {
  bool of_flux = false;
  double shift = 0;
};

}  // namespace phaseroots::detail::classical
