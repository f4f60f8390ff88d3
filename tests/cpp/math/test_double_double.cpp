#include <doctest/doctest.h>

#include <random>

#include "phaseroots/detail/math/double_double.hpp"
#include "wide_support.hpp"

namespace phaseroots::detail::math {
using testing::relative_error;

TEST_CASE("the error of a product is exact, with and without a fused multiply-add") {
  std::mt19937_64 random(1);
  std::uniform_real_distribution<double> uniform(-3, 3);
  for (int i = 0; i < 1000; ++i) {
    const double a = uniform(random);
    const double b = uniform(random);
    const double p = product(a, b);
    CHECK(split_product_error(a, b, p) == std::fma(a, b, -p));
    CHECK(two_product(a, b).lo == std::fma(a, b, -p));
  }
}

TEST_CASE("double-double operations keep 31 digits") {
  CHECK(relative_error(sqrt(DoubleDouble(2.0)), {1.4142135623730951, -9.667293313452913e-17}) < 1e-31);
  CHECK(relative_error(wide_pi() * wide_ln2(), {2.177586090303602, -4.267865367329195e-17}) < 1e-31);
  CHECK(relative_error(wide_pi() / wide_ln2(), {4.532360141827194, -3.4581174592298686e-16}) < 1e-31);
  CHECK(relative_error(wide_pi() - wide_ln2(), {2.4484454730298477, 2.1029651423878798e-16}) < 1e-31);
  CHECK(sqrt(DoubleDouble()) == DoubleDouble());
}

TEST_CASE("floor looks at the low part") {
  CHECK(floor(DoubleDouble(3.0, -1e-20)) == DoubleDouble(2.0));
  CHECK(floor(DoubleDouble(3.0, 1e-20)) == DoubleDouble(3.0));
  CHECK(floor(DoubleDouble(-2.5)) == DoubleDouble(-3.0));
}

}  // namespace phaseroots::detail::math
