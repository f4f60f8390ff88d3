// The exact zeros are from mpmath.
#include <doctest/doctest.h>

#include <stdexcept>
#include <vector>

#include "phaseroots/families/bessel_modes.hpp"
#include "phaseroots/families/robin_zeros.hpp"
#include "wide_support.hpp"

namespace phaseroots::testing {

TEST_CASE("Dini zeros from the continued fraction, the Taylor steps and the series") {
  const DiniZeros zeros(3, -2.5, 1000);
  CHECK(ulp_error(zeros.roots()[0], {1.950243794309933, -5.514529006091328e-17}) < 0.6);
  CHECK(ulp_error(zeros.roots()[3], {14.407522632736926, -5.315735463775964e-16}) < 0.6);
  CHECK(ulp_error(zeros.roots()[50], {162.53204194197804, 1.1924241318192243e-14}) < 0.6);
  CHECK(ulp_error(zeros.values()[50], {0.06257956379961115, -5.1269772352483824e-18}) < 0.6);
  CHECK(DiniZeros::below(3, -2.5, zeros.roots()[999]).size() == 999);
  CHECK_THROWS_AS((void)zeros.slopes(), std::invalid_argument);
}

TEST_CASE("zeros of a cross product in a thin annulus") {
  const BesselCrossZeros zeros(1, 1.001, 1000, {true, false});
  CHECK(ulp_error(zeros.roots()[0], {0.9995002914792804, -5.199125523296093e-17}) < 0.6);
  CHECK(ulp_error(zeros.roots()[1], {3141.5929318330564, 1.9064688062803048e-13}) < 0.6);
  CHECK(ulp_error(zeros.roots()[500], {1570796.3267956262, -9.55490942679007e-11}) < 0.6);
  CHECK(BesselCrossZeros::below(1, 1.001, 4000, {true, false}).size() == 2);
  CHECK_THROWS_AS((void)zeros.values(), std::invalid_argument);
}

TEST_CASE("the modes of a disc") {
  const BesselModes modes = bessel_modes(6);
  CHECK(modes.orders == std::vector<Index>{0, 1, 2, 0, 3, 1});
  CHECK(modes.indices == std::vector<Index>{0, 0, 0, 1, 0, 1});
  CHECK(bessel_modes_below(7.1, {}, 2).roots == modes.roots);
  CHECK_THROWS_AS(bessel_modes_below(HUGE_VAL), std::invalid_argument);
}

}  // namespace phaseroots::testing
