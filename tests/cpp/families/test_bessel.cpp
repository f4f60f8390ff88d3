// The exact values are from Arb, mpmath and Olver's expansion.
#include <doctest/doctest.h>

#include <stdexcept>

#include "phaseroots/families/bessel.hpp"
#include "wide_support.hpp"

namespace phaseroots::testing {

TEST_CASE("Bessel zeros on both sides of the change from Taylor steps to the phase") {
  const BesselZeros j(2.25, 100);
  CHECK(ulp_error(j.roots()[7], {27.79507498343935, 1.1646458721428186e-15}) < 0.7);
  CHECK(ulp_error(j.slopes()[7], {0.15110506357661366, -1.310937545659375e-17}) < 0.7);
  CHECK(ulp_error(j.slopes()[8], {-0.14325022683915234, 1.2360196410377946e-17}) < 0.7);
  const BesselZeros y(-10.3, 100, {BesselKind::Y, true, false});
  CHECK(ulp_error(y.roots()[0], {13.24894396508623, -8.704846816940067e-16}) < 0.7);
  CHECK(ulp_error(y.values()[99], {-0.04403650701804058, -8.397899958593765e-21}) < 0.7);
  CHECK(ulp_error(BesselZeros(1e11, 1).roots()[0], {100000008613.66158, -5.393608332282241e-06}) < 0.7);
}

TEST_CASE("a first zero close to 0 is found") {
  CHECK(ulp_error(BesselZeros(1e-80, 1, {BesselKind::J, true, false}).roots()[0],
                  {1.414213562373095e-40, 9.199492296262351e-57}) < 0.7);
  CHECK(ulp_error(BesselZeros(1e-80, 1, {BesselKind::J, true, true}).roots()[0],
                  {1.7320508075688773e-40, -7.156497118728895e-57}) < 0.7);
  CHECK(ulp_error(BesselZeros(-3 + 0x1p-51, 1).roots()[0], {0.008358715077882894, 3.1506820754854813e-19}) <
        0.7);
}

TEST_CASE("two close zeros of a derivative are both found, and their values have one sign") {
  const BesselZeros zeros(-1.117122, 3, {BesselKind::J, true, false});
  const BesselZeros none(-1.117124, 3, {BesselKind::J, true, false});
  CHECK(zeros.roots()[0] < 1.117122);
  CHECK(zeros.roots()[1] > 1.117122);
  CHECK(zeros.values()[0] * zeros.values()[1] > 0);
  CHECK(relative_error(none.roots()[0], zeros.roots()[2]) < 1e-5);
}

TEST_CASE("below counts the zeros that are strictly less") {
  const BesselZeros zeros(40.5, max_size);
  for (const Index k : {Index{0}, Index{8}, Index{123'456'789'012}}) {
    const double root = zeros.roots()[k];
    CHECK(BesselZeros::below(40.5, root).size() == k);
    CHECK(BesselZeros::below(40.5, std::nextafter(root, HUGE_VAL)).size() == k + 1);
  }
  CHECK(BesselZeros::below(0, -1).roots().size() == 0);
}

TEST_CASE("Bessel parameters out of range are refused") {
  CHECK_THROWS_AS(BesselZeros(1.1e11, 1), std::invalid_argument);
  CHECK_THROWS_AS(BesselZeros(0, -1), std::invalid_argument);
  CHECK_THROWS_AS(BesselZeros(1e-101, 1, {BesselKind::J, true, false}), std::invalid_argument);
  CHECK_THROWS_AS(BesselZeros::below(0, HUGE_VAL), std::invalid_argument);
  CHECK_THROWS_AS((void)BesselZeros(0, 1).values(), std::invalid_argument);
}

}  // namespace phaseroots::testing
