// A square matrix that acts on the values at a panel's nodes, laid out for SIMD.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include "phaseroots/detail/simd/dispatch.hpp"

namespace phaseroots::detail::panels {

using namespace simd;

/// With fewer points, no coefficient is left to show that a straight line has converged.
inline constexpr int least_order = 4;
/// With more, differentiation magnifies rounding by more than the longer panels save.
inline constexpr int greatest_order = 64;

/// Rows are padded to a multiple of this: the default order, and a whole number of packs at every level.
inline constexpr int node_block = 24;

template <class Isa>
using NodePack = PackOf<Isa, 0, 1, 2>;

/// One number for each node, and room for the padding.
struct NodeVector {
  alignas(64) double at[(greatest_order + node_block - 1) / node_block * node_block];

  /// Copies `order` numbers, and sets the padding.
  void assign(const double* numbers, int order, double padding = 0) {
    std::copy_n(numbers, order, at);
    for (int j = order; j % node_block != 0; ++j) at[j] = padding;
  }

  /// The largest absolute value of the first `order` numbers, or of their padding.
  [[nodiscard]] PHASEROOTS_INLINE double largest(int order) const {
    constexpr int chains = 4;
    double most[chains] = {};
    for (int j = 0; j < order; j += chains) {
      for (int i = 0; i < chains; ++i) most[i] = std::max(most[i], std::abs(at[j + i]));
    }
    return std::max(std::max(most[0], most[1]), std::max(most[2], most[3]));
  }
};

class NodeMatrix {
 public:
  /// All 0.
  explicit NodeMatrix(int order) : order_(order), blocks_((order + node_block - 1) / node_block * order) {}

  [[nodiscard]] int order() const { return order_; }

  double& operator()(int row, int column) { return blocks_[block(row) + column].at[row % node_block]; }
  double operator()(int row, int column) const { return blocks_[block(row) + column].at[row % node_block]; }

  /// The rows from `first` on of the product with a vector; those of the padding are 0.
  template <class P>
  [[nodiscard]] PHASEROOTS_INLINE P times(const double* vector, int first) const {
    return combine<P>(vector, first, 0, order_);
  }

  /// The product with a vector that is 0 but for its elements from `begin` up to `end`. `out` has room for
  /// the padding.
  void multiply(const double* vector, int begin, int end, double* out) const {
    with_simd([&](auto isa) PHASEROOTS_INLINED {
      using P = NodePack<decltype(isa)>;
      for (int first = 0; first < order_; first += P::lanes) {
        combine<P>(vector, first, begin, end).store(out + first);
      }
    });
  }

 private:
  struct Block {
    alignas(64) double at[node_block];
  };

  [[nodiscard]] PHASEROOTS_INLINE std::size_t block(int row) const { return row / node_block * order_; }

  /// Two sums run at once, each over neighbouring columns, whose signs often alternate and so keep it small.
  /// They go backwards, since a series is smallest at its end.
  template <class P>
  [[nodiscard]] PHASEROOTS_INLINE P combine(const double* vector, int first, int begin, int end) const {
    const Block* const columns = &blocks_[block(first)];
    const int row = first % node_block;
    const int half = (end - begin) / 2;
    P lower(0.0);
    P upper(0.0);
    if ((end - begin) % 2 != 0) upper = product(P::load(columns[end - 1].at + row), vector[end - 1]);
    for (int k = begin + half - 1; k >= begin; --k) {
      lower = mul_add(P::load(columns[k].at + row), vector[k], lower);
      upper = mul_add(P::load(columns[half + k].at + row), vector[half + k], upper);
    }
    return lower + upper;
  }

  int order_;
  std::vector<Block> blocks_;  // the columns of the first rows, then those of the next
};

}  // namespace phaseroots::detail::panels
