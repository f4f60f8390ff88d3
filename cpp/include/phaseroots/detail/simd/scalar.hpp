// The operations of a pack, for one double, so that the same generic code serves both.
#pragma once

#include <cmath>

#include "phaseroots/detail/config.hpp"

namespace phaseroots::detail::simd {

/// Hides a value's origin from the optimiser.
PHASEROOTS_INLINE double rounded(double value) {
#if defined(__GNUC__) && defined(__SSE2__)
  __asm__("" : "+x"(value));
#elif defined(__GNUC__) && defined(__aarch64__)
  __asm__("" : "+w"(value));
#else
  const volatile double stored = value;
  value = stored;
#endif
  return value;
}

/// a b rounded once, and never fused with the sum that follows.
PHASEROOTS_INLINE double product(double a, double b) { return rounded(a * b); }

/// a b + c, fused or not.
PHASEROOTS_INLINE double mul_add(double a, double b, double c) { return a * b + c; }

/// The exact a b - p for p = product(a, b), by Dekker's splitting. Needs |a|, |b| < 2^996.
template <class T>
PHASEROOTS_INLINE T split_product_error(const T& a, const T& b, const T& p) {
  const T splitter(0x1p27 + 1);
  const T a_big = product(a, splitter);
  const T b_big = product(b, splitter);
  const T a_hi = a_big - (a_big - a);
  const T b_hi = b_big - (b_big - b);
  const T a_lo = a - a_hi;
  const T b_lo = b - b_hi;
  return ((a_hi * b_hi - p) + a_hi * b_lo + a_lo * b_hi) + a_lo * b_lo;
}

/// The exact a b - p for p = product(a, b).
PHASEROOTS_INLINE double product_error(double a, double b, double p) {
#if defined(FP_FAST_FMA) || defined(__FMA__) || defined(__aarch64__)
  return std::fma(a, b, -p);
#else
  return split_product_error(a, b, p);
#endif
}

PHASEROOTS_INLINE double if_less(double a, double b, double yes, double no) { return a < b ? yes : no; }

PHASEROOTS_INLINE double power_of_two(double k) { return std::ldexp(1.0, static_cast<int>(k)); }

}  // namespace phaseroots::detail::simd
