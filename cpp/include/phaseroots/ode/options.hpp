// The options of `solve`.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

namespace phaseroots {

enum class Method : std::uint8_t {
  automatic,  // a solver for each panel, chosen by the size and sign of q
  windowed,   // Bremer's windowed algorithm, which needs q > 0
};

struct SolveOptions {
  /// Where y0 and dy0 are given. The left end by default.
  std::optional<double> t0;
  /// The coefficient of y', if there is one.
  std::function<double(double)> p;
  /// Points of the interval at which panels must end, in any order.
  std::vector<double> breakpoints;
  Method method = Method::automatic;
  /// Chebyshev points a panel, from 4 to 64.
  int order = 24;
  /// A panel is split while its last coefficients exceed this fraction of its values. From 1e-16 to 1e-3; by
  /// default 1e-15, or 1e-13 for the windowed method, and more at orders below 9.
  std::optional<double> tol;
};

namespace detail::ode {

/// Writes the values of a coefficient at some points.
using BatchFunction = std::function<void(const std::vector<double>& points, double* values)>;

struct Equation {
  BatchFunction q;
  BatchFunction p;                     // may be empty
  std::function<void()> poll = [] {};  // called every few milliseconds of work, and may throw
};

}  // namespace detail::ode

}  // namespace phaseroots
