// Values of Bessel functions of real order and argument, plain or spherical, and of their derivatives.
#pragma once

#include <memory>
#include <vector>

#include "phaseroots/families/bessel_options.hpp"
#include "phaseroots/types.hpp"

namespace phaseroots {

namespace detail::bessel {
class BesselValues;
/// Evaluates the function of order orders[i] at the points from starts[i] up to starts[i + 1].
void evaluate_orders(const double* orders, const Index* starts, Index order_count,
                     const BesselOptions& options, const double* x, double* out, int threads,
                     const Poll& poll);
}  // namespace detail::bessel

/// J_ν or Y_ν, j_ν or y_ν, or a derivative, for |ν| <= 1e11. Keep it to evaluate many points: the first ones
/// pay for its set-up. Copies share that, and any number of threads may call at once.
///
/// A value is NaN where the function is not real, and infinite at a pole or on overflow. At an infinite x it
/// is 0 for a spherical function and NaN for the others.
class BesselFunction {
 public:
  explicit BesselFunction(double nu, const BesselOptions& options = {});

  double operator()(double x) const;
  std::vector<double> operator()(const std::vector<double>& x, int threads = 0) const;

  /// out[i] = f(x[i]), for points in any order. `out` may be `x`. `threads = 0` follows OpenMP's setting.
  void evaluate(const double* x, Index count, double* out, int threads = 0) const;

 private:
  std::shared_ptr<const detail::bessel::BesselValues> values_;
};

}  // namespace phaseroots

#if !defined(PHASEROOTS_COMPILED)
#include "phaseroots/detail/hide_macros.hpp"
#include "phaseroots/detail/bessel/bessel_function.ipp"
#include "phaseroots/detail/restore_macros.hpp"
#endif
