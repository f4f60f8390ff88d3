#include <doctest/doctest.h>

#include <stdexcept>

#include "phaseroots/detail/math/batch.hpp"
#include "phaseroots/simd_level.hpp"

namespace phaseroots::detail::math {

TEST_CASE("PHASEROOTS_SIMD lowers the level and never raises it") {
  CHECK(capped_simd_level(nullptr) == best_simd_level());
  CHECK(capped_simd_level("") == best_simd_level());
  CHECK(capped_simd_level("avx512") == best_simd_level());
  CHECK(capped_simd_level("avx2") <= SimdLevel::avx2);
  CHECK(capped_simd_level("baseline") == SimdLevel::baseline);
  CHECK_THROWS_AS(capped_simd_level("sse9"), std::invalid_argument);
}

TEST_CASE("each lane of a pack gets the exact product that a scalar gets") {
  Batch x{};
  Batch square{};
  for (int j = 0; j < batch_size; ++j) x.set(j, 1 / (j + 3.0));
  for_each_pack(batch_size, [&](auto lanes) PHASEROOTS_INLINED { lanes.store(square, lanes(x) * lanes(x)); });
  for (int j = 0; j < batch_size; ++j) CHECK(square[j] == two_product(x.hi[j], x.hi[j]));
}

}  // namespace phaseroots::detail::math
