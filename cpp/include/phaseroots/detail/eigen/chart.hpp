// The coefficients as functions of s = x - origin. Beside a singular end other than 0 the origin is that end,
// and the functions are a model of the given ones that holds far below the spacing of doubles.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include "phaseroots/detail/eigen/medium.hpp"
#include "phaseroots/detail/ode/coefficient.hpp"
#include "phaseroots/eigen/options.hpp"

namespace phaseroots::detail::eigen {

/// The places of the coefficients in their lists.
inline constexpr std::size_t of_q = 0;
inline constexpr std::size_t of_p = 1;
inline constexpr std::size_t of_w = 2;

/// p and w must lie between this and its reciprocal where an eigenfunction lives.
inline constexpr double least_positive = 1e-280;

/// q, p and w at one point.
struct Point {
  double q;
  double p;
  double w;

  [[nodiscard]] bool usable() const {
    const auto in_range = [](double value) { return least_positive <= value && value <= 1 / least_positive; };
    return ode::usable(q) && in_range(p) && in_range(w) && in_range(w / p) && ode::usable(q / w);
  }
};

struct Chart {
  double origin = 0;
  ode::Coefficients coefficients;
  /// How far from the origin it is used, and the relative error of a model.
  double width = infinity;
  double error = 0;

  explicit Chart(const Functions& functions) {
    const std::array<const char*, 3> names{"q", "p", "w"};
    const ode::BatchFunction one = [](const std::vector<double>& points, double* values) {
      std::fill_n(values, points.size(), 1.0);
    };
    for (std::size_t c = 0; c < names.size(); ++c) {
      ode::Coefficient& coefficient =
          coefficients.emplace_back(ode::Coefficient{names[c], 0, functions[c] ? functions[c] : one});
      coefficient.positive = c != of_q;
      coefficient.variable = "x";
    }
  }

  /// Replaces q beyond a point by a constant.
  void hold_q(double from, int side, double value) {
    ode::BatchFunction& q = coefficients[of_q].function;
    q = [given = q, from, side, value](const std::vector<double>& points, double* values) {
      given(points, values);
      for (std::size_t i = 0; i < points.size(); ++i)
        if ((points[i] - from) * side > 0) values[i] = value;
    };
  }

  /// A p or w that is negative is refused. Other bad values are left to the caller.
  [[nodiscard]] std::vector<Point> operator()(const std::vector<double>& points) const {
    const std::array<std::vector<double>, 3> values{coefficients[of_q](points), coefficients[of_p](points),
                                                    coefficients[of_w](points)};
    std::vector<Point> result(points.size());
    for (std::size_t i = 0; i < points.size(); ++i) {
      result[i] = {values[of_q][i], values[of_p][i], values[of_w][i]};
      for (const std::size_t c : {of_p, of_w}) {
        if (values[c][i] < 0) coefficients[c].reject_sample(origin + points[i], values[c][i]);
      }
    }
    return result;
  }
};

/// Whether each end is finite, with a bounded q and with a p and a w that tend to positive limits.
inline Sides<bool> ordinary_ends(const Chart& chart, const Panel& whole) {
  // The probes at 0, as shares of the length, and elsewhere in ulp.
  constexpr std::array<double, 2> near_zero{0x1p-200, 0x1p-100};
  constexpr std::array<double, 2> elsewhere{0x1p2, 0x1p12};
  // Between the two probes, even a logarithm or a power 0.001 changes by more than this share.
  constexpr double steady = 1e-3;
  // A first call on a few unlike points would say little of how the function wants to be called.
  constexpr std::size_t inner_points = 19;
  if (std::isinf(whole.lo) && std::isinf(whole.hi)) return {};
  const double finite_end = std::isinf(whole.lo) ? whole.hi : whole.lo;
  const double length =
      std::isinf(whole.width()) ? (finite_end == 0 ? 1 : std::abs(finite_end)) : whole.width();
  const Panel inner = std::isinf(whole.lo) ? Panel{whole.hi - length, whole.hi}
                                           : Panel{whole.lo, std::min(whole.lo + length, whole.hi)};
  std::vector<double> points;
  ode::append_even_points(inner, inner_points, points);
  for (const int side : {-1, 1}) {
    const double end = inner.end(side);
    for (std::size_t i = 0; i < 2; ++i) {
      const double distance =
          end == 0 ? near_zero[i] * length : std::min(elsewhere[i] * ulp(end), length / 4);
      points.push_back(
          std::clamp(end - side * distance, next_double(inner.lo, 1), next_double(inner.hi, -1)));
    }
  }
  const std::vector<Point> values = chart(points);
  Sides<bool> ordinary{};
  for (const int side : {-1, 1}) {
    const std::size_t first = inner_points + 1 + side;
    const Point& nearer = values[first];
    const Point& further = values[first + 1];
    const double distance = std::abs(points[first] - inner.end(side));
    // Only a finite interval says on what scale a pole at 0 could be too weak to matter.
    const double scale = std::isinf(whole.width()) && finite_end == 0 ? 1 / least_positive : length;
    const bool bounded = std::abs(nearer.q) <= (1 + steady) * std::abs(further.q) ||
                         std::abs(nearer.q) * distance * scale <= epsilon * nearer.p;
    ordinary[side] = std::isfinite(whole.end(side)) && nearer.usable() && further.usable() && bounded &&
                     std::abs(nearer.p - further.p) <= steady * further.p &&
                     std::abs(nearer.w - further.w) <= steady * further.w;
  }
  return ordinary;
}

}  // namespace phaseroots::detail::eigen
