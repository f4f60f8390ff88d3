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
class SolutionTable;
struct Trajectory;
}  // namespace detail::solution

/// What `solve` returns. Copies share their tables, and any number of threads may read at once.
///
/// A point that misses an end by a few ulp counts as that end. Any other outside the interval, or past
/// ±10^100 in an infinite one, throws std::invalid_argument, and a result too large for a double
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

  /// ln |y| and y'/y, also where y overflows or underflows; where y is 0, the first is -∞. Towards an end at
  /// which y dies, they throw std::invalid_argument once it has underflowed and was not followed further.
  [[nodiscard]] double log_abs(double t) const;
  [[nodiscard]] double log_derivative(double t) const;

  /// The same at `count` points in any order, with the same bits. `out` may be `t`, and `threads = 0` follows
  /// OpenMP's setting.
  void operator()(const double* t, Index count, double* out, int threads = 0) const;
  void derivative(const double* t, Index count, double* out, int threads = 0) const;
  void envelope(const double* t, Index count, double* out, int threads = 0) const;
  void log_abs(const double* t, Index count, double* out, int threads = 0) const;
  void log_derivative(const double* t, Index count, double* out, int threads = 0) const;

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
  friend class ComplexSolution;

  [[nodiscard]] Index roots_before(double t, bool inclusive) const;

  std::shared_ptr<const detail::solution::SolutionTable> table_;
};

}  // namespace phaseroots

#if !defined(PHASEROOTS_COMPILED)
#include "phaseroots/detail/hide_macros.hpp"
#include "phaseroots/detail/solution/solution.ipp"
#include "phaseroots/detail/restore_macros.hpp"
#endif
