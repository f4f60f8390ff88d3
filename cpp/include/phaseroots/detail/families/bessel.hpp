// Positive zeros of Bessel functions of real order, of their derivatives, and of the spherical functions.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "phaseroots/detail/families/zeros.hpp"
#include "phaseroots/families/bessel_options.hpp"

namespace phaseroots::detail::families {

inline constexpr double max_bessel_order = 1e11;
/// The first zero of a derivative can be about √ν, and products of its square must not underflow.
inline constexpr double least_bessel_order = 1e-100;

/// In u = x² / 4, with D = u d/du and μ = |ν|, Bessel's equation is D² w + (u - μ² / 4) w = 0. There √π J_μ
/// has turn 0 and √π Y_μ has turn ½ (DLMF 10.19.6), and changing the sign of the order takes μ from the turn
/// (DLMF 10.4.6). The spherical functions are √(π / 2x) times those of order ν + ½, which is u^(-1/4) times
/// a constant.
inline ZeroTable bessel_table(double nu, const BesselOptions& options) {
  if (!(std::abs(nu) <= max_bessel_order)) reject("nu", to_text(nu), "from -1e11 to 1e11");
  if (nu != 0 && std::abs(nu) < least_bessel_order) {
    if (options.derivative)
      reject("nu", to_text(nu), "0 or at least 1e-100 in size for the zeros of a derivative");
    nu = 0;  // No zero of the function itself moves by as much as that.
  }
  const DoubleDouble order = two_sum(nu, options.spherical ? 0.5 : 0.0);
  const ClassicalEquation equation = ClassicalEquation::bessel(abs(order));
  const RootKind kind{options.derivative, options.derivative && options.spherical ? 0.25 : 0};
  const DoubleDouble turn =
      (order.hi < 0 ? order : DoubleDouble()) + (options.kind == BesselKind::Y ? 0.5 : 0.0);
  const double whole_turns = -floor(0.5 - turn).hi;

  const DoubleDouble inverse_root_pi = 1.0 / sqrt(wide_pi());
  const auto fill = [options, inverse_root_pi](Batch& position, Batch& size, int count) {
    for_each_pack(count, [&](auto lanes) PHASEROOTS_INLINED {
      const auto half_x = sqrt(lanes(position));
      // d/dx = D / (x / 2)
      const auto plain = options.derivative ? lanes(size) : lanes(size) / half_x;
      lanes.store(position, scaled(half_x, 2.0));
      lanes.store(size,
                  options.spherical ? scaled(plain / sqrt(half_x), 0.5) : plain * lanes(inverse_root_pi));
    });
  };
  return {ClassicalRoots(equation, kind, turn - whole_turns), options.derivative,
          std::fmod(whole_turns, 2) == 0 ? 1.0 : -1.0, fill};
}

/// Within 3 of the number of zeros below x: the leading phase over π.
inline double estimate_bessel_count(double nu, double x) {
  const double order = std::abs(nu);
  if (x <= order) return 0;
  const double root = std::sqrt(x - order) * std::sqrt(x + order);
  return (root - order * std::atan2(root, order)) / wide_pi().hi;
}

}  // namespace phaseroots::detail::families
