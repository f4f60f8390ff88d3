// The options of `solve`.
#pragma once

#include <complex>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <type_traits>
#include <vector>

namespace phaseroots {

enum class Method : std::uint8_t {
  automatic,  // a solver for each panel, chosen by the size and sign of q
  windowed,   // Bremer's windowed algorithm, which needs q > 0
};

struct SolveOptions {
  /// Where y0 and dy0 are given. By default the end of the interval that is named first.
  std::optional<double> t0;
  /// The coefficient of y', if there is one.
  std::function<double(double)> p;
  /// Up to 10^6 points at which panels must end, in any order. Those outside the interval are ignored.
  std::vector<double> breakpoints;
  Method method = Method::automatic;
  /// Chebyshev points a panel, from 4 to 64.
  int order = 24;
  /// A panel is split while its last coefficients exceed this fraction of its values. From 1e-16 to 1e-3; by
  /// default 1e-15, or 1e-13 for the windowed method, and more at orders below 9.
  std::optional<double> tol;
  /// An end of the interval, which may be infinite. y is then the solution that is smallest towards it.
  std::optional<double> recessive_at;
};

namespace detail::ode {

/// Writes the values of a coefficient at some points.
using BatchFunction = std::function<void(const std::vector<double>& points, double* values)>;

/// From a function of one point, or a number, which must outlive the result.
template <class F>
BatchFunction batched(F& function) {
  return [&function](const std::vector<double>& points, double* values) {
    for (std::size_t i = 0; i < points.size(); ++i) {
      if constexpr (std::is_arithmetic_v<F>) {
        values[i] = static_cast<double>(function);
      } else {
        values[i] = function(points[i]);
      }
    }
  };
}

struct Equation {
  BatchFunction q;
  BatchFunction p;                     // may be empty
  std::function<void()> poll = [] {};  // called every few milliseconds of work, and may throw
  std::size_t most_cells = SIZE_MAX;   // that memory can hold
};

/// What was given of y(t0) and y'(t0).
struct InitialValues {
  std::optional<std::complex<double>> y0;
  std::optional<std::complex<double>> dy0;
};

}  // namespace detail::ode

}  // namespace phaseroots
