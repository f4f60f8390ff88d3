// One solve of y'' + s² (1 - t² cos 3t) y = 0 on [-1, 1], and the reading of its result.
#include <cmath>
#include <phaseroots/ode/solve.hpp>
#include <string>
#include <vector>

#include "harness.hpp"

namespace {

phaseroots::Solution solved(double s) {
  return phaseroots::solve([s](double t) { return s * s * (1 - t * t * std::cos(3 * t)); }, {-1, 1}, 0, s);
}

void add_column(const std::string& column, double s) {
  constexpr int count = 10'000;
  std::vector<double> points(count);
  for (int i = 0; i < count; ++i) points[i] = 2.0 * i / count - 1;
  const phaseroots::Solution y = solved(s);
  const auto add = [&](const std::string& row, auto work, int items = 0) {
    bench::add_cell("solutions", row, column, work, items);
  };
  add("`solve`", [s] { benchmark::DoNotOptimize(solved(s)); });
  add("`.phases()`", [y] { benchmark::DoNotOptimize(y.phases()); });
  add("y at one point", [y] { benchmark::DoNotOptimize(y(0.3)); });
  const auto many = [y, points] {
    std::vector<double> values(count);
    y(points.data(), count, values.data(), 1);
    benchmark::DoNotOptimize(values.data());
  };
  add("y at each of 10^4 points", many, count);
}

}  // namespace

int main(int argc, char** argv) {
  add_column("s = 10", 10);
  add_column("s = 1e3", 1e3);
  add_column("s = 1e7", 1e7);
  return bench::run(argc, argv);
}
