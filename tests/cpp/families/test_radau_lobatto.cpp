#include "families/rule_support.hpp"
#include "phaseroots/families/radau_lobatto.hpp"

namespace phaseroots::testing {

TEST_CASE("the fixed nodes have their classical weights at any size") {
  for (const Index n : {Index{2}, Index{40}, max_size}) {
    const auto size = static_cast<double>(n);
    check_node(GaussRadau(n), 0, -1.0, 2.0 / detail::math::two_product(size, size));
    check_node(GaussRadau(n, 0, 0, {-1, 1}, FixedEnd::right), n - 1, 1.0,
               2.0 / detail::math::two_product(size, size));
    check_node(GaussLobatto(n), n - 1, 1.0, 2.0 / detail::math::two_product(size, size - 1));
  }
  check_node(GaussRadau(1), 0, -1.0, 2.0);
}

TEST_CASE("rules with fixed nodes have the moments of the beta distribution") {
  for (const Index n : telling_sizes) {
    check_moments(GaussRadau(n, 2.5, 1.5, {0, 1}), 2.5 / 6);
    check_moments(GaussLobatto(n, -0.75, 999, {0, 1}), 1000 / 1000.25);
    check_moments(GaussLobatto(n), 0);
  }
}

TEST_CASE("Chebyshev's extreme points have barycentric weights of one size, halved at the ends") {
  for (const Index n : {Index{9}, max_size}) {
    const LazyArray weights = GaussLobatto(n, -0.5, -0.5).barycentric_weights();
    const double end = weights[n - 1];
    CHECK(end > 0.1);
    for (const Index i : {Index{1}, n / 2, n - 2}) {
      CHECK(relative_error(weights[i], (n - 1 - i) % 2 == 0 ? 2 * end : -2 * end) < 3e-16);
    }
  }
}

TEST_CASE("rules with fixed nodes refuse what they lack") {
  CHECK_THROWS_AS(GaussLobatto(1), std::invalid_argument);
  CHECK_THROWS_AS((void)GaussRadau(5).scaled_weights(), std::invalid_argument);
}

}  // namespace phaseroots::testing
