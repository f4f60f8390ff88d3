// Exponential, logarithm, arctangent and sine in double-double, for scalars and for batches.
#pragma once

#include <array>
#include <cstdint>
#include <cstring>
#include <type_traits>

#include "phaseroots/detail/math/batch.hpp"

namespace phaseroots::detail::math {

/// Series coefficients and arctangents, computed once.
struct ElementaryTables {
  /// The arctangent is tabulated at multiples of 1 / atan_steps.
  static constexpr int atan_steps = 64;

  std::array<DoubleDouble, 36> inverse_factorial;  // 1 / j!
  std::array<DoubleDouble, 64> inverse;            // 1 / j
  std::array<DoubleDouble, 20> inverse_odd;        // 1 / (2 j + 1)
  std::array<DoubleDouble, atan_steps + 1> arctangent;

  ElementaryTables() {
    inverse_factorial[0] = 1.0;
    for (std::size_t j = 1; j < inverse.size(); ++j) inverse[j] = DoubleDouble(1.0) / static_cast<double>(j);
    for (std::size_t j = 0; j < inverse_odd.size(); ++j) inverse_odd[j] = inverse[2 * j + 1];
    for (std::size_t j = 1; j < inverse_factorial.size(); ++j) {
      inverse_factorial[j] = inverse_factorial[j - 1] / static_cast<double>(j);
    }
    for (int j = 0; j <= atan_steps; ++j) arctangent[j] = euler_arctangent(j / double{atan_steps});
  }

