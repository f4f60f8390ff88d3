// Values by Debye's series: of the oscillations, and in the barrier of a high order.
#pragma once

#include <vector>

#include "phaseroots/detail/bessel/debye_series.hpp"
#include "phaseroots/detail/bessel/points.hpp"
#include "phaseroots/detail/bessel/wave.hpp"

namespace phaseroots::detail::bessel {

class DebyeValues {
 public:
  /// Towards x = 0 the series becomes Stirling's for Γ(μ), with terms that cancel. From this order on they
  /// are harmless, and the series takes over before the Taylor steps need to come near 0.
  static constexpr double least_barrier_order = 32;

  explicit DebyeValues(const Cylinder& function)
      : function_(function),
        series_(function.order, function.root_kind()),
        offset_(phase_at_infinity(function)),
        amplitude_square_(function.spherical ? 1 : (2.0 / wide_pi()).hi) {
    const double j_weight = function.j_weight().hi;
    const double y_weight = function.y_weight().hi;
    if (j_weight != 0) exponentials_.push_back({-1, j_weight / 2});
    if (y_weight != 0) exponentials_.push_back({1, function.derivative ? y_weight : -y_weight});
  }

  /// The phase is written ξ = x - μ π / 2 + μ (atan(μ / s) - μ / (s + x)), so that no part but x, which is
  /// exact, grows with x.
  void replace_above(double* points, int count) const {
    const ElementaryTables& tables = elementary_tables();
    map_points(points, count, points, [&](const auto& x) PHASEROOTS_INLINED {
      using P = std::decay_t<decltype(x)>;
      const Wide<P> order(function_.order);
      const Wide<P> s = sqrt((x - order) * (x + order));
      const Wide<P> lag = order * (atan(order / s, tables) - order / (s + x));
      const P inverse = 1.0 / s.hi;
      const DebyeSeries::Sums<P> sums = series_.at(inverse, 1);
      const Wide<P> angle = loose_sum(plain_angle(x), lag + Wide<P>(offset_));
      return amplitude(x, s.hi, inverse) * wave(1.0 + sums.even, sums.odd, angle, tables);
    });
  }

  /// With the depth η = μ ln((μ + s) / x) - s, J and -Y / 2 are e^∓η (U ∓ V) / √(2πs).
  void replace_below(double* points, int count) const {
    const ElementaryTables& tables = elementary_tables();
    map_points(points, count, points, [&](const auto& point) PHASEROOTS_INLINED {
      using P = std::decay_t<decltype(point)>;
      const P x = if_less(point, least_argument, least_argument, point);
      const Wide<P> order(function_.order);
      const Wide<P> s = sqrt((order - x) * (order + x));
      const Wide<P> depth = order * log((order + s) / x, tables) - s;
      const P inverse = 1.0 / s.hi;
      const DebyeSeries::Sums<P> sums = series_.at(inverse, -1);
      const P size = amplitude(x, s.hi, inverse);
      P value(0.0);
      for (const Exponential& term : exponentials_) {
        const P factor = size * term.weight;
        const Wide<P> sum = ordered_sum(factor, product(factor, mul_add(sums.odd, term.growth, sums.even)));
        value = value + times_exp(sum, scaled(depth, term.growth), tables).hi;
      }
      return value;
    });
  }

 private:
  /// Here every function of an order past `least_barrier_order` is 0 or infinite, but μ / x is finite.
  static constexpr double least_argument = 1e-100;

  struct Exponential {
    double growth;  // the sign of η in the exponent
    double weight;
  };

  /// √(2 / πs), times s / x for a derivative and √(π / 2x) for a spherical function.
  template <class P>
  [[nodiscard]] PHASEROOTS_INLINE P amplitude(const P& x, const P& s, const P& inverse_s) const {
    const P square = (function_.derivative ? s : inverse_s) * amplitude_square_;
    const P root = sqrt(function_.spherical ? square / x : square);
    return function_.derivative ? root / x : root;
  }

  Cylinder function_;
  DebyeSeries series_;
  DoubleDouble offset_;
  double amplitude_square_;
  std::vector<Exponential> exponentials_;
};

}  // namespace phaseroots::detail::bessel
