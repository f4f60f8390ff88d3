// The set-up of each family, and the stages that come before the root loop.
#include <phaseroots/phaseroots.hpp>
#include <string>

#include "harness.hpp"

namespace {

using namespace phaseroots;  // NOLINT(google-build-using-namespace)

/// From nothing to one value, a third of the way along.
template <class Build>
void add_set_up(const std::string& row, Build build) {
  for (const Index n : {Index{10}, Index{1000}, Index{1'000'000}, Index{1'000'000'000'000}}) {
    bench::add_cell("set-up", row, "n = " + bench::label(n),
                    [=] { benchmark::DoNotOptimize(build(n)[n / 3]); });
  }
}

/// Fits every table of an array, by reading indices 1% apart from each end: closer than any tile is long.
void fit_tables(const LazyArray& array) {
  const Index size = array.size();
  for (Index k = 0; 2 * k < size; k += 1 + k / 100) benchmark::DoNotOptimize(array[k] + array[size - 1 - k]);
}

Solution artificial_solution(double scale, Method method = Method::automatic) {
  SolveOptions options;
  options.method = method;
  return solve(bench::artificial_coefficient(scale), {0.0, 1.0}, 0.0, scale, options);
}

void add_stages(Index n) {
  const std::string column = bench::label(n);
  const auto add = [&](const std::string& row, auto work) { bench::add_cell("stages", row, column, work); };
  add("Jacobi: phase", [n] { benchmark::DoNotOptimize(GaussJacobi(n, -0.3, 0.25).size()); });
  add("Jacobi: phase and index tables of nodes", [n] { fit_tables(GaussJacobi(n, -0.3, 0.25).nodes()); });

  const auto scale = static_cast<double>(n);
  add("solve: phase, auto", [scale] { benchmark::DoNotOptimize(artificial_solution(scale)); });
  add("solve: phase, windowed",
      [scale] { benchmark::DoNotOptimize(artificial_solution(scale, Method::windowed)); });
  add("solve: phase and index tables of roots", [scale] { fit_tables(artificial_solution(scale).roots()); });
}

}  // namespace

int main(int argc, char** argv) {
  add_set_up("Legendre", [](Index n) { return GaussLegendre(n).nodes(); });
  add_set_up("Jacobi", [](Index n) { return GaussJacobi(n, -0.3, 0.25).nodes(); });
  add_set_up("Radau", [](Index n) { return GaussRadau(n).nodes(); });
  add_set_up("Lobatto", [](Index n) { return GaussLobatto(n).nodes(); });
  add_set_up("Laguerre", [](Index n) { return GaussLaguerre(n, 0.5).nodes(); });
  add_set_up("Hermite", [](Index n) { return GaussHermite(n).nodes(); });
  add_set_up("Bessel", [](Index n) { return BesselZeros(10, n).roots(); });
  add_set_up("Airy", [](Index n) { return AiryZeros(n).roots(); });
  for (const Index n : {1000, 1'000'000, 1'000'000'000}) add_stages(n);
  return bench::run(argc, argv);
}
