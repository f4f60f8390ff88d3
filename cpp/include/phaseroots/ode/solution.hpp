// A solution of y'' + p y' + q y = 0: its roots, its values and its phase functions.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "phaseroots/lazy_array.hpp"
#include "phaseroots/ode/phase_function.hpp"

namespace phaseroots {

namespace detail::solution {
struct Sample;
struct Trajectory;
}  // namespace detail::solution

/// What `solve` returns. Copies share their tables, and any number of threads may read at once. A point
/// outside the interval throws std::invalid_argument, and a result too large for a double
/// std::overflow_error.
class Solution {
 public:
  explicit Solution(detail::solution::Trajectory trajectory);

  [[nodiscard]] Interval interval() const;
  [[nodiscard]] double t0() const;
  [[nodiscard]] double y0() const;
  [[nodiscard]] double dy0() const;

  /// The roots in the closed interval, ascending, and y' there.
  [[nodiscard]] LazyArray roots() const;
  [[nodiscard]] LazyArray slopes() const;

  double operator()(double t) const;
  [[nodiscard]] double derivative(double t) const;

  /// The local amplitude of y, which is at least |y|.
  [[nodiscard]] double envelope(double t) const;

  /// The number of elements of `roots` in [lo, hi], which may reach past the interval.
  [[nodiscard]] Index count(double lo, double hi) const;

  /// An estimate from above of the absolute error of every root. It is the length of the interval if rounding
  /// may have added or removed a root.
  [[nodiscard]] double error_estimate() const;

  /// Why and where the answer is ill-conditioned, or nothing if it is not.
  [[nodiscard]] std::string warning() const;

  /// One phase function for each region in which the normal form of q is positive, ascending. They are built
  /// by each call. `poll` is called now and then, and may throw to stop it.
  [[nodiscard]] std::vector<PhaseFunction> phases(const std::function<void()>& poll = [] {}) const;

  /// Storage for the Python package.
  void save(detail::panels::Writer& out) const;
  static Solution load(detail::panels::Reader& in);

 private:
  /// Lays the stored roots and those of the waves end to end.
  void list_roots();

  [[nodiscard]] detail::solution::Sample sample(double t) const;

  [[nodiscard]] double finite(const char* name, double t, double value, double at_t0) const;

  [[nodiscard]] Index roots_before(double t, bool inclusive) const;

  std::shared_ptr<const detail::solution::Trajectory> path_;
  LazyArray roots_;
  LazyArray slopes_;
};

}  // namespace phaseroots

#if !defined(PHASEROOTS_COMPILED)
#include "phaseroots/detail/hide_macros.hpp"
#include "phaseroots/detail/solution/solution.ipp"
#include "phaseroots/detail/restore_macros.hpp"
#endif
