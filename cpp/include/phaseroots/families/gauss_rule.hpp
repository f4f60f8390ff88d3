// What every Gauss rule offers.
#pragma once

#include <functional>
#include <memory>

#include "phaseroots/lazy_array.hpp"

namespace phaseroots {

namespace detail::families {
struct RuleLayout;
struct RuleAccess;
}  // namespace detail::families

/// A quadrature rule whose arrays are computed when read. Copies are cheap and share their tables.
class GaussRule {
 public:
  explicit GaussRule(detail::families::RuleLayout layout);

  [[nodiscard]] Index size() const;

  /// In ascending order.
  [[nodiscard]] LazyArray nodes() const;

  /// They underflow gradually to 0. Reading one that overflows throws std::overflow_error.
  [[nodiscard]] LazyArray weights() const;

  /// w / W(x). A rule with fixed nodes has none.
  [[nodiscard]] LazyArray scaled_weights() const;

  /// w / mass.
  [[nodiscard]] LazyArray normalized_weights() const;

  /// ln w.
  [[nodiscard]] LazyArray log_weights() const;

  /// The arccosines of the exact nodes on [-1, 1].
  [[nodiscard]] LazyArray angles() const;

  /// Proportional to 1 / Π (x_j - x_k) over the exact nodes k ≠ j. The largest is of the order of 1, the last
  /// is not negative, and small ones underflow gradually.
  [[nodiscard]] LazyArray barycentric_weights() const;

  /// The integral of the weight function, and its logarithm.
  [[nodiscard]] double mass() const;
  [[nodiscard]] double log_mass() const;

  /// Writes the nodes and weights from `start` up to, but not including, `stop`.
  void compute(Index start, Index stop, double* nodes_out, double* weights_out, int threads = 0) const;

  /// Σ w f(x) in constant memory, with compensated summation. `f` is not called where the weight has
  /// underflowed to 0. With `threads` other than 1, several threads may call it at once; the sum has the same
  /// bits for any number of them.
  template <class Function>
  [[nodiscard]] double integrate(Function&& f, int threads = 1) const {
    return weighted_sum(on_blocks(f), false, threads);
  }

  /// The same with the normalised weights: the mean of f under the weight function.
  template <class Function>
  [[nodiscard]] double expect(Function&& f, int threads = 1) const {
    return weighted_sum(on_blocks(f), true, threads);
  }

 private:
  friend struct detail::families::RuleAccess;

  /// Replaces a block of nodes by the values of the integrand there.
  using Integrand = std::function<void(double* x, const double* w, Index count)>;

  template <class Function>
  static Integrand on_blocks(Function& f) {
    return [&f](double* x, const double* w, Index count) {
      for (Index j = 0; j < count; ++j) x[j] = w[j] == 0 ? 0.0 : f(x[j]);
    };
  }

  [[nodiscard]] double weighted_sum(const Integrand& f, bool normalized, int threads) const;

  std::shared_ptr<const detail::families::RuleLayout> layout_;
};

}  // namespace phaseroots

#if !defined(PHASEROOTS_COMPILED)
#include "phaseroots/detail/hide_macros.hpp"
#include "phaseroots/detail/families/gauss_rule.ipp"
#include "phaseroots/detail/restore_macros.hpp"
#endif
