// One piece of a table in the root's index, and the SIMD kernel that writes its values.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <vector>

#include "phaseroots/numeric/elementary.hpp"

namespace phaseroots::detail {

/// The values at the indices first <= k < stop.
struct Piece {
  enum class Form : std::uint8_t {
    stored,       // numbers[k - first]
    constant,     // numbers[0]
    polynomial,   // p(t), where t = (k - centre) · scale is exact
    exponential,  // exp p(t)
  };

  Index first = 0;
  Index stop = 0;
  Form form = Form::stored;
  bool may_overflow = false;
  int degree = 0;
  /// How many steps at the end of Horner's rule, after the constant term, carry their rounding errors.
  int compensated = 0;
  double scale = 1;
  /// For p: its degree + 1 coefficients, then the low parts of the first compensated + 1.
  std::vector<double> numbers;

  [[nodiscard]] double centre() const { return static_cast<double>(first + stop - 1) / 2; }
};

/// Where a stretch of values goes: out[j] = sign · (alternating ? (-1)^j : 1) · value(first + j · step).
struct Stretch {
  Index first;
  Index count;
  int step;  // 1 or -1
  double sign;
  bool alternating;
  double* out;

  /// The part that starts `offset` values in and has `length` values.
  [[nodiscard]] Stretch part(Index offset, Index length) const {
    const double first_sign = alternating && offset % 2 != 0 ? -sign : sign;
    return {first + offset * step, length, step, first_sign, alternating, out + offset};
  }
};

/// e^x as a double, to 0.6 ulp.
template <class P>
PHASEROOTS_INLINE P rounded_exp(const Wide<P>& x, const ElementaryTables& tables) {
  // The high part of ln 2 has 32 bits, so that its product with k is exact.
  constexpr double ln2_high = 0x1.62e42feep-1;
  const double ln2_low = (wide_ln2().hi - ln2_high) + wide_ln2().lo;
  const P bounded = clamped(x.hi, -exponent_limit, exponent_limit);
  const P k = nearest_whole(product(bounded, 1 / wide_ln2().hi));
  const Wide<P> rest =
      two_sum(mul_add(k, -ln2_high, bounded), mul_add(k, -ln2_low, clamped(x.lo, -1.0, 1.0)));
  P tail(tables.inverse_factorial[13].hi);
  for (int j = 12; j >= 2; --j) tail = mul_add(tail, rest.hi, tables.inverse_factorial[j].hi);
  const Wide<P> head = ordered_sum(P(1.0), rest.hi);
  const P small = mul_add(product(rest.hi, rest.hi), tail, mul_add(rest.lo, head.hi, head.lo));
  return times_power_of_two(head.hi + small, k);
}

/// p(t) as an unnormalised sum.
template <class P>
PHASEROOTS_INLINE Wide<P> piece_polynomial(const double* high, int degree, int compensated, const P& t) {
  const double* low = high + degree + 1;
  P plain(high[degree]);
  for (int j = degree - 1; j > compensated; --j) plain = mul_add(plain, t, high[j]);
  Wide<P> sum(P(high[compensated]), mul_add(plain, t, low[compensated]));
  for (int j = compensated - 1; j >= 0; --j) {
    const Wide<P> head = two_product(sum.hi, t);
    const Wide<P> next = two_sum(head.hi, P(high[j]));
    sum = {next.hi, mul_add(sum.lo, t, next.lo + (head.lo + low[j]))};
  }
  return sum;
}

/// The root loop. Every value comes from the same instructions whichever lane computes it, so its bits do
/// not depend on how it is read.
template <class P, bool exponential>
PHASEROOTS_INLINE void write_polynomial(const Piece& piece, const Stretch& stretch,
                                        const ElementaryTables& tables) {
  static constexpr std::array<double, batch_size + 1> alternation = {1, -1, 1, -1, 1, -1, 1, -1, 1, -1, 1, -1,
                                                                     1, -1, 1, -1, 1, -1, 1, -1, 1, -1, 1, -1,
                                                                     1, -1, 1, -1, 1, -1, 1, -1, 1};
  static constexpr std::array<double, batch_size> counter = {0,  1,  2,  3,  4,  5,  6,  7,  8,  9,  10,
                                                             11, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21,
                                                             22, 23, 24, 25, 26, 27, 28, 29, 30, 31};
  const double* const numbers = piece.numbers.data();
  const int degree = piece.degree;
  const int compensated = piece.compensated;
  const Index count = stretch.count;
  double* const out = stretch.out;
  const double stride = stretch.step * piece.scale;
  const P sign = (stretch.alternating ? P::load(alternation.data()) : P(1.0)) * stretch.sign;
  const P advance(stride * P::lanes);
  P t = mul_add(P::load(counter.data()), stride,
                (static_cast<double>(stretch.first) - piece.centre()) * piece.scale);
  for (Index done = 0; done < count; done += P::lanes, t = t + advance) {
    const Wide<P> sum = piece_polynomial(numbers, degree, compensated, t);
    P value = sum.hi + sum.lo;
    if constexpr (exponential) value = rounded_exp(two_sum(sum.hi, sum.lo), tables);
    value = value * sign;
    if (count - done >= P::lanes) {
      value.store(out + done);
    } else {
      std::array<double, P::lanes> last;  // NOLINT(*-member-init)
      value.store(last.data());
      std::copy_n(last.begin(), count - done, out + done);
    }
  }
}

/// Writes a stretch that lies within the piece.
inline void write_piece(const Piece& piece, const Stretch& stretch) {
  const ElementaryTables& tables = elementary_tables();
  if (piece.form == Piece::Form::polynomial) {
    with_simd([&](auto isa) PHASEROOTS_INLINED {
      write_polynomial<LongPack<decltype(isa)>, false>(piece, stretch, tables);
    });
  } else if (piece.form == Piece::Form::exponential) {
    with_simd([&](auto isa) PHASEROOTS_INLINED {
      write_polynomial<Pack<decltype(isa)>, true>(piece, stretch, tables);
    });
  } else if (piece.form == Piece::Form::constant && !stretch.alternating) {
    std::fill_n(stretch.out, stretch.count, stretch.sign * piece.numbers[0]);
  } else {
    const Index stride = piece.form == Piece::Form::stored ? stretch.step : 0;
    const Index offset = stride == 0 ? 0 : stretch.first - piece.first;
    double sign = stretch.sign;
    for (Index j = 0; j < stretch.count; ++j, sign = stretch.alternating ? -sign : sign) {
      stretch.out[j] = sign * piece.numbers[offset + j * stride];
    }
  }
}

}  // namespace phaseroots::detail
