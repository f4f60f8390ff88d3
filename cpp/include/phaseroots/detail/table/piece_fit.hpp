// Fitting a piece of an index table to samples at Chebyshev points, in double-double.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <optional>
#include <utility>

#include "phaseroots/detail/table/piece.hpp"

namespace phaseroots::detail::table {

/// Samples of one quantity: value = factor · exp(exponent). With an exponent, the factor is positive.
struct ColumnSamples {
  Batch factor;
  Batch exponent;
  bool has_exponent = false;
};

/// At most 1/16 of an ulp, so that the one rounding of the loop is nearly all of a value's error.
inline constexpr double fit_tolerance = 0x1p-57;

/// The error of a fit is at most tolerance · max(|value|, floor).
struct ColumnSpec {
  double tolerance = fit_tolerance;
  double floor = 0;
  /// Whether the values are in order, and must stay so across pieces where they are less than an ulp apart.
  bool ordered = false;
};

/// The Chebyshev points of the second kind, ascending, and the matrices that act on values there. Their
/// number is even. Even and odd degrees do not mix, so each row of a matrix serves a pair of its inputs.
struct FitGrid {
  int points;
  Batch nodes{};
  using Rows = std::array<Batch, batch_size / 2>;
  Rows to_chebyshev{};  // [j]: the coefficients that value j contributes; its mirror image gives the same but
                        // for signs
  Rows to_monomial{};   // [j]: the coefficients of T_2j and of T_2j+1

