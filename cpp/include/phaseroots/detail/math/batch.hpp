// Batches of double-double values, and the loop over their packs.
#pragma once

#include "phaseroots/detail/math/double_double.hpp"
#include "phaseroots/detail/simd/dispatch.hpp"

namespace phaseroots::detail::math {

/// The most values that pass between stages at once: a whole number of packs at every SIMD level.
inline constexpr int batch_size = 32;

/// Double-double values laid out for packs. A stage that is given fewer than `batch_size` values still
/// computes whole packs, so the lanes past the count must hold harmless numbers.
struct Batch {
  alignas(64) double hi[batch_size];
  alignas(64) double lo[batch_size];

  DoubleDouble operator[](int i) const { return {hi[i], lo[i]}; }
  void set(int i, const DoubleDouble& value) {
    hi[i] = value.hi;
    lo[i] = value.lo;
  }
  /// Repeats the last of `count` values in the lanes that follow it.
  void pad(int count) {
    for (int i = count; i < batch_size; ++i) set(i, (*this)[count - 1]);
  }
  template <class P>
  [[nodiscard]] PHASEROOTS_INLINE Wide<P> load(int first) const {
    return {P::load(hi + first), P::load(lo + first)};
  }
  template <class P>
  PHASEROOTS_INLINE void store(int first, const Wide<P>& value) {
    value.hi.store(hi + first);
    value.lo.store(lo + first);
  }
};

/// The batch with this value in every lane.
inline Batch filled_batch(const DoubleDouble& value) {
  Batch batch;
  for (int i = 0; i < batch_size; ++i) batch.set(i, value);
  return batch;
}

/// One pack's share of some batches.
template <class P>
struct Lanes {
  int first;

  PHASEROOTS_INLINE Wide<P> operator()(const Batch& batch) const { return batch.load<P>(first); }
  PHASEROOTS_INLINE Wide<P> operator()(const DoubleDouble& constant) const { return Wide<P>(constant); }
  PHASEROOTS_INLINE void store(Batch& batch, const Wide<P>& value) const { batch.store(first, value); }
};

/// Calls body(lanes) for each pack that holds some of the first `count` values of a batch.
template <class Body>
void for_each_pack(int count, const Body& body) {
  with_simd([&](auto isa) PHASEROOTS_INLINED {
    using P = Pack<decltype(isa)>;
    for (int first = 0; first < count; first += P::lanes) body(Lanes<P>{first});
  });
}

}  // namespace phaseroots::detail::math
