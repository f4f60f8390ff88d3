// The phase function of one oscillatory region of a solution.
#pragma once

#include <memory>
#include <vector>

#include "phaseroots/types.hpp"

namespace phaseroots {

namespace detail::panels {
class PhaseTable;
class Reader;
class Writer;
}  // namespace detail::panels

/// An increasing α, zero at the left end of its interval, such that sin α / √α' and cos α / √α' solve the
/// equation. With a term p y', they solve its normal form, whose solutions are y exp(∫p/2). Copies share
/// their tables. An argument out of range throws std::invalid_argument.
class PhaseFunction {
 public:
  explicit PhaseFunction(detail::panels::PhaseTable table);

  /// The ends of the region.
  [[nodiscard]] Interval interval() const;

  /// α.
  [[nodiscard]] double alpha(double t) const;

  /// α', which is the local frequency.
  [[nodiscard]] double alpha_prime(double t) const;

  /// The t at which α has this value.
  [[nodiscard]] double inverse(double phase) const;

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
  std::shared_ptr<const detail::panels::PhaseTable> table_;
};

}  // namespace phaseroots

#if !defined(PHASEROOTS_COMPILED)
#include "phaseroots/detail/hide_macros.hpp"
#include "phaseroots/detail/panels/phase_function.ipp"
#include "phaseroots/detail/restore_macros.hpp"
#endif
