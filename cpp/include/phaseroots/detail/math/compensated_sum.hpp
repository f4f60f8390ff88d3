// A sum of products whose additions lose nothing.
#pragma once

#include "phaseroots/detail/math/batch.hpp"

namespace phaseroots::detail::math {

/// sum + Σ a[i] b[i], where each product is rounded once. It is not finite if a term or the total is not.
inline DoubleDouble add_products(DoubleDouble sum, const double* a, const double* b, Index count) {
  Batch partial{};
  Index done = 0;
  with_simd([&](auto isa) PHASEROOTS_INLINED {
    using P = Pack<decltype(isa)>;
    Wide<P> lanes;
    for (; done + P::lanes <= count; done += P::lanes) {
      lanes = loose_sum(lanes, Wide<P>(product(P::load(a + done), P::load(b + done))));
    }
    partial.store(0, lanes);
  });
  for (int j = 0; j < batch_size; ++j) sum = loose_sum(sum, partial[j]);
  for (; done < count; ++done) sum = loose_sum(sum, DoubleDouble(product(a[done], b[done])));
  return two_sum(sum.hi, sum.lo);
}

}  // namespace phaseroots::detail::math
