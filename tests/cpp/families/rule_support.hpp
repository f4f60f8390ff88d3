// Checks that the tests of every rule share.
#pragma once

#include <doctest/doctest.h>

#include <vector>

#include "phaseroots/families/gauss_rule.hpp"
#include "wide_support.hpp"

namespace phaseroots::testing {

/// Sizes on both sides of the change from the recurrence to the phase, and from stored values to polynomials.
inline const std::vector<Index> telling_sizes = {2, 3, 16, 17, 18, 19, 34, 35, 128, 129, 130, 131, 1000};

inline void check_node(const GaussRule& rule, Index i, const detail::math::DoubleDouble& node,
                       const detail::math::DoubleDouble& weight) {
  CHECK(ulp_error(rule.nodes()[i], node) < 0.7);
  CHECK(ulp_error(rule.weights()[i], weight) < 0.7);
}

/// The nodes ascend, and the normalised weights sum to 1 and give this mean.
inline void check_moments(const GaussRule& rule, double mean) {
  const std::vector<double> nodes = rule.nodes().to_vector();
  const std::vector<double> weights = rule.normalized_weights().to_vector();
  CHECK(std::adjacent_find(nodes.begin(), nodes.end(), std::greater_equal<>()) == nodes.end());
  detail::math::DoubleDouble total;
  detail::math::DoubleDouble moment;
  for (std::size_t i = 0; i < nodes.size(); ++i) {
    total = total + weights[i];
    moment = moment + detail::math::two_product(weights[i], nodes[i]);
  }
  CHECK(relative_error(total, 1.0) < 2e-16);
  CHECK(std::abs(moment.hi - mean) <= 6e-16 * mean + 1e-30);
}

}  // namespace phaseroots::testing
