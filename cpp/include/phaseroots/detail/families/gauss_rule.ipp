// The definitions of families/gauss_rule.hpp.
#pragma once

#include <stdexcept>

#include "phaseroots/detail/families/rule_sum.ipp"
#include "phaseroots/families/gauss_rule.hpp"

namespace phaseroots {

PHASEROOTS_API GaussRule::GaussRule(detail::families::RuleLayout layout)
    : layout_(std::make_shared<const detail::families::RuleLayout>(std::move(layout))) {}

PHASEROOTS_API Index GaussRule::size() const { return layout_->size; }

PHASEROOTS_API LazyArray GaussRule::nodes() const {
  return LazyArray(layout_->column(detail::families::node_column));
}

PHASEROOTS_API LazyArray GaussRule::weights() const {
  return LazyArray(layout_->column(detail::families::weight_column));
}

PHASEROOTS_API LazyArray GaussRule::scaled_weights() const {
  if (layout_->weight->fixed_ends().count() > 0) {
    throw std::invalid_argument(
        "a rule with fixed nodes has no scaled_weights, since W may be 0 or infinite there");
  }
  return LazyArray(layout_->column(detail::families::scaled_column));
}

PHASEROOTS_API LazyArray GaussRule::normalized_weights() const {
  return LazyArray(layout_->column(detail::families::normalized_column));
}

PHASEROOTS_API LazyArray GaussRule::log_weights() const {
  return LazyArray(layout_->column(detail::families::log_column));
}

PHASEROOTS_API LazyArray GaussRule::angles() const {
  if (!layout_->weight->bounded()) throw std::invalid_argument("only a rule on a finite interval has angles");
  return LazyArray(layout_->column(detail::families::angle_column));
}

PHASEROOTS_API LazyArray GaussRule::barycentric_weights() const {
  return LazyArray(layout_->column(detail::families::barycentric_column));
}

PHASEROOTS_API double GaussRule::mass() const {
  const double value = layout_->weight->mass().hi;
  if (std::isinf(value))
    throw std::overflow_error("the mass is too large for a double; read log_mass instead");
  return value;
}

PHASEROOTS_API double GaussRule::log_mass() const { return layout_->weight->log_mass().hi; }

PHASEROOTS_API void GaussRule::compute(Index start, Index stop, double* nodes_out, double* weights_out,
                                       int threads) const {
  detail::families::compute(*layout_, detail::families::weight_column, start, stop, nodes_out, weights_out,
                            threads);
}

PHASEROOTS_API double GaussRule::weighted_sum(const Integrand& f, bool normalized, int threads) const {
  return detail::families::weighted_sum(*layout_, detail::families::weights_of_kind(normalized), f, threads);
}

}  // namespace phaseroots
