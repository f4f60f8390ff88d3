#include <doctest/doctest.h>

#include <cmath>
#include <memory>
#include <random>
#include <stdexcept>

#include "phaseroots/detail/table/runs.hpp"
#include "phaseroots/lazy_array.hpp"
#include "wide_support.hpp"

namespace phaseroots::detail::table {
namespace {

using testing::ulp_error;

/// The array of √(k + 1) · exp(rate · k).
LazyArray damped_roots(Index size, Grid grid, double rate) {
  const auto sampler = [rate](const Batch& index, int count, unsigned /*mask*/, ColumnSamples* out) {
    for (int j = 0; j < count; ++j) {
      out->factor.set(j, sqrt(index[j] + 1.0));
      out->exponent.set(j, index[j] * rate);
    }
    out->has_exponent = rate != 0;
  };
  return LazyArray(
      joined({Run{std::make_shared<IndexTable>(size, grid, std::vector<ColumnSpec>(1), sampler), 0}}));
}

DoubleDouble exact_damped_root(Index k, double rate) {
  const DoubleDouble index = static_cast<double>(k);
  return times_exp(sqrt(index + 1.0), index * rate, elementary_tables());
}

}  // namespace

TEST_CASE("a table rounds almost correctly, on both sides of every tile boundary") {
  for (const Grid grid : {Grid::geometric, Grid::uniform}) {
    const LazyArray array = damped_roots(max_size, grid, 0);
    for (int octave = 1; octave < 49; ++octave) {
      for (const Index k : {(Index{1} << octave) - 1, Index{1} << octave, Index{3} << (octave - 1)}) {
        CHECK(ulp_error(array[k], exact_damped_root(k, 0)) < 0.7);
      }
    }
  }
}

TEST_CASE("tables just short of and just past the size that is stored outright") {
  for (const Index size : {1, batch_size, batch_size + 1, 2 * batch_size + 1}) {
    const std::vector<double> values = damped_roots(size, Grid::uniform, 0).to_vector();
    for (Index k = 0; k < size; ++k) CHECK(ulp_error(values[k], exact_damped_root(k, 0)) < 0.7);
  }
}

TEST_CASE("an exponential factor is accurate whether mild or steep, down to underflow") {
  for (const double rate : {-1e-5, -0.1}) {
    const std::vector<double> values = damped_roots(9000, Grid::geometric, rate).to_vector();
    for (Index k = 0; k < 9000; k += 7) CHECK(ulp_error(values[k], exact_damped_root(k, rate)) <= 1);
  }
  CHECK(damped_roots(max_size, Grid::geometric, -0.1)[max_size - 1] == 0);
}

TEST_CASE("only reading a value that overflows throws") {
  const LazyArray array = damped_roots(max_size, Grid::geometric, 1);
  CHECK(ulp_error(array[706], exact_damped_root(706, 1)) < 0.7);
  CHECK_THROWS_AS(array[707], std::overflow_error);
  CHECK_THROWS_AS(array[max_size - 1], std::overflow_error);
}

TEST_CASE("samples that are noisy or NaN are refused") {
  std::mt19937_64 random(2);
  for (const double noise : {1e-9, std::nan("")}) {
    const auto sampler = [&](const Batch& /*index*/, int count, unsigned /*mask*/, ColumnSamples* out) {
      for (int j = 0; j < count; ++j) out->factor.set(j, 1 + noise * static_cast<double>(random() % 100));
    };
    const LazyArray array(joined({Run{
        std::make_shared<IndexTable>(max_size, Grid::uniform, std::vector<ColumnSpec>(1), sampler), 0}}));
    CHECK_THROWS_AS(array[5], ConvergenceError);
  }
}

}  // namespace phaseroots::detail::table
