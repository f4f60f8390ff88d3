// Recessive and complex solutions from C++.
#include <doctest/doctest.h>

#include <cmath>
#include <complex>
#include <limits>
#include <stdexcept>

#include "phaseroots/ode/solve.hpp"

using phaseroots::Solution;
using phaseroots::solve;
using phaseroots::SolveOptions;

namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();

SolveOptions recessive_at(double end) {
  SolveOptions options;
  options.recessive_at = end;
  return options;
}

template <class T>
double error(T value, T exact) {
  return std::abs(value / exact - 1.0) / std::numeric_limits<double>::epsilon();
}

}  // namespace

TEST_CASE("the regular solution at a pole is asymptotic to its power") {
  const Solution y = solve([](double r) { return 1 - 2 / (r * r); }, {0, 10}, recessive_at(0));
  CHECK(error(y(1e-30), 1e-60) < 8);
  CHECK(error(y(3), std::sin(3.0) - 3 * std::cos(3.0)) < 32);
  REQUIRE(y.roots().size() == 2);
  CHECK(error(y.roots()[0], 4.493409457909064175) < 8);
}

TEST_CASE("y0 and t0 scale a solution that decays towards either infinity") {
  for (const double side : {-1.0, 1.0}) {
    SolveOptions options = recessive_at(side * infinity);
    options.t0 = 0;
    const auto q = [](double t) { return 1 - t * t; };
    const Solution y = solve(q, {-side, side * infinity}, 3, options);
    CHECK(error(y(2 * side), 3 * std::exp(-2.0)) < 32);
    CHECK(error(y.log_derivative(30 * side), -30 * side) < 32);
    CHECK(y(side * 1e100) == 0);
    const std::complex<double> scale(1, -2);
    CHECK(error(solve(q, {0, side * infinity}, scale, options)(side), scale * std::exp(-0.5)) < 32);
  }
}

TEST_CASE("a number as q, complex values and a descending interval") {
  const auto y = solve(100, {1, 0}, 1, std::complex<double>(0, 10));
  CHECK(y.t0() == 1);
  CHECK(error(y(0), std::polar(1.0, -10.0)) < 32);
}

TEST_CASE("an end without a recessive solution throws") {
  CHECK_THROWS_AS(solve(1, {0, infinity}, recessive_at(infinity)), std::invalid_argument);
  CHECK_THROWS_AS(solve(1, {0, 2}, recessive_at(1)), std::invalid_argument);
  CHECK_THROWS_AS(solve(-1, {0, infinity}, 1, 0), std::invalid_argument);
  CHECK_THROWS_AS(solve(-1, {0, 1}, SolveOptions()), std::invalid_argument);
}
