// What is known of one end of the interval. s is the distance from a finite end.
#pragma once

#include <cmath>
#include <cstdint>
#include <optional>

#include "phaseroots/detail/ode/euler.hpp"

namespace phaseroots::detail::ode {

/// How a solution behaves where the cells stop short of an end.
struct Trend {
  /// s y'/y there.
  double exponent = 0;
  /// The power of s that it follows beyond. An infinite one means that it has left the range of doubles.
  double power = 0;
  /// A bound on the error of `exponent`.
  double error = 0;
};

struct End {
  enum class Kind : std::uint8_t {
    ordinary,   // the coefficients are bounded, or have a logarithm at most
    regular,    // s² q and s p have limits
    irregular,  // they do not, or the coefficients overflow
    infinite,
  };

  int side;
  double place;
  Kind kind = Kind::ordinary;
  /// The t at which the fit of samples stops.
  double edge = place;
  /// From the edge down to the distance `radius`, cells come from this model, and have the end as origin.
  std::optional<EndFit> model{};
  double radius = 0;

  Trend recessive{};
  Trend dominant{};
  /// At a regular end, the Frobenius series of the recessive solution in s / radius.
  CompactSeries series = constant_series(1);
  /// The same for s² times the normal form of q.
  CompactSeries normal = constant_series(0);

  /// At an infinite end, s is measured from `base`. Beyond `kept` the march has not yet forgotten its start,
  /// and at `calm` the solution is about to start its decay.
  double base = 0;
  double kept = 0;
  double calm = 0;

  [[nodiscard]] double cut() const { return std::abs(edge - place); }
};

}  // namespace phaseroots::detail::ode
