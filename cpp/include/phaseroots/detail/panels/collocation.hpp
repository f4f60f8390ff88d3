// The solver for a panel on which the coefficients are small: spectral integration of z'' + P z' + Q z = 0
// from one end.
//
// With σ = z'' as the unknown and S the integral from -1,
//   (1 + P S + Q S²) σ = -P z'(-1) - Q (z(-1) + z'(-1) (x + 1)).
// The matrix is near the identity, so nothing depends on the sign of Q or on its zeros.
//
// It is a Volterra equation (1 + A) σ = f, so the Neumann series Σ (-A)^k f converges, as (2√|Q|)^2k / (2k)!
// does, and each term costs one product with a fixed matrix. For Q > 0 its first terms grow and then cancel.
// So it is summed to half the digits, and then again for the residual, whose own rounding does not count.
#pragma once

#include <algorithm>
#include <limits>

#include "phaseroots/detail/panels/phase_panel.hpp"

namespace phaseroots::detail::panels {

/// This many points resolve sin(3x) to rounding, so no solve uses fewer.
inline constexpr int least_collocation_order = 24;
/// The largest √Q of a panel for this solver. Terms of the size of Q cancel, which costs six roundings here.
inline constexpr double greatest_slow_frequency = 2.5;
/// The largest √-Q. Errors are relative to the largest value on the panel, which is then e³ times the least.
inline constexpr double greatest_slow_growth = 1.5;

inline const ChebyshevGrid& collocation_grid(int order) {
  return ChebyshevGrid::of(std::max(order, least_collocation_order));
}

struct LocalSolution {
  Series value;  // z
  Series slope;  // z'
  double error;  // the tail of z'', or infinity if the coefficients are too large
};

class Collocation {
 public:
  /// For solutions that start at x = -direction.
  Collocation(const ChebyshevGrid& grid, const Series& stiffness, const Series& drag, int direction)
      : grid_(&grid), direction_(direction), dragged_(bound(drag) > 0) {
    // Going left is going right in -x, which reverses the nodes.
    const auto lay_out = [&](Values values, NodeVector& out) {
      if (direction < 0) std::reverse(values.data(), values.data() + values.size());
      out.assign(values.data(), grid.order());
    };
    lay_out(grid.values(stiffness), stiffness_);
    if (dragged_) lay_out(direction * grid.values(drag), drag_);
  }

  [[nodiscard]] LocalSolution solve(double value, double slope) const {
    const int order = grid_->order();
    const double inward = direction_ * slope;
    const double* const nodes = grid_->nodes().data();
    Values force(order);
    for (int j = 0; j < order; ++j) force[j] = -stiffness_.at[j] * (value + inward * (nodes[j] + 1));
    if (dragged_) force -= inward * ArrayView(drag_.at, order);
    const bool converged = invert(force);

    const Series curvature = grid_->series(force);
    LocalSolution z{{}, integral(curvature, inward), tail(curvature)};
    z.value = integral(z.slope, value);
    if (!converged) z.error = std::numeric_limits<double>::infinity();
    if (direction_ < 0) {
      for (Eigen::Index k = 1; k < z.value.size(); k += 2) z.value[k] = -z.value[k];
      for (Eigen::Index k = 0; k < z.slope.size(); k += 2) z.slope[k] = -z.slope[k];
    }
    return z;
  }

 private:
  /// The two sums end at terms of these sizes beside f. σ is at least a fifth of f.
  static constexpr double rough_term = 0x1p-24;
  static constexpr double last_term = 0x1p-57;
  /// At the greatest rates, both sums together take under 30 terms.
  static constexpr int most_terms = 100;

  /// The rows from `first` on of -A v.
  template <class P>
  [[nodiscard]] PHASEROOTS_INLINE P pull(const NodeVector& v, int first) const {
    P sum = P::load(stiffness_.at + first) * grid_->double_integration().times<P>(v.at, first);
    if (dragged_) sum = mul_add(P::load(drag_.at + first), grid_->integration().times<P>(v.at, first), sum);
    return -sum;
  }

  /// Replaces f by σ, and tells whether the series converged.
  bool invert(Values& values) const {
    const int order = grid_->order();
    NodeVector force;
    force.assign(values.data(), order);
    NodeVector sums[2];
    int terms = 0;
    with_simd([&](auto isa) PHASEROOTS_INLINED {
      using P = NodePack<decltype(isa)>;
      const double size = force.largest(order);
      NodeVector buffers[2];
      for (int pass = 0; pass < 2; ++pass) {
        const P negligible = std::max((pass == 0 ? rough_term : last_term) * size, DBL_MIN);
        NodeVector& sum = sums[pass];
        bool done = true;
        for (int j = 0; j < order; j += P::lanes) {
          P term = P::load(force.at + j);
          if (pass > 0) term = (term + pull<P>(sums[0], j)) - P::load(sums[0].at + j);
          term.store(buffers[terms % 2].at + j);
          term.store(sum.at + j);
          done = done && all_less(abs(term), negligible);
        }
        for (; !done && terms < most_terms; ++terms) {
          done = true;
          for (int j = 0; j < order; j += P::lanes) {
            const P term = pull<P>(buffers[terms % 2], j);
            term.store(buffers[1 - terms % 2].at + j);
            (P::load(sum.at + j) + term).store(sum.at + j);
            done = done && all_less(abs(term), negligible);
          }
        }
      }
    });
    for (int j = 0; j < order; ++j) values[j] = sums[0].at[j] + sums[1].at[j];
    return terms < most_terms;
  }

  const ChebyshevGrid* grid_;
  int direction_;
  bool dragged_;
  NodeVector stiffness_;
  NodeVector drag_;  // set only if there is one
};

}  // namespace phaseroots::detail::panels
