// The eigenvalues and eigenfunctions of -(p y')' + q y = λ w y, at any index.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "phaseroots/eigen/options.hpp"
#include "phaseroots/lazy_array.hpp"
#include "phaseroots/ode/solution.hpp"

namespace phaseroots {

namespace detail::eigen {
struct Medium;
}

/// The notation is that of the textbooks, so p and q are not those of `solve`. Either end may be singular or
/// infinite. The coefficients are called only by the constructor, on its thread, and never at an end. Copies
/// share their tables, and any number of threads may read at once.
///
/// Throws std::invalid_argument for bad input and for eigenvalues that do not exist, and ConvergenceError for
/// a problem that cannot be resolved. Each `poll` is called now and then, and may throw to stop the work.
class SturmLiouville {
 public:
  /// The first `count` eigenvalues.
  SturmLiouville(const std::function<double(double)>& q, const Interval& interval, Index count,
                 const SturmLiouvilleOptions& options = {});

  /// All the eigenvalues that are less than `bound`, which may be where the continuum starts.
  static SturmLiouville below(const std::function<double(double)>& q, const Interval& interval, double bound,
                              const SturmLiouvilleOptions& options = {});

  explicit SturmLiouville(detail::eigen::Request request);

  [[nodiscard]] Index size() const;
  [[nodiscard]] Interval interval() const;

  /// One for each index from 0, ascending to within their errors.
  [[nodiscard]] LazyArray eigenvalues() const;

  /// It has ∫ w y² = 1, is positive beside the left end, and has k roots. Its `warning` tells if a
  /// neighbouring eigenvalue is too close to tell the functions apart.
  [[nodiscard]] Solution eigenfunction(Index k, const Poll& poll = {}) const;

  /// An estimate from above of the absolute error of eigenvalue k.
  [[nodiscard]] double error_estimate(Index k, const Poll& poll = {}) const;

  /// Where the continuous spectrum starts, or infinity.
  [[nodiscard]] double continuum() const;

  /// What the samples of the coefficients may have missed, or nothing.
  [[nodiscard]] std::string warning() const;

  /// Storage for the Python package.
  void save(detail::panels::Writer& out) const;
  static SturmLiouville load(detail::panels::Reader& in);

  /// The tables, for the rest of the library.
  [[nodiscard]] const detail::eigen::Medium& medium() const { return *medium_; }

 private:
  SturmLiouville() = default;
  void hold(detail::eigen::Medium medium, Index count);

  std::shared_ptr<const detail::eigen::Medium> medium_;
  LazyArray eigenvalues_;
};

namespace detail::eigen {
/// q / w from the tables, or NaN where they do not reach.
double tabulated_potential(const Medium& medium, double x);
/// The ends of their panels. One that is an end of the interval is an ordinary end.
std::vector<double> slab_edges(const Medium& medium);
}  // namespace detail::eigen

}  // namespace phaseroots

#if !defined(PHASEROOTS_COMPILED)
#include "phaseroots/detail/hide_macros.hpp"
#include "phaseroots/detail/eigen/sturm_liouville.ipp"
#include "phaseroots/detail/restore_macros.hpp"
#endif
