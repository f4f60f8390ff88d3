#include <doctest/doctest.h>

#include <vector>

#include "phaseroots/detail/math/compensated_sum.hpp"

namespace phaseroots::detail::math {

TEST_CASE("small terms survive between large ones that cancel, at any length") {
  for (const Index count : {3, 16, 1001}) {
    std::vector<double> terms(count, 1.0);
    terms.front() = 1e25;
    terms.back() = -1e25;
    const std::vector<double> twos(count, 2.0);
    CHECK(add_products(0.5, terms.data(), twos.data(), count) == DoubleDouble(2.0 * (count - 2) + 0.5));
  }
}

}  // namespace phaseroots::detail::math
