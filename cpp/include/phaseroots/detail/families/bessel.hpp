// Positive zeros of Bessel functions of real order, of their derivatives, and of the spherical functions.
#pragma once

#include <cmath>
#include <vector>

#include "phaseroots/detail/bessel/cylinder.hpp"
#include "phaseroots/detail/families/zeros.hpp"

namespace phaseroots::detail::families {

/// The function whose zeros are asked for.
inline bessel::Cylinder function_with_zeros(double nu, const BesselOptions& options) {
  if (options.derivative) bessel::check_derivative_order(nu);
  // No zero of the function itself moves by as much as such an order.
  return {std::abs(nu) < bessel::least_derivative_order ? 0 : nu, options};
}

inline ClassicalRoots bessel_roots(const bessel::Cylinder& function) {
  return {ClassicalEquation::bessel(function.order), function.root_kind(), function.turn};
}

inline ZeroTable bessel_table(double nu, const BesselOptions& options) {
  const bessel::Cylinder function = function_with_zeros(nu, options);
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
  return classical_zeros(bessel_roots(function), options.derivative, function.sign, fill);
}

/// Writes the first zeros, `low_frequency_roots` at most. They come from the table's own Taylor steps, but
/// need no table, and for J not even the phase.
inline void write_few_bessel_zeros(double nu, const BesselOptions& options, int count, double* out) {
  const bessel::Cylinder function = function_with_zeros(nu, options);
  const std::vector<MarchedRoot> roots =
      function.turn.hi == 0
          ? first_roots(ClassicalEquation::bessel(function.order), function.root_kind(), count)
          : bessel_roots(function).first();
  for (int j = 0; j < count; ++j) out[j] = 2 * sqrt(roots[j].position).hi;
}

}  // namespace phaseroots::detail::families
