// y and y' at points, with their scale kept apart, so that nothing overflows before the last step.
#pragma once

#include <array>
#include <cmath>
#include <cstdint>

#include "phaseroots/detail/panels/batches.hpp"

namespace phaseroots::detail::solution {

using namespace panels;

/// y = value · exp(log_scale), and likewise the local amplitude. y' = slope · exp(log_scale + slope_shift).
///
/// At a singular end either exponent may be infinite. If log_scale is, y' = slope · exp(slope_shift).
struct Sample {
  double value;
  double slope;
  double envelope;
  DoubleDouble log_scale{};
  double slope_shift = 0;
  /// Where y oscillates, the solution a quarter turn ahead, so that the envelope is hypot(value, quadrature).
  double quadrature = 0;

  [[nodiscard]] DoubleDouble slope_log_scale() const {
    return std::isinf(log_scale.hi) || std::isinf(slope_shift) ? slope_shift : log_scale + slope_shift;
  }

  /// Those that overflow are infinite.
  [[nodiscard]] double y() const { return plain_times_exp(value, log_scale); }
  [[nodiscard]] double dy() const { return plain_times_exp(slope, slope_log_scale()); }
};

/// How much of a sample is wanted. Each includes those before it.
enum class Depth : std::uint8_t { value, slope, envelope };

/// A batch of samples. Only the rows that the depth asks for are set.
struct Samples {
  Row value;
  Row slope;
  Row envelope;
  Row quadrature;
  Batch log_scale;
  bool one_scale = false;  // whether log_scale is the same at all points

  [[nodiscard]] Sample at(int j, Depth depth) const {
    Sample sample{value.at[j], depth >= Depth::slope ? slope.at[j] : 0, 0, log_scale[j]};
    if (depth == Depth::envelope) {
      sample.envelope = envelope.at[j];
      sample.quadrature = quadrature.at[j];
    }
    return sample;
  }
};

/// Σ x^j / (first + stride j)! over `terms` terms: with x = -θ², the Taylor series of sin θ / θ or cos θ.
template <int first, int stride, int terms, class P>
PHASEROOTS_INLINE P factorial_series(const P& x) {
  constexpr std::array<double, terms> coefficients = [] {
    std::array<double, terms> result{};
    double factorial = 1;
    for (int j = 0, n = 0; j < terms; ++j) {
      while (n < first + stride * j) factorial *= ++n;
      result[j] = 1 / factorial;
    }
    return result;
  }();
  P sum(coefficients[terms - 1]);
  PHASEROOTS_UNROLL
  for (int j = terms - 2; j >= 0; --j) sum = mul_add(sum, x, coefficients[j]);
  return sum;
}

/// A little over ln 2 / 2. Up to it, the 14th term of e^x is under 2^-57.
inline constexpr double small_exponent = 0.35;

/// e^x - 1 for |x| up to that.
template <class P>
PHASEROOTS_INLINE P small_expm1(const P& x) {
  return product(x, factorial_series<1, 1, 13>(x));
}

/// out = factor · e^exponent, to about a rounding. It underflows gradually, and overflows to infinity. If the
/// exponents are known to be `all_equal`, those of the first pack serve for the rest.
inline void scale_row(const Row& factor, const Batch& exponent, bool all_equal, int count, Row& out) {
  with_simd([&](auto isa) PHASEROOTS_INLINED {
    using P = Pack<decltype(isa)>;
    P twos(0.0);
    P excess(0.0);
    for (Lanes<P> lanes{0}; lanes.first < count; lanes.first += P::lanes) {
      if (lanes.first == 0 || !all_equal) {
        const Wide<P> x = lanes(exponent);
        const Wide<P> kept(clamped(x.hi, -exponent_limit, exponent_limit),
                           if_less(abs(x.hi), exponent_limit, x.lo, P(0.0)));
        twos = nearest_whole(product(kept.hi, 1 / wide_ln2().hi));
        excess = small_expm1(exact_mul_add(twos, -wide_ln2().hi, kept.hi) +
                             mul_add(twos, -wide_ln2().lo, kept.lo));
      }
      const P size = factor.load(lanes);
      out.store(lanes, times_power_of_two(mul_add(size, excess, size), twos));
    }
  });
}

}  // namespace phaseroots::detail::solution
