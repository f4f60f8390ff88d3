// The definitions of families/bessel_function.hpp.
#pragma once

#include "phaseroots/detail/bessel/values.hpp"
#include "phaseroots/detail/table/item_loop.hpp"
#include "phaseroots/detail/table/parallel.hpp"
#include "phaseroots/families/bessel_function.hpp"

namespace phaseroots {
namespace detail::bessel {

/// A thread repays its waking on this many points.
inline constexpr Index value_grain = Index{1} << 13;
/// An order with this many points is shared among threads, and polls between stretches of this length.
inline constexpr Index long_stretch = Index{1} << 20;

PHASEROOTS_API void evaluate_orders(const double* orders, const Index* starts, Index order_count,
                                    const BesselOptions& options, const double* x, double* out, int threads,
                                    const Poll& poll) {
  const auto evaluate = [&](Index i, int inner_threads, const Poll& inner_poll) {
    const BesselFunction function(orders[i], options);
    for (Index first = starts[i]; first < starts[i + 1]; first += long_stretch) {
      if (inner_poll) inner_poll();
      function.evaluate(x + first, std::min(long_stretch, starts[i + 1] - first), out + first, inner_threads);
    }
  };
  if (order_count == 1 || starts[order_count] - starts[0] >= order_count * long_stretch) {
    for (Index i = 0; i < order_count; ++i) evaluate(i, threads, poll);
  } else {
    table::for_each_item(order_count, threads, poll,
                         [&](Index i, const Poll& inner) { evaluate(i, 1, inner); });
  }
}

}  // namespace detail::bessel

PHASEROOTS_API BesselFunction::BesselFunction(double nu, const BesselOptions& options)
    : values_(std::make_shared<const detail::bessel::BesselValues>(nu, options)) {}

PHASEROOTS_API double BesselFunction::operator()(double x) const {
  values_->evaluate(&x, 1, &x);
  return x;
}

PHASEROOTS_API std::vector<double> BesselFunction::operator()(const std::vector<double>& x,
                                                              int threads) const {
  std::vector<double> values(x.size());
  evaluate(x.data(), static_cast<Index>(x.size()), values.data(), threads);
  return values;
}

PHASEROOTS_API void BesselFunction::evaluate(const double* x, Index count, double* out, int threads) const {
  if (count < 0) detail::reject("count", std::to_string(count), "at least 0");
  detail::table::parallel_for(count, detail::bessel::value_grain, threads, [&](Index begin, Index end) {
    values_->evaluate(x + begin, end - begin, out + begin);
  });
}

}  // namespace phaseroots
