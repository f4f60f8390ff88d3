// Reading a rule's nodes and weights together, and summing over those whose weights do not underflow.
#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <iterator>
#include <stdexcept>
#include <utility>
#include <vector>

#include "phaseroots/detail/families/gauss_rule.hpp"
#include "phaseroots/detail/math/compensated_sum.hpp"
#include "phaseroots/lazy_array.hpp"

namespace phaseroots::detail::families {

inline RuleColumn weights_of_kind(bool normalized) { return normalized ? normalized_column : weight_column; }

/// Up to this size half a rule is still in the cache, where copying beats evaluating its mirror image.
inline constexpr Index copied_mirror_size = Index{1} << 13;

/// Writes the nodes, and the weights of this kind, from `start` up to `stop`.
inline void compute(const RuleLayout& rule, RuleColumn kind, Index start, Index stop, double* nodes,
                    double* weights, int threads) {
  const bool whole = start == 0 && stop == rule.size && threads >= 0;
  if (whole && !rule.at_hand.empty() && !rule.may_overflow(kind)) {
    rule.at_hand.write(*rule.weight, node_column, nodes);
    rule.at_hand.write(*rule.weight, kind, weights);
    return;
  }
  const Index images = whole && rule.centred && rule.size <= copied_mirror_size ? rule.size / 2 : 0;
  read_pair(LazyArray(rule.column(node_column)), LazyArray(rule.column(kind)), start, stop - images, nodes,
            weights, threads);
  if (images == 0) return;
  with_simd([&](auto /*isa*/) PHASEROOTS_INLINED {
    std::transform(nodes, nodes + images, std::make_reverse_iterator(nodes + stop), std::negate<>());
    std::copy(weights, weights + images, std::make_reverse_iterator(weights + stop));
  });
}

/// The index of the largest weight, by ternary search. Weights that can underflow have just one peak.
inline Index peak_index(const RuleLayout& rule) {
  const LazyArray logarithms(rule.column(log_column));
  Index first = 0;
  Index last = rule.size - 1;
  while (first < last) {
    const Index third = (last - first) / 3;
    if (logarithms[first + third] < logarithms[last - third]) {
      first += third + 1;
    } else {
      last -= third + 1;
    }
  }
  return first;
}

/// The first index and the end of the range in which the weights of this kind are not 0. It may be empty.
inline std::pair<Index, Index> support(const RuleLayout& rule, RuleColumn kind) {
  const LazyArray weights(rule.column(kind));
  const Index last = rule.size - 1;
  if (weights[0] != 0 && weights[last] != 0) return {0, rule.size};
  const Index peak = peak_index(rule);
  if (weights[peak] == 0) return {0, 0};
  const auto outermost = [&](Index outside) {
    Index inside = peak;
    while (std::abs(outside - inside) > 1) {
      const Index middle = inside + (outside - inside) / 2;
      (weights[middle] != 0 ? inside : outside) = middle;
    }
    return inside;
  };
  return {outermost(-1), outermost(rule.size) + 1};
}

/// Replaces a block of nodes by the values of the integrand there.
using BlockIntegrand = std::function<void(double* x, const double* w, Index count)>;

/// Nodes are summed this many at a time, which stay in the cache.
inline constexpr Index sum_block = Index{1} << 13;

/// Σ w f(x) over a range. Threads share the calls of f within a block, which changes no bit of the sum.
inline DoubleDouble range_sum(const RuleLayout& rule, RuleColumn kind, const BlockIntegrand& f, Index start,
                              Index stop, int threads) {
  const Index room = std::min(sum_block, stop - start);
  std::vector<double> buffer(static_cast<std::size_t>(2 * room));
  double* const x = buffer.data();
  double* const w = x + room;
  DoubleDouble sum;
  for (Index first = start; first < stop; first += sum_block) {
    const Index count = std::min(sum_block, stop - first);
    compute(rule, kind, first, first + count, x, w, 1);
    parallel_for(count, range_grain, threads,
                 [&](Index begin, Index end) { f(x + begin, w + begin, end - begin); });
    sum = add_products(sum, w, x, count);
    for (Index j = 0; j < count && !std::isfinite(sum.hi); ++j) {
      if (std::isfinite(x[j])) continue;
      reject("f(" + to_text(LazyArray(rule.column(node_column))[first + j]) + ")", to_text(x[j]), "finite");
    }
  }
  return sum;
}

/// A long sum is cut into at least the first of these many parts, and at most the second, for threads to
/// share. The cuts depend on its length alone, and the parts are added in order.
inline constexpr Index fewest_parts = 64;
inline constexpr Index most_parts = 1024;

inline double weighted_sum(const RuleLayout& rule, RuleColumn kind, const BlockIntegrand& f, int threads) {
  // One block is read sooner than its support is found.
  const auto [start, stop] =
      rule.size <= sum_block ? std::pair<Index, Index>(0, rule.size) : support(rule, kind);
  const Index count = stop - start;
  const Index parts = std::min(count / sum_block, most_parts);
  DoubleDouble sum;
  if (parts < fewest_parts) {
    sum = range_sum(rule, kind, f, start, stop, threads);
  } else {
    std::vector<DoubleDouble> sums(static_cast<std::size_t>(parts));
    const Index length = (count + parts - 1) / parts;
    parallel_for(parts, std::max<Index>(range_grain / length, 1), threads,
                 [&, base = start](Index begin, Index end) {
                   for (Index part = begin; part < end; ++part) {
                     sums[part] = range_sum(rule, kind, f, base + part * length,
                                            base + std::min((part + 1) * length, count), 1);
                   }
                 });
    for (const DoubleDouble& part : sums) sum = sum + part;
  }
  if (!std::isfinite(sum.hi)) throw std::overflow_error("the integral is too large for a double");
  return sum.hi;
}

}  // namespace phaseroots::detail::families
