// The chart beside a singular end other than 0: each coefficient as a smooth multiple of a power of distance.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <vector>

#include "phaseroots/detail/eigen/chart.hpp"
#include "phaseroots/detail/ode/power_fit.hpp"

namespace phaseroots::detail::eigen {

/// There is none if a coefficient overflows well before the end, as it does in a steep barrier.
inline std::optional<Chart> end_chart(const Request& request, const Chart& given, int side) {
  // The model is fitted on at most this share of the room that it has, and used on this share of that.
  constexpr double fitted_share = 0.5;
  constexpr double used_share = 0.25;
  // It is held against this many even samples, for features 1/200 of the interval wide.
  constexpr std::size_t checks = 128;
  const Panel whole{request.interval.lo, request.interval.hi};
  const double end = whole.end(side);
  double room = std::isfinite(whole.width()) ? whole.width() : std::abs(end);
  if (!request.breakpoints.empty())
    room = std::min(
        room, 2 * std::abs(end - (side < 0 ? request.breakpoints.front() : request.breakpoints.back())));
  const auto placed = [&](Chart chart, double width) {
    chart.origin = end;
    chart.width = std::abs((end - side * width) - end);
    return chart;
  };
  if (side > 0 && request.at_right_end)
    return placed(Chart(*request.at_right_end), std::ldexp(used_share, std::ilogb(room)));

  std::vector<double> checked;
  ode::append_even_points({0, fitted_share * room}, checks, checked);
  const std::optional<ode::EndFit> model =
      ode::fit_powers(given.coefficients, end, side, fitted_share * room, checked);
  if (!model) return {};
  Functions functions;
  const double width = used_share * model->width;
  double error = 0;
  for (std::size_t c = 0; c < functions.size(); ++c) {
    const ode::PowerFit& fit = model->fits[c];
    functions[c] = [fit](const std::vector<double>& points, double* values) {
      // A power that underflows has lost its digits, however large its factor.
      const double least = fit.exponent > 0 ? fit.width * std::pow(least_positive, 1 / fit.exponent) : 0;
      for (std::size_t i = 0; i < points.size(); ++i)
        values[i] = std::abs(points[i]) < least ? 0 : fit(std::abs(points[i]));
    };
    for (const double distance : {width, width / checks}) {
      const double share = distance / fit.width;
      const double size = std::pow(share, fit.exponent) * (std::abs(fit.leading) + share * bound(fit.rest));
      if (size > 0) error = std::max(error, fit.error(distance) / size);
    }
  }
  Chart chart = placed(Chart(functions), width);
  chart.error = error;
  return chart;
}

}  // namespace phaseroots::detail::eigen
