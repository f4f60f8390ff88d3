// One piece of a table in the root's index, and the SIMD kernel that writes its values.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <utility>
#include <vector>

#include "phaseroots/detail/math/elementary.hpp"

namespace phaseroots::detail::table {

using namespace math;

/// How Horner's rule evaluates a polynomial.
struct Shape {
  int degree = 0;
  /// How many steps at its end, after the constant term, carry their rounding errors.
  int compensated = 0;
  /// Whether the values are within a factor of 2 of the constant term, which makes the last step cheaper.
  bool steady = false;

  constexpr bool operator==(const Shape& other) const {
    return degree == other.degree && compensated == other.compensated && steady == other.steady;
  }
};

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
  Shape shape;
  double scale = 1;
  /// For p: its degree + 1 coefficients, then the low parts of the first compensated + 1.
  std::vector<double> numbers;

  [[nodiscard]] double centre() const { return static_cast<double>(first + stop - 1) / 2; }
};

/// Where a strip of values goes: out[j] = sign · (alternating ? (-1)^j : 1) · value(first + j · step).
struct Strip {
  Index first;
  Index count;
  int step;  // 1 or -1
  double sign;
  bool alternating;
  double* out;

  /// The part that starts `offset` values in and has `length` values. `out` may be null.
  [[nodiscard]] Strip part(Index offset, Index length) const {
    const double first_sign = alternating && offset % 2 != 0 ? -sign : sign;
    return {
        first + offset * step, length, step, first_sign, alternating, out != nullptr ? out + offset : out};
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
PHASEROOTS_INLINE Wide<P> piece_polynomial(const double* high, const Shape& shape, const P& t) {
  const int degree = shape.degree;
  const int compensated = shape.compensated;
  const double* low = high + degree + 1;
  P plain(high[degree]);
  PHASEROOTS_UNROLL
  for (int j = degree - 1; j > compensated; --j) plain = mul_add(plain, t, high[j]);
  Wide<P> sum(P(high[compensated]), mul_add(plain, t, low[compensated]));
  for (int j = compensated - 1; j >= (shape.steady ? 1 : 0); --j) {
    const Wide<P> head = two_product(sum.hi, t);
    const Wide<P> next = two_sum(head.hi, P(high[j]));
    sum = {next.hi, mul_add(sum.lo, t, next.lo + (head.lo + low[j]))};
  }
  if (!shape.steady || compensated == 0) return sum;
  // The difference of the constant term and the result is exact, by Sterbenz's lemma.
  const P result = mul_add(sum.hi, t, high[0]);
  return {result, exact_mul_add(sum.hi, t, high[0] - result) + mul_add(sum.lo, t, low[0])};
}

/// Asking for memory this many values ahead keeps it streaming during Horner's rule.
inline constexpr Index prefetch_distance = 512;

template <int lanes>
PHASEROOTS_INLINE void prefetch([[maybe_unused]] const double* first) {
#if defined(__GNUC__)
  constexpr int cache_line = 8;
  for (int j = 0; j < lanes; j += cache_line) __builtin_prefetch(first + j, 1);
#endif
}

/// The pack whose lane j holds value(j).
template <class P, class Value>
PHASEROOTS_INLINE P make_pack(const Value& value) {
  std::array<double, P::lanes> lanes{};
  for (int j = 0; j < P::lanes; ++j) lanes[j] = value(j);
  return P::load(lanes.data());
}

/// The root loop: writes value(t) along the strip. Since t is exact and lanes are independent, the bits of
/// a value do not depend on how it is read.
template <class P, class Value>
PHASEROOTS_INLINE void write_lanes(const Piece& piece, const Strip& strip, const Value& value) {
  const double stride = strip.step * piece.scale;
  const P advance(stride * P::lanes);
  P t = mul_add(make_pack<P>([](int j) { return j; }), stride,
                (static_cast<double>(strip.first) - piece.centre()) * piece.scale);
  double* out = strip.out;
  Index left = strip.count;
  for (; left > prefetch_distance + P::lanes; left -= P::lanes, out += P::lanes, t = t + advance) {
    prefetch<P::lanes>(out + prefetch_distance);
    value(t).store(out);
  }
  for (; left > 0; left -= P::lanes, out += P::lanes, t = t + advance) {
    std::array<double, P::lanes> last;
    value(t).store(left >= P::lanes ? out : last.data());
    if (left < P::lanes) {
      std::copy_n(last.begin(), left, out);
      return;
    }
  }
}

/// Nearly all the values of a long table have one of these shapes, or are padded to one. Their coefficients
/// stay in registers, which AVX2 needs to keep up with memory.
inline constexpr std::array<Shape, 4> fast_shapes = {
    {{5, 0, true}, {7, 0, true}, {7, 1, true}, {9, 1, true}}};

/// Writes the strip if the piece has the fast shape with this number.
template <std::size_t number>
bool write_fast_shape(const Piece& piece, const Strip& strip) {
  static constexpr Shape shape = fast_shapes[number];
  if (!(piece.shape == shape)) return false;
  with_simd([&](auto isa) PHASEROOTS_INLINED {
    using P = Pack<decltype(isa)>;
    std::array<double, shape.degree + shape.compensated + 2> numbers{};
    for (std::size_t j = 0; j < numbers.size(); ++j) numbers[j] = strip.sign * piece.numbers[j];
    write_lanes<P>(piece, strip, [&](const P& t) PHASEROOTS_INLINED {
      const Wide<P> sum = piece_polynomial(numbers.data(), shape, t);
      return sum.hi + sum.lo;
    });
  });
  return true;
}

/// Writes finish(p(t)) with the strip's signs, for a polynomial of any shape.
template <template <class> class PackFor, class Finish>
void write_any_shape(const Piece& piece, const Strip& strip, const Finish& finish) {
  with_simd([&](auto isa) PHASEROOTS_INLINED {
    using P = PackFor<decltype(isa)>;
    const P sign =
        strip.alternating ? make_pack<P>([](int j) { return 1 - 2 * (j % 2); }) * strip.sign : strip.sign;
    write_lanes<P>(piece, strip,
                   [&, numbers = piece.numbers.data(), shape = piece.shape](const P& t)
                       PHASEROOTS_INLINED { return finish(piece_polynomial(numbers, shape, t)) * sign; });
  });
}

template <std::size_t... numbers>
void write_polynomial(const Piece& piece, const Strip& strip, std::index_sequence<numbers...> /*shapes*/) {
  if (!strip.alternating && (write_fast_shape<numbers>(piece, strip) || ...)) return;
  write_any_shape<LongPack>(piece, strip, [](const auto& sum) PHASEROOTS_INLINED { return sum.hi + sum.lo; });
}

/// Writes a strip that lies within the piece.
inline void write_piece(const Piece& piece, const Strip& strip) {
  if (piece.form == Piece::Form::polynomial) {
    write_polynomial(piece, strip, std::make_index_sequence<fast_shapes.size()>());
  } else if (piece.form == Piece::Form::exponential) {
    const ElementaryTables& tables = elementary_tables();
    write_any_shape<Pack>(piece, strip, [&](const auto& sum) PHASEROOTS_INLINED {
      return rounded_exp(two_sum(sum.hi, sum.lo), tables);
    });
  } else if (piece.form == Piece::Form::constant && !strip.alternating) {
    with_simd([&](auto isa) PHASEROOTS_INLINED {
      using P = Pack<decltype(isa)>;
      write_lanes<P>(piece, strip,
                     [value = strip.sign * piece.numbers[0]](const P& /*t*/)
                         PHASEROOTS_INLINED { return P(value); });
    });
  } else {
    const Index stride = piece.form == Piece::Form::stored ? strip.step : 0;
    const Index offset = stride == 0 ? 0 : strip.first - piece.first;
    double sign = strip.sign;
    for (Index j = 0; j < strip.count; ++j, sign = strip.alternating ? -sign : sign) {
      strip.out[j] = sign * piece.numbers[offset + j * stride];
    }
  }
}

}  // namespace phaseroots::detail::table
