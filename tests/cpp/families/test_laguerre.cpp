// The exact values are from Newton's method on the recurrence in 113 bits.
#include "families/rule_support.hpp"
#include "phaseroots/families/laguerre.hpp"

namespace phaseroots::testing {

TEST_CASE("Gauss-Laguerre nodes and weights, down to the smallest") {
  check_node(GaussLaguerre(16), 15, {51.70116033954332, -2.8783296941161544e-15},
             {4.161462370372855e-22, -3.671793443074337e-39});
  check_node(GaussLaguerre(170, 0.5), 169, {650.6285118937623, 2.936351484867409e-14},
             {1.9392938971442316e-280, 8.731552748537794e-297});
  check_node(GaussLaguerre(9000, -0.9), 1500, {620.6646003029039, -3.8736498138213915e-14},
             {7.16885830353058e-273, -2.4776675774279907e-289});
}

TEST_CASE("Gauss-Laguerre rules have the moments of the gamma distribution") {
  for (const Index n : telling_sizes) {
    for (const double a : {-1 + 0x1p-53, 0.0, 44.8, 1e5}) check_moments(GaussLaguerre(n, a), a + 1);
  }
  CHECK_THROWS_AS((void)GaussLaguerre(5).angles(), std::invalid_argument);
}

}  // namespace phaseroots::testing
