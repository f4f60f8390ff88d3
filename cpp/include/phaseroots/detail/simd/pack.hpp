// A pack of doubles in a few SIMD registers, with the operations that `double` has in generic code.
//
// Several registers a pack keep the long dependency chains of double-double arithmetic from idling the
// processor. Packs are used only inside `with_simd`.
#pragma once

#include <cstddef>

#include "phaseroots/detail/simd/instruction_sets.hpp"

namespace phaseroots::detail::simd {

template <class Isa, std::size_t... I>
class PackOf {
  using Register = typename Isa::Register;
  static constexpr std::size_t width = sizeof(Register) / sizeof(double);
  Register part_[sizeof...(I)];

  struct Unset {};
  PHASEROOTS_INLINE explicit PackOf(Unset /*unused*/) {}

 public:
  static constexpr int lanes = static_cast<int>(width * sizeof...(I));

  PHASEROOTS_INLINE PackOf(double value) {  // NOLINT(google-explicit-constructor)
    Register one;
    Isa::broadcast(one, value);
    ((part_[I] = one), ...);
  }

  // Copying register by register keeps packs in registers, where a copy of the whole goes through memory.
  PHASEROOTS_INLINE PackOf(const PackOf& other) { ((part_[I] = other.part_[I]), ...); }
  // NOLINTNEXTLINE(bugprone-unhandled-self-assignment): a pack owns nothing.
  PHASEROOTS_INLINE PackOf& operator=(const PackOf& other) {
    ((part_[I] = other.part_[I]), ...);
    return *this;
  }

  static PHASEROOTS_INLINE PackOf load(const double* from) {
    PackOf out{Unset{}};
    (Isa::load(out.part_[I], from + I * width), ...);
    return out;
  }
  PHASEROOTS_INLINE void store(double* to) const { (Isa::store(to + I * width, part_[I]), ...); }

  friend PHASEROOTS_INLINE PackOf operator-(const PackOf& a) {
    PackOf out{Unset{}};
    ((out.part_[I] = -a.part_[I]), ...);
    return out;
  }
  friend PHASEROOTS_INLINE PackOf operator+(const PackOf& a, const PackOf& b) {
    PackOf out{Unset{}};
    ((out.part_[I] = a.part_[I] + b.part_[I]), ...);
    return out;
  }
  friend PHASEROOTS_INLINE PackOf operator-(const PackOf& a, const PackOf& b) {
    PackOf out{Unset{}};
    ((out.part_[I] = a.part_[I] - b.part_[I]), ...);
    return out;
  }
  friend PHASEROOTS_INLINE PackOf operator*(const PackOf& a, const PackOf& b) {
    PackOf out{Unset{}};
    ((out.part_[I] = a.part_[I] * b.part_[I]), ...);
    return out;
  }
  friend PHASEROOTS_INLINE PackOf operator/(const PackOf& a, const PackOf& b) {
    PackOf out{Unset{}};
    ((out.part_[I] = a.part_[I] / b.part_[I]), ...);
    return out;
  }

  friend PHASEROOTS_INLINE PackOf product(const PackOf& a, const PackOf& b) {
    PackOf out = a * b;
    (Isa::hide(out.part_[I]), ...);
    return out;
  }
  friend PHASEROOTS_INLINE PackOf mul_add(const PackOf& a, const PackOf& b, const PackOf& c) {
    PackOf out = a;
    (Isa::mul_add(out.part_[I], b.part_[I], c.part_[I]), ...);
    return out;
  }
  friend PHASEROOTS_INLINE PackOf product_error(const PackOf& a, const PackOf& b, const PackOf& p) {
    if constexpr (Isa::fused) {
      return mul_add(a, b, -p);
    } else {
      return split_product_error(a, b, p);
    }
  }
  /// a b + c with the product unrounded, for a c that nearly cancels it.
  friend PHASEROOTS_INLINE PackOf exact_mul_add(const PackOf& a, const PackOf& b, const PackOf& c) {
    if constexpr (Isa::fused) {
      return mul_add(a, b, c);
    } else {
      const PackOf p = product(a, b);
      return (p + c) + split_product_error(a, b, p);
    }
  }
  friend PHASEROOTS_INLINE PackOf sqrt(const PackOf& a) {
    PackOf out = a;
    (Isa::sqrt(out.part_[I]), ...);
    return out;
  }
  /// a < b ? yes : no, lane by lane.
  friend PHASEROOTS_INLINE PackOf if_less(const PackOf& a, const PackOf& b, const PackOf& yes,
                                          const PackOf& no) {
    PackOf out = no;
    (Isa::replace_if_less(out.part_[I], a.part_[I], b.part_[I], yes.part_[I]), ...);
    return out;
  }
  friend PHASEROOTS_INLINE bool all_less(const PackOf& a, const PackOf& b) {
    return (Isa::all_less(a.part_[I], b.part_[I]) && ...);
  }
  friend PHASEROOTS_INLINE PackOf abs(const PackOf& a) { return if_less(a, 0.0, -a, a); }
  /// 2^k for whole k from -1022 to 1023.
  friend PHASEROOTS_INLINE PackOf power_of_two(const PackOf& k) {
    PackOf out = k + (0x1p52 + 1023);
    (Isa::shift_up(out.part_[I]), ...);
    return out;
  }
};

template <class Isa>
using Pack = PackOf<Isa, 0, 1>;

/// For short loops in plain double precision, which have registers to spare.
template <class Isa>
using LongPack = PackOf<Isa, 0, 1, 2, 3>;

/// The nearest whole number to a, for |a| < 2^51.
template <class T>
PHASEROOTS_INLINE T nearest_whole(const T& a) {
  return (a + 0x1.8p52) - 0x1.8p52;
}

}  // namespace phaseroots::detail::simd
