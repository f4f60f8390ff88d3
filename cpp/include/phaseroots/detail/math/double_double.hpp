// Double-double arithmetic: about 104 bits as an unevaluated sum of two doubles, or of two SIMD packs.
//
// A sum is accurate relative to its larger operand; products, quotients and roots are accurate relative to
// the result. The error-free steps are Knuth's two-sum and Dekker's product. Every rounded product that
// feeds one passes through `rounded`, so that no compiler flag can contract it into a fused operation.
#pragma once

#include <cmath>

#include "phaseroots/detail/simd/scalar.hpp"

namespace phaseroots::detail::math {

using namespace simd;

template <class T>
struct Wide {
  using Part = T;
  T hi;
  T lo;

  PHASEROOTS_INLINE Wide() : hi(0.0), lo(0.0) {}
  PHASEROOTS_INLINE Wide(const T& value) : hi(value), lo(0.0) {}  // NOLINT(google-explicit-constructor)
  PHASEROOTS_INLINE Wide(const T& high, const T& low) : hi(high), lo(low) {}
  /// Broadcasts a scalar to every lane.
  template <class U>
  PHASEROOTS_INLINE explicit Wide(const Wide<U>& other) : hi(other.hi), lo(other.lo) {}
};

using DoubleDouble = Wide<double>;

/// The operand type T, kept out of deduction so that a double converts to a pack.
template <class T>
using PartOf = typename Wide<T>::Part;

template <class T>
PHASEROOTS_INLINE Wide<T> two_sum(const T& a, const T& b) {
  const T sum = a + b;
  const T b_share = sum - a;
  return {sum, (a - (sum - b_share)) + (b - b_share)};
}

/// two_sum for |a| >= |b|.
template <class T>
PHASEROOTS_INLINE Wide<T> ordered_sum(const T& a, const T& b) {
  const T sum = a + b;
  return {sum, b - (sum - a)};
}

template <class T>
PHASEROOTS_INLINE Wide<T> two_product(const T& a, const T& b) {
  const T p = product(a, b);
  return {p, product_error(a, b, p)};
}

/// a b with the low part left unnormalised, for use as a term of a sum.
template <class T>
PHASEROOTS_INLINE Wide<T> loose_product(const Wide<T>& a, const Wide<T>& b) {
  const Wide<T> p = two_product(a.hi, b.hi);
  return {p.hi, mul_add(a.hi, b.lo, mul_add(a.lo, b.hi, p.lo))};
}

/// a + b with the low part left unnormalised.
template <class T>
PHASEROOTS_INLINE Wide<T> loose_sum(const Wide<T>& a, const Wide<T>& b) {
  const Wide<T> s = two_sum(a.hi, b.hi);
  return {s.hi, s.lo + (a.lo + b.lo)};
}

template <class T>
PHASEROOTS_INLINE Wide<T> normalized(const Wide<T>& a) {
  return ordered_sum(a.hi, a.lo);
}

/// a times a power of two, which is exact.
template <class T>
PHASEROOTS_INLINE Wide<T> scaled(const Wide<T>& a, const PartOf<T>& power_of_two) {
  return {a.hi * power_of_two, a.lo * power_of_two};
}

template <class T>
PHASEROOTS_INLINE Wide<T> operator-(const Wide<T>& a) {
  return {-a.hi, -a.lo};
}

template <class T>
PHASEROOTS_INLINE Wide<T> operator+(const Wide<T>& a, const Wide<T>& b) {
  return normalized(loose_sum(a, b));
}

template <class T>
PHASEROOTS_INLINE Wide<T> operator+(const Wide<T>& a, const PartOf<T>& b) {
  const Wide<T> s = two_sum(a.hi, b);
  return ordered_sum(s.hi, s.lo + a.lo);
}

template <class T>
PHASEROOTS_INLINE Wide<T> operator+(const PartOf<T>& a, const Wide<T>& b) {
  return b + a;
}

template <class T>
PHASEROOTS_INLINE Wide<T> operator-(const Wide<T>& a, const Wide<T>& b) {
  return a + -b;
}

template <class T>
PHASEROOTS_INLINE Wide<T> operator-(const Wide<T>& a, const PartOf<T>& b) {
  return a + -b;
}

template <class T>
PHASEROOTS_INLINE Wide<T> operator-(const PartOf<T>& a, const Wide<T>& b) {
  return -b + a;
}

template <class T>
PHASEROOTS_INLINE Wide<T> operator*(const Wide<T>& a, const Wide<T>& b) {
  return normalized(loose_product(a, b));
}

template <class T>
PHASEROOTS_INLINE Wide<T> operator*(const Wide<T>& a, const PartOf<T>& b) {
  const Wide<T> p = two_product(a.hi, b);
  return ordered_sum(p.hi, mul_add(a.lo, b, p.lo));
}

template <class T>
PHASEROOTS_INLINE Wide<T> operator*(const PartOf<T>& a, const Wide<T>& b) {
  return b * a;
}

template <class T>
PHASEROOTS_INLINE Wide<T> operator/(const Wide<T>& a, const Wide<T>& b) {
  const T inverse = T(1.0) / b.hi;
  const T quotient = product(a.hi, inverse);
  const Wide<T> back = two_product(quotient, b.hi);
  const T remainder = ((a.hi - back.hi) - back.lo) + mul_add(-quotient, b.lo, a.lo);
  return ordered_sum(quotient, product(remainder, inverse));
}

template <class T>
PHASEROOTS_INLINE Wide<T> operator/(const Wide<T>& a, const PartOf<T>& b) {
  return a / Wide<T>(b);
}

template <class T>
PHASEROOTS_INLINE Wide<T> operator/(const PartOf<T>& a, const Wide<T>& b) {
  return Wide<T>(a) / b;
}

/// The square root of a >= 0.
template <class T>
PHASEROOTS_INLINE Wide<T> sqrt(const Wide<T>& a) {
  using std::sqrt;
  const T root = sqrt(a.hi);
  const Wide<T> square = two_product(root, root);
  return ordered_sum(root, (((a.hi - square.hi) - square.lo) + a.lo) / (root + root + T(DBL_MIN)));
}

using simd::if_less;

template <class T>
PHASEROOTS_INLINE Wide<T> if_less(const PartOf<T>& a, const PartOf<T>& b, const Wide<T>& yes,
                                  const Wide<T>& no) {
  return {if_less(a, b, yes.hi, no.hi), if_less(a, b, yes.lo, no.lo)};
}

// The overloads for Wide would otherwise hide these from unqualified calls on doubles.
using std::abs;
using std::sqrt;

template <class T>
PHASEROOTS_INLINE T clamped(const T& a, const PartOf<T>& least, const PartOf<T>& most) {
  return if_less(a, least, least, if_less(most, a, most, a));
}

inline DoubleDouble abs(const DoubleDouble& a) { return a.hi < 0 ? -a : a; }

inline bool operator<(const DoubleDouble& a, const DoubleDouble& b) {
  return a.hi < b.hi || (a.hi == b.hi && a.lo < b.lo);
}

inline bool operator==(const DoubleDouble& a, const DoubleDouble& b) { return a.hi == b.hi && a.lo == b.lo; }

inline DoubleDouble floor(const DoubleDouble& a) {
  const double whole = std::floor(a.hi);
  return whole == a.hi ? ordered_sum(whole, std::floor(a.lo)) : DoubleDouble(whole);
}

inline DoubleDouble wide_pi() { return {0x1.921fb54442d18p+1, 0x1.1a62633145c07p-53}; }

inline DoubleDouble wide_ln2() { return {0x1.62e42fefa39efp-1, 0x1.abc9e3b39803fp-56}; }

}  // namespace phaseroots::detail::math
