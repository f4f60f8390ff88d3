// The solver for a panel on which the coefficients are small: spectral integration of z'' + P z' + Q z = 0
// from one end.
//
// With σ = z'' as the unknown and S the integral from -1,
//   (1 + P S + Q S²) σ = -P z'(-1) - Q (z(-1) + z'(-1) (x + 1)).
// The matrix is near the identity, so nothing depends on the sign of Q or on its zeros.
#pragma once

#include <algorithm>
#include <utility>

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

/// The library's one dense factorisation.
class LinearSystem {
 public:
  explicit LinearSystem(const Eigen::MatrixXd& matrix) : factors_(matrix) {}

  [[nodiscard]] Values solve(const Values& right_side) const {
    const Eigen::VectorXd solution = factors_.solve(right_side.matrix());
    return solution.array();
  }

 private:
  Eigen::PartialPivLU<Eigen::MatrixXd> factors_;
};

struct LocalSolution {
  Series value;  // z
  Series slope;  // z'
  double error;  // the tail of z''
};

class Collocation {
 public:
  /// For solutions that start at x = -direction.
  Collocation(const ChebyshevGrid& grid, const Series& stiffness, const Series& drag, int direction)
      : grid_(&grid),
        direction_(direction),
        stiffness_(grid.values(direction > 0 ? stiffness : mirrored(stiffness))),
        drag_(grid.values(direction > 0 ? drag : Series(-mirrored(drag)))),
        system_(matrix()) {}

  [[nodiscard]] LocalSolution solve(double value, double slope) const {
    const double inward = direction_ * slope;
    const Series curvature =
        grid_->series(system_.solve(-inward * drag_ - stiffness_ * (value + inward * (grid_->nodes() + 1))));
    Series slopes = integral(curvature, inward);
    Series values = integral(slopes, value);
    const double error = tail(curvature);
    if (direction_ > 0) return {std::move(values), std::move(slopes), error};
    return {mirrored(std::move(values)), -mirrored(std::move(slopes)), error};
  }

 private:
  [[nodiscard]] Eigen::MatrixXd matrix() const {
    Eigen::MatrixXd result(grid_->order(), grid_->order());
    for (int k = 0; k < grid_->order(); ++k) {
      for (int j = 0; j < grid_->order(); ++j) {
        result(j, k) =
            drag_[j] * grid_->integration()(j, k) + stiffness_[j] * grid_->double_integration()(j, k);
      }
      result(k, k) += 1;
    }
    return result;
  }

  const ChebyshevGrid* grid_;
  int direction_;
  Values stiffness_;
  Values drag_;
  LinearSystem system_;
};

}  // namespace phaseroots::detail::panels
