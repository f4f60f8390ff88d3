// solve from C++, against closed forms. Each kind of segment is passed in both directions.
#include <doctest/doctest.h>

#include <cmath>
#include <limits>
#include <stdexcept>
#include <vector>

#include "phaseroots/detail/panels/archive.hpp"
#include "phaseroots/ode/solve.hpp"

using phaseroots::ConvergenceError;
using phaseroots::Index;
using phaseroots::Method;
using phaseroots::Solution;
using phaseroots::solve;
using phaseroots::SolveOptions;

namespace {

constexpr double epsilon = std::numeric_limits<double>::epsilon();
constexpr double pi = 3.141592653589793;

SolveOptions from(double t0) {
  SolveOptions options;
  options.t0 = t0;
  return options;
}

double error(double value, double exact) { return std::abs(value / exact - 1) / epsilon; }

/// It has a singular end, waves, slow panels and a barrier.
Solution varied() {
  return solve([](double t) { return 3e3 * (1 - t) + 0.2 / (t * t); }, {0, 2}, 1, 0, from(0.5));
}

}  // namespace

TEST_CASE("Euler's equation has the roots exp(kπ/ω) at any frequency, by both methods") {
  for (const Method method : {Method::automatic, Method::windowed}) {
    for (const double omega : {8.0, 1024.0, 0x1p40}) {
      SolveOptions options = from(1);
      options.method = method;
      const Solution y =
          solve([&](double t) { return (omega * omega + 0.25) / (t * t); }, {0.25, 4}, 0, 1, options);
      const auto half = static_cast<Index>(omega * std::log(4) / pi);
      REQUIRE(y.roots().size() == 2 * half + 1);
      CHECK(y.roots()[half] == 1);
      CHECK(y.count(1, 4) == half + 1);
      for (const Index k : {-half, Index{-1}, Index{1}, half / 2, half}) {
        const double exact = std::exp(static_cast<double>(k) * pi / omega);
        CHECK(error(y.roots()[half + k], exact) < 16);
        CHECK(error(y.slopes()[half + k], (k % 2 == 0 ? 1 : -1) / std::sqrt(exact)) < 256);
      }
      CHECK(y.warning().empty());
    }
  }
}

TEST_CASE("roots next to t0 = 0 keep their relative accuracy on both sides") {
  const Solution y = solve([](double) { return 0x1p80; }, {-1, 1}, 0, 1, from(0));
  const Index middle = y.roots().size() / 2;
  for (const Index k : {1, 31, 32, 1000, 100'000'000}) {
    CHECK(error(y.roots()[middle + k], static_cast<double>(k) * pi * 0x1p-40) <= 2);
    CHECK(y.roots()[middle - k] == -y.roots()[middle + k]);
  }
}

TEST_CASE("the one root of a sum of exponentials is found by the slow and by the fast solver") {
  for (const double rate : {1.0, 5.9, 6.1, 1e9}) {
    for (const double side : {-1.0, 1.0}) {
      const Solution y = solve([&](double) { return -rate * rate; }, {-2, 2}, 1, -2 * side * rate, from(0));
      REQUIRE(y.roots().size() == 1);
      CHECK(error(y.roots()[0], side * std::atanh(0.5) / rate) < 16);
      CHECK(error(y.slopes()[0], -side * std::sqrt(3) * rate) < 16);
    }
  }
}

TEST_CASE("only the values that overflow behind a barrier throw") {
  const auto q = [](double t) { return std::abs(t) < 1 ? -1e6 : 1e6; };
  const Solution y = solve(q, {-2, 2}, 1, 0, from(0));
  CHECK(error(y.roots()[y.roots().size() / 2], 1 + 0.75e-3 * pi) < 8);
  CHECK(error(y(0.5), std::cosh(500)) < 1000);
  CHECK_THROWS_AS((void)y.slopes()[0], std::overflow_error);
  CHECK_THROWS_AS(y(1.5), std::overflow_error);
  CHECK(y.phases().size() == 2);
}

TEST_CASE("Bessel's equation may start at its singular point") {
  SolveOptions options;
  options.p = [](double t) { return 1 / t; };
  const Solution y = solve([](double) { return 1.0; }, {0, 10}, 1, 0, options);
  REQUIRE(y.roots().size() == 3);
  CHECK(error(y.roots()[0], 2.404825557695772768621632) < 8);
  CHECK(error(y.slopes()[0], -0.5191474972894667881402026) < 32);
}

TEST_CASE("the root of √s (ln s + 100) is found inside the sliver at a singular end") {
  for (const double side : {-1.0, 1.0}) {
    const Solution y = solve([](double t) { return 0.25 / (t * t); },
                             {std::min(side, 0.0), std::max(side, 0.0)}, 100, 51 * side, from(side));
    REQUIRE(y.roots().size() == 1);
    CHECK(std::abs(y.roots()[0] - side * std::exp(-100)) < y.error_estimate());
    CHECK(error(y.slopes()[0], side * std::exp(50)) < 1e7);
    CHECK(y(0) == 0);
  }
}

TEST_CASE("what cannot be solved throws, and so does the coefficient itself") {
  const auto one = [](double) { return 1.0; };
  CHECK_THROWS_AS(solve(one, {1, 1}, 1, 0), std::invalid_argument);
  CHECK_THROWS_AS(solve(one, {0, 1}, 0, 0), std::invalid_argument);
  CHECK_THROWS_AS(solve(one, {0, 1}, 1, 0, from(2)), std::invalid_argument);
  for (const int order : {3, 65}) {
    SolveOptions options;
    options.order = order;
    CHECK_THROWS_AS(solve(one, {0, 1}, 1, 0, options), std::invalid_argument);
  }
  CHECK_THROWS_AS(solve([](double t) { return 1 / (t - 0.3); }, {0, 1}, 1, 0), std::invalid_argument);
  CHECK_THROWS_AS(solve([](double t) { return 100 / (t * t); }, {0, 1}, 1, 0, from(1)),
                  std::invalid_argument);
  CHECK_THROWS_AS(solve([](double t) { return 1e40 * (t - 1e6); }, {1e6, 1e6 + 1e-8}, 1, 0),
                  ConvergenceError);
  CHECK_THROWS_AS(solve([](double) -> double { throw std::domain_error("q"); }, {0, 1}, 1, 0),
                  std::domain_error);
  CHECK_FALSE(solve([](double) { return -1e4; }, {0, 1}, 1, -100).warning().empty());
}

TEST_CASE("stored tables give the same bits") {
  namespace panels = phaseroots::detail::panels;
  const Solution y = varied();
  panels::Writer out;
  y.save(out);
  panels::Reader in(out.take());
  const Solution copy = Solution::load(in);
  in.finish();
  CHECK(copy.roots().to_vector() == y.roots().to_vector());
  CHECK(copy.slopes().to_vector() == y.slopes().to_vector());
  for (const double t : {1e-50, 1e-3, 0.3, 1.0, 1.9}) CHECK(copy.derivative(t) == y.derivative(t));
  CHECK(copy.phases().front().inverse_table() == y.phases().front().inverse_table());
}
