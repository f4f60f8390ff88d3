// The form that the equations of Jacobi, Laguerre, Bessel and Airy share.
#pragma once

#include <cmath>
#include <limits>
#include <string>

#include "phaseroots/detail/errors.hpp"
#include "phaseroots/detail/math/double_double.hpp"
#include "phaseroots/types.hpp"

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
class ClassicalEquation {
 public:
  /// Solved by x^(α/2) (1 - x)^(β/2) P_n^(α,β)(1 - 2x), where α is `exponent` and β is `other_exponent`
  /// (DLMF table 18.8.1). With Λ = l (l + 1) and l = n + (α + β) / 2,
  /// Q = Λ x (1 - x) - α² (1 - x) / 4 - β² x / 4.
  static ClassicalEquation jacobi(Index degree, const DoubleDouble& exponent,
                                  const DoubleDouble& other_exponent) {
    check_polynomial(degree, exponent);
    check_polynomial(degree, other_exponent);
    const DoubleDouble level = scaled(exponent + other_exponent, 0.5) + static_cast<double>(degree);
    const DoubleDouble eigenvalue = level * (level + 1.0);
    ClassicalEquation equation(exponent);
    equation.sigma1 = 1;
    equation.sigma2 = -1;
    equation.q1 = eigenvalue + scaled((exponent - other_exponent) * (exponent + other_exponent), 0.25);
    equation.q2 = -eigenvalue;
    equation.far_order = other_exponent;
    return equation;
  }

  /// Solved by x^(α/2) e^(-x/2) L_n^α(x), with Q = (n + (α + 1) / 2) x - x² / 4 - α² / 4 (DLMF table 18.8.1).
  /// `from_largest` replaces x by -x, which counts the roots from the largest.
  static ClassicalEquation laguerre(Index degree, const DoubleDouble& exponent, bool from_largest) {
    check_polynomial(degree, exponent);
    ClassicalEquation equation(exponent);
    equation.sigma1 = from_largest ? -1 : 1;
    equation.q1 = scaled(scaled(exponent + 1.0, 0.5) + static_cast<double>(degree), equation.sigma1);
    equation.q2 = -0.25;
    return equation;
  }

  /// Solved by J_μ(2√x) and Y_μ(2√x), with Q = x - μ² / 4.
  static ClassicalEquation bessel(const DoubleDouble& order) {
    if (!(order.hi >= 0 && std::isfinite(order.hi))) {
      reject("the order of Bessel's equation", to_text(order.hi), "finite and not negative");
    }
    ClassicalEquation equation(order);
    equation.sigma1 = 1;
    equation.q1 = 1.0;
    return equation;
  }

  /// Solved by Ai(-x) and Bi(-x).
  static ClassicalEquation airy() {
    ClassicalEquation equation(0.0);
    equation.sigma0 = 1;
    equation.q1 = 1.0;
    return equation;
  }

  // The coefficients of 1, x and x² in σ and in Q.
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

 private:
  explicit ClassicalEquation(const DoubleDouble& order_at_zero)
      : q0(scaled(order_at_zero * order_at_zero, -0.25)), order(order_at_zero) {}

  static void check_polynomial(Index degree, const DoubleDouble& exponent) {
    if (degree < 1) reject("the degree of a polynomial", std::to_string(degree), "at least 1");
    if (!(DoubleDouble(-1.0) < exponent && std::isfinite(exponent.hi))) {
      reject("an exponent", to_text(exponent.hi), "finite and above -1");
    }
  }
};

/// What is to vanish: w itself, or the flux D w - shift · w, which is x^shift D(x^-shift w) when σ = x.
/// The flux is supported where Q is linear. The shift is 0, or ¼ for spherical Bessel functions: it must
/// multiply exactly, and be small beside the frequency. detail/bessel has the general Robin condition.
struct RootKind {
  bool of_flux = false;
  double shift = 0;
};

}  // namespace phaseroots::detail::classical
