#include <doctest/doctest.h>

#include <stdexcept>

#include "phaseroots/detail/classical/roots.hpp"

namespace phaseroots::detail::classical {

TEST_CASE("a classical equation refuses parameters for which it has no roots to count") {
  CHECK_THROWS_AS(ClassicalEquation::jacobi(0, 0.0, 0.0), std::invalid_argument);
  CHECK_THROWS_AS(ClassicalEquation::jacobi(5, 0.0, -1.0), std::invalid_argument);
  CHECK_THROWS_AS(ClassicalEquation::laguerre(5, HUGE_VAL, false), std::invalid_argument);
  CHECK_THROWS_AS(ClassicalEquation::bessel(-1.0), std::invalid_argument);
  CHECK_THROWS_AS(ClassicalRoots(ClassicalEquation::airy(), RootKind{}, -0.5), std::invalid_argument);
  CHECK(ClassicalEquation::laguerre(5, {-1.0, 1e-100}, false).q0.hi == -0.25);
}

}  // namespace phaseroots::detail::classical
