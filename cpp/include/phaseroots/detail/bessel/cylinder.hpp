// Any Bessel function as a mixture of J and Y of an order μ >= 0, and the leading phase of that order.
#pragma once

#include <cmath>
#include <utility>

#include "phaseroots/detail/bessel/limits.hpp"
#include "phaseroots/detail/classical/equation.hpp"
#include "phaseroots/detail/math/elementary.hpp"
#include "phaseroots/families/bessel_options.hpp"

namespace phaseroots::detail::bessel {

using namespace classical;

/// sign · (cos(π turn) J_μ + sin(π turn) Y_μ), with the turn in (-½, ½]. Y has turn ½, and changing the sign
/// of the order takes μ from the turn (DLMF 10.4.6). A spherical function is √(π / 2x) times the one of order
/// ν + ½ (DLMF 10.47.3).
///
/// In u = x² / 4, with D = u d/du = (x / 2) d/dx, √π J and √π Y are the standard solutions of the
/// classical equation D² w + (u - μ² / 4) w = 0.
struct Cylinder {
  DoubleDouble order;  // μ
  DoubleDouble turn;
  double sign = 1;
  bool derivative;
  bool spherical;

  Cylinder(double nu, const BesselOptions& options)
      : derivative(options.derivative), spherical(options.spherical) {
    if (!(std::abs(nu) <= max_order)) reject("nu", to_text(nu), "from -1e11 to 1e11");
    const DoubleDouble signed_order = two_sum(nu, spherical ? 0.5 : 0.0);
    order = abs(signed_order);
    turn =
        (signed_order.hi < 0 ? signed_order : DoubleDouble()) + (options.kind == BesselKind::Y ? 0.5 : 0.0);
    const double whole_turns = -floor(0.5 - turn).hi;
    turn = turn - whole_turns;
    if (std::fmod(whole_turns, 2) != 0) sign = -1;
  }

  [[nodiscard]] DoubleDouble j_weight() const { return scaled(sin_pi(0.5 - abs(turn)), sign); }
  [[nodiscard]] DoubleDouble y_weight() const { return scaled(sin_pi(turn), sign); }

  /// The factor u^(-1/4) of a spherical function makes its derivative a flux D w - w / 4.
  [[nodiscard]] RootKind root_kind() const { return {derivative, derivative && spherical ? 0.25 : 0}; }
};

inline void check_derivative_order(double nu) {
  if (nu != 0 && std::abs(nu) < least_derivative_order) {
    reject("nu", to_text(nu), "0 or at least 1e-100 in size for the zeros of a derivative");
  }
}

/// Debye's series, and the phase, are used where the leading phase or its counterpart in the barrier is at
/// least this. They are right to 1e-18 from 24 on, and the Taylor steps end at 8.75 π.
inline constexpr double least_debye_phase = 26;

/// s = √|x² - μ²|, which is the derivative of the leading phase with respect to ln x.
inline double leading_rate(double order, double x) {
  return std::sqrt(std::abs(x - order)) * std::sqrt(x + order);
}

/// ξ = s - μ atan(s / μ) above the turning point x = μ, and 0 below it.
inline double leading_phase(double order, double x) {
  if (x <= order) return 0;
  const double rate = leading_rate(order, x);
  return rate - order * std::atan2(rate, order);
}

/// An estimate stops at a step of this many radians, or at the rounding of x.
inline constexpr double estimate_tolerance = 1e-3;

/// Newton's method on a phase in double precision, from the side on which it converges monotonically.
/// step(x) gives the error of the phase and its derivative with respect to ln x.
template <class Step>
double estimate_root(double x, const Step& step) {
  constexpr int most_iterations = 60;  // Far from a turning point, each gains a factor of 3 at least.
  constexpr double rounding = 0x1p-44;
  for (int iteration = 0; iteration < most_iterations; ++iteration) {
    const auto [error, rate] = step(x);
    x -= x * (error / rate);
    if (std::abs(error) < estimate_tolerance + rounding * rate) break;
  }
  return x;
}

/// Where the leading phase has this positive value. It is convex, and above x - μ π / 2.
inline double where_phase_is(double order, double phase) {
  return estimate_root(order * (wide_pi().hi / 2) + phase, [&](double x) {
    return std::pair(leading_phase(order, x) - phase, leading_rate(order, x));
  });
}

/// Where the depth of the barrier, η = μ acosh(μ / x) - s, has this positive value. With x = μ / cosh a, that
/// is μ (a - tanh a), which is convex and above μ (a - 1).
inline double where_depth_is(double order, double depth) {
  const double angle = estimate_root(1 + depth / order, [&](double a) {
    const double tangent = std::tanh(a);
    return std::pair(order * (a - tangent) - depth, order * a * tangent * tangent);
  });
  return order / std::cosh(angle);
}

}  // namespace phaseroots::detail::bessel
