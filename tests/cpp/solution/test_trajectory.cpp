// Trajectories that are put together by hand from segments with closed forms.
#include <doctest/doctest.h>

#include <cmath>
#include <stdexcept>
#include <utility>
#include <vector>

#include "phaseroots/detail/solution/trajectory.hpp"
#include "phaseroots/ode/solution.hpp"

using namespace phaseroots::detail::solution;
using phaseroots::Index;
using phaseroots::Solution;

namespace {

/// Crosses the panels between these points of s, in their order, for y'' ± rate² y = 0.
Trajectory march(const std::vector<double>& points, double rate, bool waves, State state, double origin = 0) {
  const int direction = points[1] > points[0] ? 1 : -1;
  Trajectory path;
  path.resolution = {24, 1e-15};
  for (std::size_t i = 1; i < points.size(); ++i) {
    const Panel panel{std::min(points[i - 1], points[i]), std::max(points[i - 1], points[i])};
    const Frame frame(panel, direction, constant_series(0), state.log_scale, origin);
    const Series local = constant_series(rate * panel.half());
    const auto cross = [&](auto segment) {
      const Crossing crossing = segment.cross(state, 0);
      state = crossing.exit;
      path.roots.insert(path.roots.end(), crossing.roots.begin(), crossing.roots.end());
      path.segments.insert(direction > 0 ? path.segments.end() : path.segments.begin(), std::move(segment));
    };
    waves ? cross(WaveSegment(frame, local, constant_series(0)))
          : cross(BarrierSegment(frame, direction * local, -direction * local));
  }
  path.set_anchor(origin + points[0]);
  return path;
}

Solution stored_and_loaded(const Solution& solution) {
  Writer out;
  solution.save(out);
  Reader in(out.take());
  return Solution::load(in);
}

}  // namespace

TEST_CASE("roots nearer to a singular end than any double are given as the nearest one inside") {
  // y = cos(rate s), with a thousand roots to each double. The first two panels hold no double but the end.
  const double rate = 0x1p64;
  for (const int side : {-1, 1}) {
    for (const bool outwards : {false, true}) {
      std::vector<double> points{0, side * 0x1p-60, side * 0x1p-56, side * 0x1p-48};
      if (!outwards) std::reverse(points.begin(), points.end());
      const State start{std::cos(rate * points[0]), -rate * std::sin(rate * points[0]), {}, 0};
      const Solution y = stored_and_loaded(Solution(march(points, rate, true, start, 1)));
      const std::vector<double> roots = y.roots().to_vector();
      REQUIRE(roots.size() == 20861);
      const double nearest = std::nextafter(1.0, 1.0 + side);
      int misses = 0;
      for (std::size_t k = 0; k < roots.size(); ++k) {
        const double exact = 1 + side * (static_cast<double>(k) + 0.5) * wide_pi().hi / rate;
        misses += roots[side > 0 ? k : roots.size() - 1 - k] != (exact == 1 ? nearest : exact) ? 1 : 0;
      }
      CHECK(misses == 0);
      CHECK(y.count(1, 1) == 0);
      CHECK(std::abs(y.slopes()[side > 0 ? 0 : 20860] / (-side * rate) - 1) < 8 * epsilon);
      for (const double t : {1.0, nearest, 1 + side * 0x1p-49}) {
        CHECK(std::abs(y(t) - std::cos(rate * (t - 1))) < 8 * epsilon);
      }
    }
  }
}

TEST_CASE("past the segments of an infinite interval y is 0, and has no logarithm") {
  Trajectory path = march({800, 400, 0}, 1, false, {1, -1, {}, 0});
  path.interval = {0, infinity};
  path.rescale(-1, -800.0);
  path.set_anchor(0);
  const Solution y = stored_and_loaded(Solution(std::move(path)));
  CHECK(y.interval().hi == infinity);
  CHECK(std::abs(y(3) / -std::exp(-3) - 1) < 4 * epsilon);
  CHECK(y(740) == -std::exp(-740));
  CHECK((y(790) == 0 && y(801) == 0 && y.derivative(1e100) == 0 && y.envelope(1e50) == 0));
  CHECK(std::abs(y.log_abs(790) / -790 - 1) < epsilon);
  CHECK(y.log_derivative(790) == -1);
  CHECK(y.count(-infinity, infinity) == 0);
  CHECK_THROWS_AS((void)y.log_abs(801), std::invalid_argument);
  CHECK_THROWS_AS((void)y.log_derivative(801), std::invalid_argument);
  CHECK_THROWS_AS((void)y(1.1e100), std::invalid_argument);
}

TEST_CASE("rescaling brings back a slope that had overflowed") {
  // y = -sinh(t - 2) e^2000
  Trajectory path = march({0, 8}, 1, false, {std::sinh(2), -std::cosh(2), 2000.0, 0});
  CHECK_THROWS_AS((void)Solution(path).slopes()[0], std::overflow_error);
  path.rescale(-1, -2000.0);
  CHECK(std::abs(Solution(path).slopes()[0] - 1) < 64 * epsilon);
}

TEST_CASE("two marches towards each other join into one solution") {
  const double rate = 100;
  const auto sine = [&](double angle) { return State{std::sin(angle), rate * std::cos(angle), {}, 0}; };
  const Solution y(Trajectory::join(march({0.01, 0.5, 1}, rate, true, sine(1)),
                                    march({2, 1.5, 1}, rate, true, sine(2 * rate))));
  REQUIRE(y.roots().size() == 63);
  for (Index k = 0; k < 63; ++k) {
    CHECK(std::abs(y.roots()[k] * rate / ((k + 1.0) * wide_pi().hi) - 1) < 4 * epsilon);
    CHECK(std::abs(y.slopes()[k] / (k % 2 == 0 ? -rate : rate) - 1) < 64 * epsilon);
  }
  CHECK(std::abs(y(1.75) - std::sin(175)) < 64 * epsilon);
}
