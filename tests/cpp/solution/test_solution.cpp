// The calls on arrays, and complex solutions.
#include <doctest/doctest.h>

#include <cmath>
#include <complex>
#include <stdexcept>
#include <vector>

#include "phaseroots/ode/complex_solution.hpp"
#include "phaseroots/ode/solve.hpp"

using phaseroots::ComplexSolution;
using phaseroots::Index;
using phaseroots::Solution;
using phaseroots::solve;

namespace {

/// In no order, from 0 to 1.
std::vector<double> scattered(int count) {
  std::vector<double> points(count);
  for (int i = 0; i < count; ++i) points[i] = (i * 389 % count) / (count - 1.0);
  return points;
}

/// Whether a member gives the same bits for an array as for each point, on one thread and on two.
template <class Owner, class Result>
bool same_bits(const Owner& owner, void (Owner::*many)(const double*, Index, Result*, int) const,
               Result (Owner::*one)(double) const) {
  const std::vector<double> points = scattered(301);
  bool same = true;
  for (const int threads : {1, 2}) {
    std::vector<Result> results(points.size());
    (owner.*many)(points.data(), static_cast<Index>(points.size()), results.data(), threads);
    for (std::size_t i = 0; i < points.size(); ++i) same = same && results[i] == (owner.*one)(points[i]);
  }
  return same;
}

template <class Owner>
void check_members(const Owner& y) {
  CHECK(same_bits(y, &Owner::operator(), &Owner::operator()));
  CHECK(same_bits(y, &Owner::derivative, &Owner::derivative));
  CHECK(same_bits(y, &Owner::envelope, &Owner::envelope));
  CHECK(same_bits(y, &Owner::log_abs, &Owner::log_abs));
  CHECK(same_bits(y, &Owner::log_derivative, &Owner::log_derivative));
}

/// Waves, slow panels and a barrier.
Solution turning(double y0, double dy0) {
  return solve([](double t) { return 1e6 * (0.6 - t); }, {0, 1}, y0, dy0);
}

}  // namespace

TEST_CASE("an array of points gives the bits of each point alone") {
  const Solution y = turning(1, 3);
  check_members(y);
  check_members(ComplexSolution(y, turning(0, 700)));
  using phaseroots::PhaseFunction;
  const PhaseFunction phase = solve([](double t) { return 50 / (0.1 + t); }, {0, 1}, 1, 0).phases().at(0);
  CHECK(same_bits(phase, &PhaseFunction::alpha, &PhaseFunction::alpha));
  CHECK(same_bits(phase, &PhaseFunction::alpha_prime, &PhaseFunction::alpha_prime));
  CHECK(same_bits(phase, &PhaseFunction::inverse, &PhaseFunction::inverse));
}

TEST_CASE("results may overwrite their points, and bad arguments are refused") {
  const Solution y = turning(1, 3);
  const std::vector<double> points = scattered(5001);
  std::vector<double> values(points.size());
  y(points.data(), 5001, values.data());
  std::vector<double> shared = points;
  y(shared.data(), 5001, shared.data());
  CHECK(shared == values);
  CHECK_NOTHROW(y(nullptr, 0, nullptr));
  CHECK_THROWS_AS(y(points.data(), -1, values.data()), std::invalid_argument);
  CHECK_THROWS_AS(y(points.data(), 5, values.data(), -1), std::invalid_argument);
}

TEST_CASE("a complex solution is its two parts") {
  const auto part = [](double y0, double dy0) {
    return solve([](double) { return 4096.0; }, {0, 1}, y0, dy0);
  };
  const ComplexSolution wave(part(1, 0), part(0, 64));
  CHECK(wave.dy0() == std::complex<double>(0, 64));
  CHECK(std::abs(wave(0.75) - std::polar(1.0, 48.0)) < 1e-15);
  CHECK(std::abs(wave.log_derivative(0.75) / std::complex<double>(0, 64) - 1.0) < 1e-15);
  CHECK(std::abs(wave.envelope(0.3) - 1) < 2e-15);
  CHECK(ComplexSolution({}, part(1, 0))(0.5) == std::complex<double>(0, part(1, 0)(0.5)));
  CHECK_THROWS_AS(ComplexSolution({}, {}), std::invalid_argument);
  CHECK_THROWS_AS(ComplexSolution(part(1, 0), solve([](double) { return 1.0; }, {0, 2}, 1, 0)),
                  std::invalid_argument);
}
