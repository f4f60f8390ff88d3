// Prolate spheroidal wave functions and their zeros.
#pragma once

#include "phaseroots/eigen/sturm_liouville.hpp"

namespace phaseroots {

/// The solution of -((1 - x²) y')' + (c² x² + m² / (1 - x²)) y = λ y that is bounded on [-1, 1] and has n - m
/// zeros inside. 0 <= m <= n <= 10^12, m <= 10^9 and 0 <= c <= 10^12.
class ProlateZeros {
 public:
  ProlateZeros(Index n, double c, Index m = 0);

  [[nodiscard]] Index size() const { return function_.roots().size(); }

  /// The zeros in (-1, 1), ascending, and y' there.
  [[nodiscard]] LazyArray roots() const { return function_.roots(); }
  [[nodiscard]] LazyArray slopes() const { return function_.slopes(); }

  /// λ.
  [[nodiscard]] double eigenvalue() const { return eigenvalue_; }

  /// y, with ∫ y² = 1 and positive near 1.
  [[nodiscard]] Solution function() const { return function_; }

 private:
  double eigenvalue_ = 0;
  Solution function_;
};

namespace detail::eigen {

inline constexpr double max_degree = 1e12;
inline constexpr double max_spheroidal_order = 1e9;
inline constexpr double max_bandwidth = 1e12;

/// λ of the same equation, or of the oblate one, which has -c² in place of c².
double spheroidal_value(Index m, Index n, double c, bool oblate);

/// The λ for which y'' + (λ - 2 q cos 2x) y = 0 has a solution like cos m x, or like sin m x if `odd`.
double mathieu_value(Index m, double q, bool odd);

}  // namespace detail::eigen
}  // namespace phaseroots

#if !defined(PHASEROOTS_COMPILED)
#include "phaseroots/detail/hide_macros.hpp"
#include "phaseroots/detail/eigen/prolate.ipp"
#include "phaseroots/detail/restore_macros.hpp"
#endif
