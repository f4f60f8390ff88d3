// A coefficient that is known only by its samples, and the scan against which its fits are held.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "phaseroots/detail/errors.hpp"
#include "phaseroots/detail/panels/phase_panel.hpp"
#include "phaseroots/ode/options.hpp"

namespace phaseroots::detail::ode {

using namespace panels;

/// A sample past this counts as infinite, so that sums of samples stay finite.
inline constexpr double greatest_sample = 1e290;
inline bool usable(double sample) { return std::abs(sample) <= greatest_sample; }

/// As many as a Sturm-Liouville problem has.
inline constexpr std::size_t most_coefficients = 3;
template <class T>
using PerCoefficient = std::array<T, most_coefficients>;

struct Coefficient {
  const char* name;
  /// It has the dimension t^-power, as q (2) and p (1) have in y'' + p y' + q y = 0. With 0 it has units of
  /// its own, and is only ever compared with itself.
  int power;
  BatchFunction function;
  /// Whether it must be positive, and be fitted to a relative accuracy at every point.
  bool positive = false;
  /// An absolute error that never matters.
  double floor = 0;
  /// What messages call the variable.
  const char* variable = "t";

  std::vector<double> operator()(const std::vector<double>& points) const {
    std::vector<double> values(points.size());
    if (!points.empty()) function(points, values.data());
    return values;
  }

  [[nodiscard]] std::string place(double t) const { return std::string(variable) + " = " + to_text(t); }

  [[noreturn]] void reject_pole(double t) const {
    throw std::invalid_argument(std::string(name) + " has a pole inside the interval, near " + place(t) +
                                "; poles are allowed only at its ends, so end the interval there");
  }

  [[noreturn]] void reject_sample(double t, double value) const {
    const char* const allowed = std::isnan(value) ? "a number inside the interval"
                                : usable(value)   ? "positive inside the interval"
                                                  : "finite and below 1e290 inside the interval, with poles "
                                                    "only at its ends";
    reject(std::string(name) + "(" + variable + ")",
           (std::isnan(value) ? "nan" : to_text(value)) + " at " + place(t), allowed);
  }
};

using Coefficients = std::vector<Coefficient>;

/// Appends a point of each of `count` equal parts of a panel, by default the middle.
inline void append_even_points(const Panel& panel, std::size_t count, std::vector<double>& points,
                               double offset = 0.5) {
  const double first = panel.probe(-1);
  const double last = panel.probe(1);
  const double spacing = panel.width() / static_cast<double>(count);
  points.resize(points.size() + count);
  double* const out = points.data() + (points.size() - count);
  for (int i = 0; i < static_cast<int>(count); ++i)
    out[i] = std::min(std::max(panel.lo + spacing * (i + offset), first), last);
}

/// How far a series misses each of some samples on its panel.
inline Values misses(const Series& series, const Panel& panel, const double* points, const double* values,
                     std::size_t count) {
  const auto size = static_cast<Eigen::Index>(count);
  const Values x = panel.rough_local(ArrayView(points, size));
  return (evaluate(series, x) - ArrayView(values, size)).abs();
}

/// Samples all over the interval. They see features that the nodes of a wide panel pass over.
struct Scan {
  /// Features as wide as 1/200 of the interval hold at least one of this many evenly spaced points. It is
  /// a prime, so that the points meet every part of a period, for nearly any whole number of periods.
  static constexpr std::size_t even_points = 251;
  /// Their place in their parts of the interval. None is then a simple fraction of it, where 0/0 may lie.
  static constexpr double even_offset = 0.4142135623730951;

  Panel whole{};
  double finest = 0;           // the least distance that is told apart near t = 0
  std::vector<double> points;  // ascending
  PerCoefficient<std::vector<double>> values;

  /// The least distance that is told apart near t.
  [[nodiscard]] double grain(double t) const { return std::max(ulp(t), finest); }

  /// The median size of a coefficient, and the largest.
  [[nodiscard]] std::pair<double, double> sizes(std::size_t c) const {
    std::vector<double> sorted{0};
    for (const double value : values[c]) {
      if (usable(value)) sorted.push_back(std::abs(value));
    }
    const auto middle = sorted.begin() + static_cast<std::ptrdiff_t>(sorted.size() / 2);
    std::nth_element(sorted.begin(), middle, sorted.end());
    return {*middle, *std::max_element(middle, sorted.end())};
  }
};

}  // namespace phaseroots::detail::ode
