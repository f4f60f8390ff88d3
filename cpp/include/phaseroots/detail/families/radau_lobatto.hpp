// Gauss-Radau and Gauss-Lobatto rules for the Jacobi weight function.
//
// The free nodes are the roots of the Jacobi polynomial whose exponent is raised by 1 at each fixed end.
#pragma once

#include <utility>

#include "phaseroots/detail/families/jacobi.hpp"

namespace phaseroots::detail::families {

/// The weight at a fixed end with the exponent α, where β is the other and m nodes are free:
///
///   length^(α + β + 1) Γ(α + 1) Γ(α + 2) · Γ(m + 1) / Γ(m + α + 2) · Γ(n + β) / Γ(n + α + β + 1).
///
/// It is the Christoffel function at that end, summed by the Christoffel-Darboux formula (DLMF 18.2.13).
inline RuleSegment fixed_end(const JacobiWeight& weight, Index n, Index free_nodes, bool upper) {
  const DoubleDouble near = (upper ? weight.a : weight.b) + 1.0;
  const DoubleDouble far = upper ? weight.b : weight.a;
  const DoubleDouble log_weight = times_log(near + far, weight.length()) + scaled(log_gamma(near), 2.0) +
                                  log(near) - log_gamma_ratio(static_cast<double>(free_nodes + 1), near) -
                                  log_gamma_ratio(far + static_cast<double>(n), near);
  return {single_node_table(upper ? weight.interval.hi : weight.interval.lo, upper ? 0 : wide_pi().hi,
                            log_weight, [weight] { return weight.log_mass(); })};
}

inline RuleLayout fixed_end_rule(Index n, const JacobiWeight& weight, bool both_ends) {
  const Index fixed = both_ends ? 2 : 1;
  check_size(n, fixed);
  weight.check();
  RuleLayout layout{
      {fixed_end(weight, n, n - fixed, false)}, [weight] { return weight.log_mass(); }, true, false};
  add_jacobi_segments(weight, n - fixed, both_ends ? weight.a + 1.0 : weight.a, weight.b + 1.0,
                      layout.segments);
  if (both_ends) layout.segments.push_back(fixed_end(weight, n, n - fixed, true));
  return layout;
}

}  // namespace phaseroots::detail::families
