// The root loop beside filling the same memory, at the SIMD level in force; and one thread beside several.
#include <algorithm>
#include <cmath>
#include <phaseroots/phaseroots.hpp>
#include <string>
#include <thread>
#include <vector>

#include "harness.hpp"

namespace {

using namespace phaseroots;  // NOLINT(google-build-using-namespace)

constexpr Index long_run = 10'000'000;
constexpr Index cached_run = 2048;
constexpr Index huge_size = 1'000'000'000'000;

struct Buffers {
  double* nodes;
  double* weights;
};

template <class Work>
void add_loop(const std::string& row, Index items, Work work) {
  bench::add_cell("loops", row, simd_level(), work, items);
}

template <class Rule, class... Parameters>
void add_rule_loop(const std::string& row, Buffers out, Index n, Parameters... parameters) {
  add_loop(row, long_run, [=] { Rule(n, parameters...).compute(0, long_run, out.nodes, out.weights, 1); });
}

void add_loops(Buffers out) {
  add_loop("filling two arrays", long_run, [out] {
    std::fill_n(out.nodes, long_run, 1.5);
    std::fill_n(out.weights, long_run, 1.5);
  });
  add_rule_loop<GaussLegendre>("Legendre", out, long_run);
  add_rule_loop<GaussJacobi>("Jacobi", out, long_run, -0.3, 0.25);
  add_rule_loop<GaussJacobi>("Jacobi, the start of 1e12", out, huge_size, -0.3, 0.25);
  add_rule_loop<GaussLaguerre>("Laguerre", out, long_run, 0.5);
  add_rule_loop<GaussHermite>("Hermite", out, long_run);

  add_loop("filling one array", long_run, [out] { std::fill_n(out.nodes, long_run, 1.5); });
  add_loop("Bessel", long_run, [out] { BesselZeros(1e5, long_run).roots().read(0, long_run, out.nodes, 1); });
  add_loop("Airy", long_run, [out] { AiryZeros(long_run).roots().read(0, long_run, out.nodes, 1); });
  add_loop("solve", long_run, [out] {
    solve(bench::artificial_coefficient(1e9), {0.0, 1.0}, 0.0, 1e9).roots().read(0, long_run, out.nodes, 1);
  });

  add_loop("the kernel alone, in cache", cached_run, [out, nodes = GaussLegendre(huge_size).nodes()] {
    nodes.read(huge_size / 3, huge_size / 3 + cached_run, out.nodes, 1);
  });
}

/// Work that touches no memory: what it gains from threads is the most that anything can.
void arithmetic(int threads) {
  constexpr int steps = 12'000'000;
  const auto share = [threads] {
    double x = 0.5;
    benchmark::DoNotOptimize(x);
    for (int step = 0; step < steps / threads; ++step) x = 3.9 * x * (1 - x);
    benchmark::DoNotOptimize(x);
  };
  std::vector<std::thread> others;
  for (int i = 1; i < threads; ++i) others.emplace_back(share);
  share();
  for (std::thread& other : others) other.join();
}

void add_threads(Buffers out, int threads) {
  const std::string column = std::to_string(threads) + (threads == 1 ? " thread" : " threads");
  for (const Index n : {1000, 10'000, 100'000, 1'000'000, 10'000'000}) {
    bench::add_cell("threads", "Legendre " + bench::label(n), column,
                    [=] { GaussLegendre(n).compute(0, n, out.nodes, out.weights, threads); });
  }
  bench::add_cell("threads", "integrating x^2 on " + bench::label(long_run), column, [threads] {
    benchmark::DoNotOptimize(GaussLegendre(long_run).integrate([](double x) { return x * x; }, threads));
  });
  bench::add_cell("threads", "pure arithmetic", column, [threads] { arithmetic(threads); });
}

}  // namespace

int main(int argc, char** argv) {
  std::vector<double> nodes(long_run);
  std::vector<double> weights(long_run);
  const Buffers out{nodes.data(), weights.data()};
  add_loops(out);
  for (unsigned threads = 1; threads <= std::max(std::thread::hardware_concurrency(), 1U); threads *= 2) {
    add_threads(out, static_cast<int>(threads));
  }
  return bench::run(argc, argv);
}