  explicit FitGrid(int count) : points(count) {
    const int last = points - 1;
    for (int j = 0; j < points; ++j) nodes.set(j, sin_pi(DoubleDouble(2.0 * j - last) / (2.0 * last)));
    nodes.pad(points);
    for (int j = 0; j < points / 2; ++j) {
      for (int m = 0; m < points; ++m) {
        // T_m(x_j) = cos(π m (last - j) / last), which is again one of the points.
        const int turn = m * (last - j) % (2 * last);
        const double weight = (j % last == 0 ? 1.0 : 2.0) * (m % last == 0 ? 0.5 : 1.0);
        to_chebyshev[j].set(m, nodes[std::abs(last - turn)] * weight / static_cast<double>(last));
      }
    }
    const auto monomial = [&](int degree, int m) -> double& { return to_monomial[degree / 2].hi[m]; };
    monomial(0, 0) = monomial(1, 1) = 1;
    for (int j = 2; j < points; ++j) {
      for (int m = j % 2; m <= j; m += 2)
        monomial(j, m) = (m > 0 ? 2 * monomial(j - 1, m - 1) : 0) - monomial(j - 2, m);
    }
  }
};

/// Half a batch resolves a power of the index on a range this many times shorter than its distance from 0.
inline constexpr Index short_range_ratio = 8;

inline const FitGrid& fit_grid(Index first, Index stop) {
  static Once<const FitGrid> coarse;
  static Once<const FitGrid> fine;
  return (stop - first) * short_range_ratio <= first ? coarse.get([] { return FitGrid(batch_size / 2); })
                                                     : fine.get([] { return FitGrid(batch_size); });
}

/// The first `count` lanes of out = Σ rows[j] · pairs[2j + (lane mod 2)], over the first `count` values of
/// `pairs`. The rows of a triangular matrix reach no further than their pair.
inline void combine_rows(const FitGrid::Rows& rows, const Batch& pairs, int count, bool triangular,
                         Batch& out) {
  with_simd([&](auto isa) PHASEROOTS_INLINED {
    using P = Pack<decltype(isa)>;
    const P parity = make_pack<P>([](int j) { return j % 2; });
    const int stop = count;
    for (int first = 0; first < stop; first += P::lanes) {
      P high(0.0);
      P low(0.0);
      for (int j = triangular ? first : 0; j < stop; j += 2) {
        const Wide<P> weight = if_less(parity, 0.5, Wide<P>(pairs[j]), Wide<P>(pairs[j + 1]));
        const Wide<P> sum = horner_step(rows[j / 2].load<P>(first), weight, Wide<P>(high, low));
        high = sum.hi;
        low = sum.lo;
      }
      out.store(first, two_sum(high, low));
    }
  });
}

/// The Chebyshev coefficients of these values at the grid's points.
inline Batch chebyshev_coefficients(const FitGrid& grid, const Batch& values) {
  Batch pairs;
  for (int j = 0; j < grid.points / 2; ++j) {
    pairs.set(2 * j, loose_sum(values[j], values[grid.points - 1 - j]));
    pairs.set(2 * j + 1, loose_sum(values[j], -values[grid.points - 1 - j]));
  }
  Batch coefficients;
  combine_rows(grid.to_chebyshev, pairs, grid.points, false, coefficients);
  return coefficients;
}

/// The first fast shape that has room for this one, or else this one.
inline Shape padded_shape(const Shape& needed) {
  for (const Shape& shape : fast_shapes) {
    if (needed.steady && shape.degree >= needed.degree && shape.compensated >= needed.compensated)
      return shape;
  }
  return needed;
}

/// Plain steps of Horner's rule err by about this share of the terms that they sum.
inline constexpr double plain_step_error = 0x1p-53;
/// A piece shorter than this allows for twice that error: its terms fall slowly, so that several steps add
/// theirs, and its fit costs more than one more compensated step does.
inline constexpr Index short_piece = Index{1} << 12;
/// Values that vary by less than this share of the constant term round to within a factor of 2 of it.
inline constexpr double steady_variation = 0.49;

/// The polynomial with these Chebyshev coefficients, cut to an absolute error, if they resolve it. The
/// coefficients past the cut are lost.
inline std::optional<Piece> polynomial_piece(const FitGrid& grid, Batch& chebyshev, Index first, Index stop,
                                             double allowed) {
  // Two negligible coefficients, one of each parity, show that the series has converged.
  int degree = grid.points - 1;
  for (double cut = 0; degree > 1 && (cut += std::abs(chebyshev.hi[degree])) <= allowed;) --degree;
  if (degree > grid.points - 3) return std::nullopt;

  Batch monomial;
  chebyshev.set(degree + 1, 0.0);
  combine_rows(grid.to_monomial, chebyshev, degree + 1, true, monomial);
  const double step_error = (stop - first < short_piece ? 2 : 1) * plain_step_error;
  int compensated = degree;
  for (double plain = 0;
       compensated > 0 && (plain += std::abs(monomial.hi[compensated])) * step_error <= allowed;) {
    --compensated;
  }
  double variation = 0;
  for (int j = 1; j <= degree; ++j) variation += std::abs(monomial.hi[j]);
  const bool steady = variation < steady_variation * std::abs(monomial.hi[0]);
  const Shape shape = padded_shape({std::max(degree, compensated + 1), compensated, steady});
  for (; degree < shape.degree; ++degree) monomial.set(degree + 1, 0.0);
  compensated = shape.compensated;

  // The kernel's variable is the index times a power of two, not divided by the half width.
  const double half_width = static_cast<double>(stop - first - 1) / 2;
  const auto unit = static_cast<double>(Index{1} << static_cast<int>(binary_exponent(half_width)));
  const DoubleDouble ratio = DoubleDouble(unit) / half_width;
  Piece piece{first, stop, Piece::Form::polynomial, false, shape, 1 / unit, {}};
  piece.numbers.resize(degree + compensated + 2);
  DoubleDouble power = 1.0;
  for (int j = 0; j <= compensated; ++j, power = loose_product(power, ratio)) {
    const DoubleDouble coefficient = monomial[j] * power;
    piece.numbers[j] = coefficient.hi;
    piece.numbers[degree + 1 + j] = coefficient.lo;
  }
  // The first plain coefficient is large enough that it must be rounded only once.
  piece.numbers[compensated + 1] = (monomial[compensated + 1] * power).hi;
  for (int j = compensated + 2; j <= degree; ++j) {
    power.hi *= ratio.hi;
    piece.numbers[j] = monomial.hi[j] * power.hi;
  }
  return piece;
}

/// The least and the greatest of an even number of values, from both ends at once and without branches.
inline std::pair<double, double> extremes(const Batch& values, int count) {
  double least = values.hi[0];
  double most = least;
  for (int j = 0, k = count - 1; j < k; ++j, --k) {
    least = std::min(least, std::min(values.hi[j], values.hi[k]));
    most = std::max(most, std::max(values.hi[j], values.hi[k]));
  }
  return {least, most};
}

/// A piece may span this ratio of sizes. Past it, noise in the large samples could pass for the small ones.
inline constexpr double largest_range = 0x1p24;

/// Values in order are fitted to this share of the mean gap between neighbours, which keeps them in order,
/// but no closer than the relative noise of samples in double-double.
inline constexpr double share_of_gap = 1.0 / 32;
inline constexpr double sample_noise = 0x1p-98;

/// Fits the values themselves.
inline std::optional<Piece> fit_values(const FitGrid& grid, const Batch& values, Index first, Index stop,
                                       const ColumnSpec& spec) {
  const auto [least, most] = extremes(values, grid.points);
  const double smallest = std::max({least, -most, spec.floor});
  if (std::max(-least, most) > largest_range * smallest) return std::nullopt;
  Batch chebyshev = chebyshev_coefficients(grid, values);
  double allowed = spec.tolerance * smallest;
  if (spec.ordered) {
    const double gap = 2 * std::abs(chebyshev.hi[1]) / static_cast<double>(stop - first);
    allowed = std::min(allowed, std::max(share_of_gap * gap, sample_noise * smallest));
  }
  return polynomial_piece(grid, chebyshev, first, stop, allowed);
}

/// Below the first, e^x rounds to 0. Near the second it overflows.
inline constexpr double underflow_exponent = -746;
inline constexpr double overflow_exponent = 709.78;

/// Fits the logarithms of the values, or finds that all underflow or all overflow.
inline std::optional<Piece> fit_logarithms(const FitGrid& grid, const Batch& logarithms, Index first,
                                           Index stop, const ColumnSpec& spec) {
  Batch chebyshev = chebyshev_coefficients(grid, logarithms);
  double spread = 0;
  for (int j = 1; j < grid.points; ++j) spread += std::abs(chebyshev.hi[j]);
  const double mean = chebyshev.hi[0];
  const bool overflows = mean - spread > overflow_exponent + 1;
  if (overflows || mean + spread < underflow_exponent) {
    const double value = overflows ? std::numeric_limits<double>::infinity() : 0.0;
    return Piece{first, stop, Piece::Form::constant, overflows, {}, 1, {value}};
  }
  if (spread > largest_range) return std::nullopt;
  std::optional<Piece> piece = polynomial_piece(grid, chebyshev, first, stop, spec.tolerance);
  if (piece) {
    piece->form = Piece::Form::exponential;
    piece->may_overflow = mean + spread > overflow_exponent;
  }
  return piece;
}

/// An exponential is folded into the polynomial, which makes a faster loop, if its argument varies by less
/// than the first of these and the logarithm of the value stays within the second.
inline constexpr double mild_exponent_range = 2;
inline constexpr double mild_exponent_size = 600;

/// The piece for samples at the grid's points on [first, stop - 1], unless the range needs splitting.
inline std::optional<Piece> fit_piece(const FitGrid& grid, ColumnSamples& samples, Index first, Index stop,
                                      const ColumnSpec& spec) {
  samples.factor.pad(grid.points);
  if (!samples.has_exponent) return fit_values(grid, samples.factor, first, stop, spec);
  samples.exponent.pad(grid.points);
  const auto [least, most] = extremes(samples.exponent, grid.points);
  const double size = std::abs(most + wide_ln2().hi * binary_exponent(samples.factor.hi[0]));
  if (most - least < mild_exponent_range && size < mild_exponent_size) {
    batch_times_exp(samples.factor, samples.exponent, grid.points, samples.factor);
    return fit_values(grid, samples.factor, first, stop, spec);
  }
  batch_add_log(samples.factor, 1.0, grid.points, samples.exponent);
  return fit_logarithms(grid, samples.exponent, first, stop, spec);
}

/// The piece that stores these values outright.
inline Piece stored_piece(Index first, std::vector<double> values) {
  const bool overflows = std::any_of(values.begin(), values.end(), [](double v) { return std::isinf(v); });
  const Index stop = first + static_cast<Index>(values.size());
  return {first, stop, Piece::Form::stored, overflows, {}, 1, std::move(values)};
}

/// The piece for samples at the whole indices from `first` on.
inline Piece stored_piece(ColumnSamples& samples, Index first, int count) {
  if (samples.has_exponent) {
    samples.factor.pad(count);
    samples.exponent.pad(count);
    batch_times_exp(samples.factor, samples.exponent, count, samples.factor);
  }
  return stored_piece(first, {samples.factor.hi, samples.factor.hi + count});
}

}  // namespace phaseroots::detail::table
