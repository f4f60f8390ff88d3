// These run at each SIMD level. The Python tests draw far more problems.
#include <doctest/doctest.h>

#include <cfloat>
#include <cmath>
#include <limits>
#include <stdexcept>

#include "phaseroots/eigen/prolate.hpp"

namespace phaseroots::testing {

constexpr double endless = std::numeric_limits<double>::infinity();

static double roundings(double value, double exact) { return std::abs(value / exact - 1) / DBL_EPSILON; }

TEST_CASE("the harmonic oscillator, from single searches and from a curve") {
  const SturmLiouville problem([](double x) { return x * x; }, {-endless, endless}, 1'000'000'000);
  for (const Index k : {0, 5, 1000, 999'999'999})
    CHECK(roundings(problem.eigenvalues()[k], 2 * static_cast<double>(k) + 1) < 8);
  const Solution second = problem.eigenfunction(2);
  REQUIRE(second.roots().size() == 2);
  CHECK(roundings(second.roots()[1], std::sqrt(0.5)) < 16);
  CHECK_THROWS_AS((void)problem.eigenfunction(-1), std::out_of_range);
}

TEST_CASE("all the bound states of a well, and no more") {
  const auto well = [](double x) { return -12 / std::pow(std::cosh(x), 2); };
  const SturmLiouville problem = SturmLiouville::below(well, {-endless, endless}, 0);
  REQUIRE(problem.size() == 3);
  CHECK(std::abs(problem.eigenvalues()[2] + 1) <= problem.error_estimate(2));
  CHECK(problem.error_estimate(2) < 1e-13);
  CHECK_THROWS_AS(SturmLiouville(well, {-endless, endless}, 4), std::invalid_argument);
}

TEST_CASE("a weight and a free end: the membrane's J_0, whose derivative vanishes at the rim") {
  SturmLiouvilleOptions options;
  options.p = options.w = [](double r) { return r; };
  options.right = neumann;
  const SturmLiouville problem([](double) { return 0.0; }, {0, 1}, 2, options);
  CHECK(roundings(std::sqrt(problem.eigenvalues()[1]), 3.8317059702075123) < 8);
}

TEST_CASE("prolate zeros without a bandwidth are Legendre's") {
  const ProlateZeros zeros(3, 0);
  CHECK(roundings(zeros.eigenvalue(), 12) < 8);
  CHECK(roundings(zeros.roots()[2], std::sqrt(0.6)) < 8);
  CHECK(roundings(zeros.function()(1.0), std::sqrt(3.5)) < 64);
}

}  // namespace phaseroots::testing
