// What the zeros of every function offer.
#pragma once

#include <memory>

#include "phaseroots/lazy_array.hpp"

namespace phaseroots {

namespace detail::families {
struct ZeroTable;
}

/// Some zeros of a function f or of its derivative, computed when read. Copies share their tables.
class Zeros {
 public:
  [[nodiscard]] Index size() const { return count_; }

  /// The zeros, starting nearest 0.
  [[nodiscard]] LazyArray roots() const;

  /// f' at the zeros of f.
  [[nodiscard]] LazyArray slopes() const;

  /// f at the zeros of f', or of x f' + h f.
  [[nodiscard]] LazyArray values() const;

 protected:
  Zeros(detail::families::ZeroTable zeros, Index count);

  /// Keeps the zeros that are less than `bound`, where their phase is about `phase` radians.
  void keep_below(double bound, double phase);

 private:
  std::shared_ptr<const detail::families::ZeroTable> zeros_;
  Index count_;
};

}  // namespace phaseroots

#if !defined(PHASEROOTS_COMPILED)
#include "phaseroots/detail/hide_macros.hpp"
#include "phaseroots/detail/families/zeros.ipp"
#include "phaseroots/detail/restore_macros.hpp"
#endif
