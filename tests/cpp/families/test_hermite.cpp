// The exact values are from Newton's method on the recurrence in 113 bits.
#include "families/rule_support.hpp"
#include "phaseroots/detail/families/hermite.hpp"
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
    const GaussRule rule(detail::families::hermite_rule(n, detail::families::wide_root_two()));
    check_moments(rule, 0);
    CHECK(relative_error(rule.integrate([](double x) { return x * x; }),
                         {2.5066282746310007, -1.8328579980459167e-16}) < 5e-16);
  }
}

}  // namespace phaseroots::testing
