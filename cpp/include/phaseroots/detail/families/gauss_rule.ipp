// The definitions of families/gauss_rule.hpp.
#pragma once

#include <mutex>

#include "phaseroots/detail/families/gauss_rule.hpp"
#include "phaseroots/detail/math/compensated_sum.hpp"
#include "phaseroots/families/gauss_rule.hpp"

namespace phaseroots {

PHASEROOTS_API GaussRule::GaussRule(detail::families::RuleLayout layout)
    : layout_(std::make_shared<const detail::families::RuleLayout>(std::move(layout))) {}

PHASEROOTS_API Index GaussRule::size() const {
  Index total = 0;
  for (const detail::families::RuleSegment& segment : layout_->segments) total += segment.table->size();
  return total;
}

PHASEROOTS_API LazyArray GaussRule::nodes() const {
  return LazyArray(layout_->column(detail::families::node_column));
}

PHASEROOTS_API LazyArray GaussRule::weights() const {
  return LazyArray(layout_->column(detail::families::weight_column));
}

PHASEROOTS_API LazyArray GaussRule::scaled_weights() const {
  if (!layout_->has_scaled_weights) {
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
  if (!layout_->has_angles) throw std::invalid_argument("only a rule on a finite interval has angles");
  return LazyArray(layout_->column(detail::families::angle_column));
}

PHASEROOTS_API double GaussRule::mass() const {
  const double value = detail::math::exp(layout_->log_mass()).hi;
  if (std::isinf(value))
    throw std::overflow_error("the mass is too large for a double; read log_mass instead");
  return value;
}

PHASEROOTS_API double GaussRule::log_mass() const { return layout_->log_mass().hi; }

PHASEROOTS_API void GaussRule::compute(Index start, Index stop, double* nodes_out, double* weights_out,
                                       int threads) const {
  detail::table::read_pair(nodes(), weights(), start, stop, nodes_out, weights_out, threads);
}

PHASEROOTS_API double GaussRule::weighted_sum(const Integrand& f, int threads) const {
  constexpr Index block = Index{1} << 13;  // It stays in the cache.
  detail::math::DoubleDouble sum;
  std::mutex guard;
  detail::table::parallel_for(size(), detail::table::range_grain, threads, [&](Index begin, Index end) {
    std::vector<double> x(static_cast<std::size_t>(std::min(block, end - begin)));
    std::vector<double> w(x.size());
    detail::math::DoubleDouble share;
    for (Index start = begin; start < end; start += block) {
      const Index count = std::min(block, end - start);
      compute(start, start + count, x.data(), w.data(), 1);
      f(x.data(), w.data(), count);
      share = detail::math::add_products(share, w.data(), x.data(), count);
      for (Index j = 0; j < count && !std::isfinite(share.hi); ++j) {
        if (std::isfinite(x[j])) continue;
        detail::reject("f(" + detail::to_text(nodes()[start + j]) + ")", detail::to_text(x[j]), "finite");
      }
    }
    const std::lock_guard<std::mutex> lock(guard);
    sum = sum + share;
  });
  if (!std::isfinite(sum.hi)) throw std::overflow_error("the integral is too large for a double");
  return sum.hi;
}

}  // namespace phaseroots
