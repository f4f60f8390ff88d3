// The phase function of one oscillatory region of a solution.
#pragma once

#include <memory>
#include <vector>

#include "phaseroots/types.hpp"

namespace phaseroots {

namespace detail::panels {
class Reader;
class Writer;
}  // namespace detail::panels

namespace detail::solution {
class PhaseTable;
}  // namespace detail::solution

/// An increasing α, zero at the left end of its interval, such that sin α / √α' and cos α / √α' solve the
/// equation. With a term p y', they solve its normal form, whose solutions are y exp(∫p/2). Copies share
/// their tables. An argument that is out of range by more than a few ulp throws std::invalid_argument.
class PhaseFunction {
 public:
  explicit PhaseFunction(std::shared_ptr<const detail::solution::PhaseTable> table);

  /// The ends of the region.
  [[nodiscard]] Interval interval() const;

  /// α.
  [[nodiscard]] double alpha(double t) const;

  /// α', which is the local frequency.
  [[nodiscard]] double alpha_prime(double t) const;

  /// The t at which α has this value.
  [[nodiscard]] double inverse(double phase) const;

  /// The same at `count` points in any order, with the same bits. `out` may be the first argument, and
  /// `threads = 0` follows OpenMP's setting.
  void alpha(const double* t, Index count, double* out, int threads = 0) const;
  void alpha_prime(const double* t, Index count, double* out, int threads = 0) const;
  void inverse(const double* phases, Index count, double* out, int threads = 0) const;

  /// The number of points on a panel.
  [[nodiscard]] int order() const;

  /// The ends of the panels.
  [[nodiscard]] const std::vector<double>& breakpoints() const;

  /// α at the `order` Chebyshev points of each panel, ends included, ascending, panel after panel.
  [[nodiscard]] const std::vector<double>& alpha_table() const;

  /// α' at the same points.
  [[nodiscard]] const std::vector<double>& alpha_prime_table() const;

  /// The inverse at the Chebyshev points of each panel's range of α, in the same layout.
  [[nodiscard]] const std::vector<double>& inverse_table() const;

  /// Storage for the Python package.
  void save(detail::panels::Writer& out) const;
  static PhaseFunction load(detail::panels::Reader& in);

 private:
  std::shared_ptr<const detail::solution::PhaseTable> table_;
};

}  // namespace phaseroots

#if !defined(PHASEROOTS_COMPILED)
#include "phaseroots/detail/hide_macros.hpp"
#include "phaseroots/detail/solution/phase_function.ipp"
#include "phaseroots/detail/restore_macros.hpp"
#endif
