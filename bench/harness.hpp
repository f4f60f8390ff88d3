// Registers benchmarks as the cells of tables, under names of the form "table|row|column".
#pragma once

#include <benchmark/benchmark.h>

#include <cmath>
#include <cstdint>
#include <string>

namespace bench {

/// Times `work()` by the wall clock. With `items`, the cell holds the time of one item in place of the whole.
template <class Work>
void add_cell(const std::string& table, const std::string& row, const std::string& column, Work work,
              std::int64_t items = 0) {
  const std::string name = table + '|' + row + '|' + column;
  // NOLINTNEXTLINE(clang-analyzer-cplusplus.NewDeleteLeaks): the library keeps what is registered
  benchmark::RegisterBenchmark(name.c_str(), [work, items](benchmark::State& state) {
    for ([[maybe_unused]] auto iteration : state) {
      work();
      benchmark::ClobberMemory();
    }
    if (items > 0) state.SetItemsProcessed(state.iterations() * items);
  })->UseRealTime();
}

/// 1000 as "1e3" and 30000 as "3e4"; smaller numbers in full.
inline std::string label(std::int64_t n) {
  if (n < 1000) return std::to_string(n);
  int exponent = 0;
  for (; n % 10 == 0; n /= 10) ++exponent;
  return std::to_string(n) + 'e' + std::to_string(exponent);
}

/// The coefficient of the artificial equation in Bremer's paper, on [0, 1].
inline auto artificial_coefficient(double scale) {
  return [square = scale * scale, power = scale * std::sqrt(scale)](double t) {
    const double sine = std::sin(4 * t);
    const double bump = 0.1 + (t - 0.5) * (t - 0.5);
    return square / (0.1 + t * t) + power * sine * sine / (bump * bump * bump * bump);
  };
}

inline int run(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  if (benchmark::ReportUnrecognizedArguments(argc, argv)) return 1;
  benchmark::RunSpecifiedBenchmarks();
  benchmark::Shutdown();
  return 0;
}

}  // namespace bench
