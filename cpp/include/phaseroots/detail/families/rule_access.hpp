// What the Python bindings need of the rules beyond their public interface.
#pragma once

#include <string>
#include <utility>

#include "phaseroots/families/gauss_rule.hpp"

namespace phaseroots::detail::families {

struct RuleAccess {
  /// A number given as two terms whose sum must not be rounded.
  using Terms = std::pair<double, double>;

  static double greatest_exponent();

  static GaussRule jacobi(Index n, Terms a, Terms b, Interval interval);

  /// The rule for the weight function exp(-x² / 2).
  static GaussRule wide_hermite(Index n);

  /// The weights, with the end of the message for one that overflows.
  static LazyArray weights(const GaussRule& rule, const std::string& advice);

  /// GaussRule::compute, with the plain or the normalised weights.
  static void compute(const GaussRule& rule, bool normalized, Index start, Index stop, double* nodes,
                      double* weights, int threads);

  /// The first index and the end of the range in which those weights are not 0.
  static std::pair<Index, Index> support(const GaussRule& rule, bool normalized);

  /// total + Σ a[i] b[i], with compensated summation.
  static Terms add_products(Terms total, const double* a, const double* b, Index count);
};

}  // namespace phaseroots::detail::families

#if !defined(PHASEROOTS_COMPILED)
#include "phaseroots/detail/families/rule_access.ipp"
#endif
