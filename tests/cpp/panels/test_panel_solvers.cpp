// The panel solvers on Euler's equation z'' + c z / (x + d)² = 0, whose nonoscillatory frequency is exactly
// √(c - 1/4) / (x + d), and whose solutions for c < 0 are the powers 1/2 ± √(1/4 - c) of x + d.
#include <doctest/doctest.h>

#include <cmath>
#include <vector>

#include "phaseroots/detail/panels/carried_phase.hpp"
#include "phaseroots/detail/panels/chebyshev_integral.hpp"
#include "phaseroots/detail/panels/windowed.hpp"

using namespace phaseroots::detail::panels;

namespace {

constexpr double shift = 5;
const Resolution resolution{24, 1e-15};

const ChebyshevGrid& grid() { return ChebyshevGrid::of(resolution.order); }

Series euler(double c) {
  const Series series = grid().series(c / (grid().nodes() + shift).square());
  return chopped(series, epsilon / 8 * bound(series));
}

RiccatiSolution riccati(double c) {
  return solve_riccati(grid(), euler(c), grid().values(euler(c)).abs().sqrt(), epsilon / 8);
}

double worst_error(const Values& values, const Values& exact) {
  return (values / exact - 1).abs().maxCoeff();
}

}  // namespace

TEST_CASE("the Riccati iteration finds the nonoscillatory solution for either sign") {
  for (const double c : {2e4, -2e4, 1e12, -1e30}) {
    const RiccatiSolution r = riccati(c);
    const Values distance = grid().nodes() + shift;
    // Differentiation magnifies the rounding of Q at the outer nodes, unless Q is large.
    const double limit = (std::abs(c) < 1e6 ? 256 : 16) * epsilon;
    CHECK(r.error <= epsilon);
    CHECK(worst_error(r.leading + r.correction, std::sqrt(std::abs(c - 0.25)) / distance) < limit);
    CHECK(worst_error(r.drift, 0.5 / distance) < 1e3 * limit);
  }
}

TEST_CASE("the Riccati iteration reports that it cannot converge at low frequency") {
  CHECK(riccati(4).error > 1e-10);
}

TEST_CASE("collocation is accurate in both directions up to its greatest rates") {
  for (const int direction : {-1, 1}) {
    const auto solve = [&](double stiffness, double drag, double value, double slope) {
      return Collocation(grid(), constant_series(stiffness), constant_series(drag), direction)
          .solve(value, slope);
    };
    const double rate = greatest_slow_frequency;
    const LocalSolution wave = solve(rate * rate, 0, 0, rate);
    CHECK(std::abs(end_value(wave.value, direction) - std::sin(2 * direction * rate)) < 24 * epsilon);
    CHECK(std::abs(end_value(wave.slope, direction) / rate - std::cos(2 * rate)) < 24 * epsilon);
    const double growth = greatest_slow_growth;
    const LocalSolution rising = solve(-growth * growth, 0, 1, 0);
    CHECK(std::abs(end_value(rising.value, direction) / std::cosh(2 * growth) - 1) < 8 * epsilon);
    const LocalSolution damped = solve(0, 0.5, 1, 1e-30);
    CHECK(std::abs(end_value(damped.slope, direction) / (1e-30 * std::exp(-direction)) - 1) < 8 * epsilon);
  }
}

TEST_CASE("collocation holds at orders that do not fill their packs, and owns up where it diverges") {
  for (const int order : {25, 47, greatest_order}) {
    const Collocation solver(ChebyshevGrid::of(order), euler(36.25), constant_series(0), 1);
    const double exact = std::sqrt(1.5) * std::sin(6 * std::log(1.5));
    CHECK(std::abs(end_value(solver.solve(0, 1.5).value, 1) / exact - 1) < 16 * epsilon);
  }
  CHECK(std::isinf(Collocation(grid(), constant_series(1e4), constant_series(0), 1).solve(1, 0).error));
}

TEST_CASE("a carried phase stays the nonoscillatory one") {
  const double root = 7;
  const CoefficientPanel source{{-1, 1}, euler(root * root + 0.25), 0};
  for (const int direction : {-1, 1}) {
    std::vector<PhasePart> phase;
    const double start = shift - direction;
    REQUIRE(carry_phase(source, {root / start, -1 / start}, direction, resolution, 8, phase));
    CHECK(std::abs(phase.back().data(direction)->frequency * (shift + direction) / root - 1) < 32 * epsilon);
    CHECK_FALSE(carry_phase(source, {1e6, 0}, direction, resolution, 8, phase));
  }
  CHECK(std::abs(fresh_phase(source, -1, 0.1, resolution.order).frequency * (shift - 1) / root - 1) < 1e-3);
}

TEST_CASE("the windowed algorithm finds that phase with a number of panels that does not grow") {
  for (const double root : {1e4, 1e8, 1e13}) {
    const std::vector<CoefficientPanel> table{{{-1, 1}, euler(root * root + 0.25), 0}};
    const std::vector<PhasePanel> panels = WindowedSolver(table, {24, 1e-13}, [] {}).solve();
    CHECK(panels.size() <= 4);
    DoubleDouble turned;
    for (const PhasePanel& part : panels) {
      const double t = part.panel.hi;
      turned = turned + Antiderivative(part.frequency, -1).total();
      CHECK(std::abs(part.at_end(1).frequency * (t + shift) / root - 1) < 1e-14);
      CHECK(std::abs(turned.hi / (root * std::log1p((t + 1) / (shift - 1))) - 1) < 1e-14);
    }
  }
}