  /// atan x = x / (1 + x²) · Σ (2j)!! / (2j+1)!! · (x² / (1 + x²))^j (DLMF 4.24.5), for an exact x² <= 1.
  static DoubleDouble euler_arctangent(double x) {
    const DoubleDouble ratio = DoubleDouble(x * x) / (1 + x * x);
    constexpr int terms = 110;  // Each is less than half the one before.
    DoubleDouble sum = 1.0;
    for (int j = terms; j > 0; --j) sum = sum * ratio * (2.0 * j) / (2.0 * j + 1) + 1.0;
    return sum * x / (1 + x * x);
  }
};

inline const ElementaryTables& elementary_tables() {
  static Once<const ElementaryTables> tables;
  return tables.get([] { return ElementaryTables(); });
}

/// s x + c in double-double, with the low part left unnormalised: one step of a compensated Horner rule.
template <class T>
PHASEROOTS_INLINE Wide<T> horner_step(const Wide<T>& s, const Wide<T>& x, const Wide<T>& c) {
  return loose_sum(loose_product(s, x), c);
}

/// Σ coefficient[j] x^j over `terms` terms, of which only the first `wide_terms` need double-double.
template <class T>
PHASEROOTS_INLINE Wide<T> power_series(const Wide<T>& x, const DoubleDouble* coefficient, int wide_terms,
                                       int terms) {
  T tail(0.0);
  for (int j = terms - 1; j >= wide_terms; --j) tail = mul_add(tail, x.hi, T(coefficient[j].hi));
  Wide<T> sum(tail);
  for (int j = wide_terms - 1; j >= 0; --j) sum = horner_step(sum, x, Wide<T>(coefficient[j]));
  return normalized(sum);
}

/// Past this size of argument, a double times the exponential is 0 or infinite.
inline constexpr double exponent_limit = 1500;

/// a 2^k for whole |k| < 3000, rounded once where the result is subnormal.
template <class T>
PHASEROOTS_INLINE T times_power_of_two(const T& a, const T& k) {
  const T third = nearest_whole(product(k, T(1.0 / 3)));
  const T step = power_of_two(third);
  return a * step * step * power_of_two(k - third - third);
}

/// factor · e^x, to 1e-28. The high part underflows gradually and overflows to infinity.
template <class T>
PHASEROOTS_INLINE Wide<T> times_exp(const Wide<T>& factor, const Wide<T>& x, const ElementaryTables& tables) {
  const T bounded = clamped(x.hi, -exponent_limit, exponent_limit);
  const T k = nearest_whole(product(bounded, T(1 / wide_ln2().hi)));
  const Wide<T> kept(bounded, if_less(abs(x.hi), T(exponent_limit), x.lo, T(0.0)));
  const Wide<T> rest = scaled(kept - Wide<T>(wide_ln2()) * k, 0.25);
  Wide<T> value = power_series(rest, tables.inverse_factorial.data(), 8, 16);
  value = value * value;
  value = value * value * factor;
  return {times_power_of_two(value.hi, k), times_power_of_two(value.lo, k)};
}

/// The whole k that puts x 2^-k between √½ and √2, for a normal x > 0. A spare lane may hold any x.
inline double binary_exponent(double x) {
  constexpr std::uint64_t root_half = 0x3fe6a09e667f3bcd;
  std::uint64_t bits = 0;
  std::memcpy(&bits, &x, sizeof x);
  return static_cast<double>(static_cast<std::int64_t>(bits - root_half) >> fraction_bits);
}

/// Applies a scalar function to each lane.
template <class T, class Function>
PHASEROOTS_INLINE T by_lane(const T& x, const Function& function) {
  if constexpr (std::is_same_v<T, double>) {
    return function(x);
  } else {
    std::array<double, T::lanes> lane;
    x.store(lane.data());
    for (double& value : lane) value = function(value);
    return T::load(lane.data());
  }
}

/// table[slot] in each lane.
template <class T>
PHASEROOTS_INLINE Wide<T> look_up(const DoubleDouble* table, const T& slot) {
  if constexpr (std::is_same_v<T, double>) {
    return table[static_cast<int>(slot)];
  } else {
    std::array<double, T::lanes> high;
    std::array<double, T::lanes> low;
    slot.store(high.data());
    for (int j = 0; j < T::lanes; ++j) {
      const DoubleDouble& entry = table[static_cast<int>(high[j])];
      high[j] = entry.hi;
      low[j] = entry.lo;
    }
    return {T::load(high.data()), T::load(low.data())};
  }
}

/// ln((1 + s) / (1 - s)) for |s| < 0.172.
template <class T>
PHASEROOTS_INLINE Wide<T> log_of_ratio(const Wide<T>& s, const ElementaryTables& tables) {
  return scaled(s * power_series(s * s, tables.inverse_odd.data(), 10, 20), 2.0);
}

/// ln x for a normal x > 0.
template <class T>
PHASEROOTS_INLINE Wide<T> log(const Wide<T>& x, const ElementaryTables& tables) {
  const T k = by_lane(x.hi, [](double value) { return binary_exponent(value); });
  const Wide<T> m = scaled(x, power_of_two(-k));
  return log_of_ratio((m - 1.0) / (m + 1.0), tables) + Wide<T>(wide_ln2()) * k;
}

/// For y >= 0, atan y = atan(t) + atan((n - t d) / (d + t n)), where n / d is y or 1 / y, whichever is
/// smaller, and t is the nearest tabulated point. The position of t in the table:
template <class T>
PHASEROOTS_INLINE T arctangent_slot(const T& y) {
  const T ratio = if_less(y, T(1.0), y, 1.0 / y);
  const T slot = nearest_whole(product(ratio, T(ElementaryTables::atan_steps)));
  return if_less(T(0.0), slot, slot, T(0.0));  // A NaN must not index the table.
}

/// atan y for y >= 0.
template <class T>
PHASEROOTS_INLINE Wide<T> atan(const Wide<T>& y, const ElementaryTables& tables) {
  const T slot = arctangent_slot(y.hi);
  const T point = slot * (1.0 / ElementaryTables::atan_steps);
  const Wide<T> one(T(1.0));
  const Wide<T> top = if_less(y.hi, 1.0, y, one);
  const Wide<T> bottom = if_less(y.hi, 1.0, one, y);
  const Wide<T> rest = (top - bottom * point) / (bottom + top * point);
  const Wide<T> base = look_up(tables.arctangent.data(), slot);
  const Wide<T> angle = base + rest * power_series(-(rest * rest), tables.inverse_odd.data(), 4, 8);
  return if_less(y.hi, 1.0, angle, Wide<T>(scaled(wide_pi(), 0.5)) - angle);
}

/// atan y for y >= 0 in plain double precision, to a few ulp.
template <class T>
PHASEROOTS_INLINE T plain_atan(const T& y, const ElementaryTables& tables) {
  // Subtracting the nearest multiple of π/4 leaves at most tan(π/8).
  const T low(0.41421356237309503);
  const T high(2.414213562373095);
  const T top = if_less(y, low, y, if_less(y, high, y - 1.0, T(-1.0)));
  const T bottom = if_less(y, low, T(1.0), if_less(y, high, y + 1.0, y));
  const T base = if_less(y, low, T(0.0), if_less(y, high, T(wide_pi().hi / 4), T(wide_pi().hi / 2)));
  const T rest = top / bottom;
  const T square = rest * rest;
  const T fourth = square * square;
  T even(0.0);
  T odd(0.0);
  for (int j = 18; j >= 0; j -= 2) {
    even = mul_add(even, fourth, T(tables.inverse_odd[j].hi));
    odd = mul_add(odd, fourth, T(tables.inverse_odd[j + 1].hi));
  }
  return mul_add(rest, mul_add(-square, odd, even), base);
}

inline DoubleDouble exp(const DoubleDouble& x) {
  return times_exp(DoubleDouble(1.0), x, elementary_tables());
}

/// factor · exp(exponent) in plain double precision. It is infinite or 0 only if the product is out of range.
inline double plain_times_exp(double factor, const DoubleDouble& exponent) {
  // No double is large or small enough to bring exp of more than this back into range.
  constexpr double hopeless = 2000;
  const DoubleDouble power =
      std::abs(exponent.hi) <= hopeless ? exponent : std::copysign(hopeless, exponent.hi);
  const double twos = std::nearbyint(power.hi / wide_ln2().hi);
  const DoubleDouble rest = power - wide_ln2() * twos;
  return std::ldexp(factor * std::exp(rest.hi), static_cast<int>(twos));
}

inline DoubleDouble log(const DoubleDouble& x) {
  if (x.lo == 0 && (x.hi == 1 || x.hi == 2)) return scaled(wide_ln2(), x.hi - 1);  // the commonest lengths
  constexpr double shift = 200;          // Brings subnormal and huge arguments into range.
  constexpr double safe_size = 0x1p900;  // Within it and its inverse, scaling to near 1 loses no low part.
  const double k = x.hi < 1 / safe_size ? -shift : (x.hi > safe_size ? shift : 0.0);
  if (k == 0) return log(x, elementary_tables());
  return log(scaled(x, power_of_two(-k)), elementary_tables()) + wide_ln2() * k;
}

/// ln(1 + x), with relative accuracy near 0.
inline DoubleDouble log1p(const DoubleDouble& x) {
  constexpr double series_reach = 0.25;  // It keeps x / (x + 2) in the range of log_of_ratio.
  return std::abs(x.hi) < series_reach ? log_of_ratio(x / (x + 2.0), elementary_tables()) : log(x + 1.0);
}

inline DoubleDouble atan(const DoubleDouble& y) {
  const DoubleDouble angle = atan(abs(y), elementary_tables());
  return y.hi < 0 ? -angle : angle;
}

/// sin(π x) for |x| <= 1/2, with relative accuracy.
inline DoubleDouble sin_pi(const DoubleDouble& x) {
  const ElementaryTables& tables = elementary_tables();
  if (x.hi == 0 || abs(x) == DoubleDouble(0.5)) return scaled(x, 2.0);
  const DoubleDouble angle = wide_pi() * x;
  const DoubleDouble step = -(angle * angle);
  DoubleDouble sum;
  for (int j = 35; j > 0; j -= 2) sum = horner_step(sum, step, tables.inverse_factorial[j]);
  return angle * normalized(sum);
}

/// out = ln x, for the first `count` values. The batches may be the same.
inline void batch_log(const Batch& x, int count, Batch& out) {
  const ElementaryTables& tables = elementary_tables();
  for_each_pack(count, [&](auto lanes) PHASEROOTS_INLINED { lanes.store(out, log(lanes(x), tables)); });
}

/// out = factor · e^x, for the first `count` values.
inline void batch_times_exp(const Batch& factor, const Batch& x, int count, Batch& out) {
  const ElementaryTables& tables = elementary_tables();
  for_each_pack(count, [&](auto lanes) PHASEROOTS_INLINED {
    lanes.store(out, times_exp(lanes(factor), lanes(x), tables));
  });
}

/// out = x · factor + offset, for the first `count` values.
inline void batch_affine(const Batch& x, const DoubleDouble& factor, const DoubleDouble& offset, int count,
                         Batch& out) {
  for_each_pack(count, [&](auto lanes) PHASEROOTS_INLINED {
    lanes.store(out, lanes(x) * lanes(factor) + lanes(offset));
  });
}

/// sum += factor · ln x, for the first `count` values. A factor of 0 costs nothing.
inline void batch_add_log(const Batch& x, const DoubleDouble& factor, int count, Batch& sum) {
  if (factor.hi == 0) return;
  Batch logarithm;
  batch_log(x, count, logarithm);
  for_each_pack(count, [&](auto lanes) PHASEROOTS_INLINED {
    lanes.store(sum, lanes(sum) + lanes(logarithm) * lanes(factor));
  });
}

// The overloads above would otherwise hide these from unqualified calls on doubles.
using std::atan;
using std::exp;
using std::log;
using std::log1p;

}  // namespace phaseroots::detail::math
