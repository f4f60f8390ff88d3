// Positive zeros of Bessel functions of real order, of their derivatives, and of the spherical functions.
#pragma once

#include "phaseroots/families/bessel_options.hpp"
#include "phaseroots/families/zeros.hpp"

namespace phaseroots {

/// Positive zeros of J_ν or Y_ν, of j_ν or y_ν, or of a derivative, in ascending order. |ν| <= 1e11.
class BesselZeros : public Zeros {
 public:
  /// The first `count` zeros.
  BesselZeros(double nu, Index count, const BesselOptions& options = {});

  /// All the zeros that, as doubles, are less than `bound`.
  static BesselZeros below(double nu, double bound, const BesselOptions& options = {});
};

namespace detail::families {
/// Writes the first `count` zeros of each order, a row to an order.
void write_bessel_zeros(const double* orders, Index order_count, Index count, const BesselOptions& options,
                        double* out, const Poll& poll);
}  // namespace detail::families

}  // namespace phaseroots

#if !defined(PHASEROOTS_COMPILED)
#include "phaseroots/detail/hide_macros.hpp"
#include "phaseroots/detail/families/bessel.ipp"
#include "phaseroots/detail/restore_macros.hpp"
#endif
