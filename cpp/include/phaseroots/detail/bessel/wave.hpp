// The oscillating factor of a Bessel function, at any finite argument.
#pragma once

#include <array>
#include <cmath>

#include "phaseroots/detail/bessel/cylinder.hpp"

namespace phaseroots::detail::bessel {

/// Up to this angle, π in double-double leaves an error below 1e-18.
inline constexpr double largest_plain_angle = 0x1p45;

/// x less a multiple of 2π, to about 1e-16. The C library knows π to as many bits as any double needs.
inline DoubleDouble reduced_angle(double x) {
  const double sine = std::sin(x);
  const double cosine = std::cos(x);
  const double angle = std::atan2(sine, cosine);
  return {angle, (two_product(sine, std::cos(angle)) - two_product(cosine, std::sin(angle))).hi};
}

/// An angle that differs from x by a multiple of 2π, and is at most `largest_plain_angle`.
template <class P>
PHASEROOTS_INLINE Wide<P> plain_angle(const P& x) {
  if (all_less(x, largest_plain_angle)) return x;
  std::array<double, P::lanes> high;
  std::array<double, P::lanes> low;
  x.store(high.data());
  for (int j = 0; j < P::lanes; ++j) {
    const DoubleDouble angle = high[j] < largest_plain_angle ? high[j] : reduced_angle(high[j]);
    high[j] = angle.hi;
    low[j] = angle.lo;
  }
  return {P::load(high.data()), P::load(low.data())};
}

/// The real part of (real + i imaginary) e^(i angle). The angle need not be normalised.
template <class P>
PHASEROOTS_INLINE P wave(const P& real, const P& imaginary, const Wide<P>& angle,
                         const ElementaryTables& tables) {
  constexpr int last_power = 16;  // The next term is below 1e-17 within an eighth of a turn.
  const DoubleDouble right_angle = scaled(wide_pi(), 0.5);
  const P quarters = nearest_whole(product(angle.hi, 1 / right_angle.hi));
  const P rest =
      exact_mul_add(quarters, -right_angle.hi, angle.hi) + mul_add(quarters, -right_angle.lo, angle.lo);
  const P square = -(rest * rest);
  P even(0.0);
  P odd(0.0);
  for (int power = last_power; power > 0; power -= 2) {
    even = mul_add(even, square, tables.inverse_factorial[power].hi);
    odd = mul_add(odd, square, tables.inverse_factorial[power + 1].hi);
  }
  // With m from -2 to 2, i^m = (1 - |m|) + i m (2 - |m|), and the product with it is exact.
  const P m = mul_add(nearest_whole(quarters * 0.25), -4.0, quarters);
  const P along = 1.0 - abs(m);
  const P across = m * (along + 1.0);
  const P of_cosine = mul_add(real, along, -(imaginary * across));
  const P of_sine = -mul_add(real, across, imaginary * along);
  return of_cosine + mul_add(of_sine, mul_add(rest * square, odd, rest), of_cosine * square * even);
}

/// The limit of the function's phase less x: -π (μ / 2 + ¼ + turn), and π / 2 more for the derivative
/// (DLMF 10.17.2), less a multiple of 2π.
inline DoubleDouble phase_at_infinity(const Cylinder& function) {
  const DoubleDouble half_order = scaled(function.order, 0.5) - 2 * std::floor(function.order.hi / 4);
  const double rest = (function.derivative ? -0.25 : 0.25) + (function.sign < 0 ? 1 : 0);
  return -(wide_pi() * (half_order + function.turn + rest));
}

}  // namespace phaseroots::detail::bessel
