// The definitions of rule_access.hpp.
#pragma once

#include "phaseroots/detail/families/hermite.hpp"
#include "phaseroots/detail/families/jacobi.hpp"
#include "phaseroots/detail/families/rule_access.hpp"
#include "phaseroots/detail/families/rule_sum.ipp"

namespace phaseroots::detail::families {

PHASEROOTS_API double RuleAccess::greatest_exponent() { return max_exponent; }

PHASEROOTS_API GaussRule RuleAccess::jacobi(Index n, Terms a, Terms b, Interval interval) {
  return GaussRule(jacobi_rule(n, two_sum(a.first, a.second), two_sum(b.first, b.second), interval));
}

PHASEROOTS_API GaussRule RuleAccess::wide_hermite(Index n) {
  return GaussRule(hermite_rule(n, wide_root_two()));
}

PHASEROOTS_API LazyArray RuleAccess::weights(const GaussRule& rule, const std::string& advice) {
  return LazyArray(rule.layout_->column(weight_column, advice));
}

PHASEROOTS_API void RuleAccess::compute(const GaussRule& rule, bool normalized, Index start, Index stop,
                                        double* nodes, double* weights, int threads) {
  families::compute(*rule.layout_, weights_of_kind(normalized), start, stop, nodes, weights, threads);
}

PHASEROOTS_API std::pair<Index, Index> RuleAccess::support(const GaussRule& rule, bool normalized) {
  return families::support(*rule.layout_, weights_of_kind(normalized));
}

PHASEROOTS_API RuleAccess::Terms RuleAccess::add_products(Terms total, const double* a, const double* b,
                                                          Index count) {
  const DoubleDouble sum = math::add_products({total.first, total.second}, a, b, count);
  return {sum.hi, sum.lo};
}

}  // namespace phaseroots::detail::families
