// The definitions of families/robin_zeros.hpp.
#pragma once

#include "phaseroots/detail/bessel/cross.hpp"
#include "phaseroots/detail/bessel/dini.hpp"
#include "phaseroots/detail/families/zeros.hpp"
#include "phaseroots/families/bessel_function.hpp"
#include "phaseroots/families/robin_zeros.hpp"

namespace phaseroots {
namespace detail::bessel {

using families::ZeroTable;

inline void check_robin_order(double nu) {
  if (!(nu >= 0 && nu <= max_robin_order)) reject("nu", to_text(nu), "from 0 to 1e9");
}

inline ZeroTable dini_table(double nu, double h, bool spherical) {
  check_robin_order(nu);
  if (!std::isfinite(h)) reject("h", to_text(h), "finite");
  const auto roots = std::make_shared<const DiniRoots>(nu, h, spherical);
  auto sampler = [roots, nu, h, spherical](const Batch& index, int count, unsigned mask,
                                           table::ColumnSamples* out) {
    Batch& x = out[ZeroTable::zero_column].factor;
    table::ColumnSamples& size = out[ZeroTable::size_column];
    const bool wants_sizes = (mask >> ZeroTable::size_column & 1U) != 0;
    roots->sample(index, count, x);
    if (wants_sizes) {
      roots->sizes(x, count, size.factor);
      // The scale stays apart, since the values for a huge h are near underflow.
      size.has_exponent = roots->scale() != 1;
      size.exponent.set(0, log(DoubleDouble(roots->scale())));
      size.exponent.pad(1);
    }
    if (!roots->has_low_zero() || index.hi[0] != 0) return;
    x.set(0, roots->low_zero());
    if (!wants_sizes) return;
    // x f' / f = -h takes f from the rounded zero to the exact one.
    size.factor.set(0, BesselFunction(nu, {BesselKind::J, false, spherical})(x.hi[0]));
    size.exponent.set(0, -h * (x.lo[0] / x.hi[0]));
    size.has_exponent = true;
  };
  return {std::move(sampler), ZeroTable::Companion::values, {roots->first_turns() == 0 ? 1.0 : -1.0}};
}

inline ZeroTable cross_table(double nu, double ratio, const BesselCrossOptions& options) {
  check_robin_order(nu);
  if (options.derivative) check_derivative_order(nu);
  if (!(ratio >= least_ratio && ratio <= max_ratio)) reject("ratio", to_text(ratio), "from 1.000001 to 1e9");
  const auto roots = std::make_shared<const CrossRoots>(nu, ratio, options.derivative, options.spherical);
  auto sampler = [roots](const Batch& index, int count, unsigned /*mask*/, table::ColumnSamples* out) {
    roots->sample(index, count, out[ZeroTable::zero_column].factor);
  };
  return {std::move(sampler), ZeroTable::Companion::none, {}};
}

}  // namespace detail::bessel

PHASEROOTS_API DiniZeros::DiniZeros(double nu, double h, Index count, const DiniOptions& options)
    : Zeros(detail::bessel::dini_table(nu, h, options.spherical), count) {}

PHASEROOTS_API DiniZeros DiniZeros::below(double nu, double h, double bound, const DiniOptions& options) {
  DiniZeros zeros(nu, h, max_size, options);
  zeros.keep_below(bound, detail::bessel::leading_phase(nu, bound));
  return zeros;
}

PHASEROOTS_API BesselCrossZeros::BesselCrossZeros(double nu, double ratio, Index count,
                                                  const BesselCrossOptions& options)
    : Zeros(detail::bessel::cross_table(nu, ratio, options), count) {}

PHASEROOTS_API BesselCrossZeros BesselCrossZeros::below(double nu, double ratio, double bound,
                                                        const BesselCrossOptions& options) {
  BesselCrossZeros zeros(nu, ratio, max_size, options);
  zeros.keep_below(bound, detail::bessel::leading_cross_phase(nu, ratio, bound).first);
  return zeros;
}

}  // namespace phaseroots
