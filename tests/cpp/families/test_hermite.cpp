// The exact values are from Newton's method on the recurrence in 113 bits.
#include "families/rule_support.hpp"
#include "phaseroots/families/hermite.hpp"

namespace phaseroots::testing {

TEST_CASE("Gauss-Hermite nodes and weights") {
  check_node(GaussHermite(300), 0, {-23.874809763694206, 6.920329664705947e-17},
             {1.571823221957695e-248, -1.273161757830379e-265});
  check_node(GaussHermite(5001), 2501, {0.031411215644843046, -9.785772966278027e-20},
             {0.03138023963069829, -2.484637113655514e-18});
  check_node(GaussHermite(1), 0, 0.0, sqrt(detail::math::wide_pi()));
}

TEST_CASE("Gauss-Hermite rules have the moments of the normal distribution") {
  for (const Index n : telling_sizes) {
    const GaussNormal rule(n);
    check_moments(rule, 0);
    CHECK(relative_error(rule.integrate([](double x) { return x * x; }), 1.0) < 5e-16);
    check_moments(GaussNormal(n, 3, 0.25), 3);
  }
  CHECK_THROWS_AS(GaussNormal(5, 0, -1), std::invalid_argument);
}

TEST_CASE("f is called at just the nodes whose weights are not 0") {
  for (const Index n : {1000, 50'000}) {
    const GaussHermite rule(n);
    const std::vector<double> weights = rule.weights().to_vector();
    Index calls = 0;
    (void)rule.integrate([&](double) { return static_cast<double>(++calls); });
    CHECK(calls < n);
    CHECK(calls == n - std::count(weights.begin(), weights.end(), 0.0));
  }
}

TEST_CASE("a sum over a huge rule skips the weights that underflow") {
  CHECK(relative_error(GaussNormal(1'000'000'000'000, 0, 2).integrate([](double x) { return x * x; }), 4.0) <
        3e-16);
}

}  // namespace phaseroots::testing
