// The solver for a panel on which |Q| is small: spectral integration of z'' + Q z = 0 from one end.
//
// With σ = z'' as the unknown and S the integral from -1, (1 + Q S²) σ = -Q (z(-1) + z'(-1) (x + 1)). The
// matrix is near the identity, so nothing depends on the sign of Q or on its zeros (Greengard, "Spectral
// integration and two-point boundary value problems", 1991).
#pragma once

#include <Eigen/Core>
#include <Eigen/LU>
#include <algorithm>
#include <utility>

#include "phaseroots/phase/phase_panel.hpp"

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
  double error;  // the tail of z'', relative to the largest |z|
};

class Collocation {
 public:
  /// For solutions that start at x = -direction, given Q at the nodes.
  Collocation(const ChebyshevGrid& grid, const Values& coefficient, int direction)
      : grid_(&grid),
        direction_(direction),
        coefficient_(direction > 0 ? coefficient : Values(coefficient.reverse())),
        system_(Eigen::MatrixXd::Identity(grid.order(), grid.order()) +
                coefficient_.matrix().asDiagonal() * grid.double_integration()) {}

  [[nodiscard]] LocalSolution solve(double value, double slope) const {
    const double inward = direction_ * slope;
    const Series curvature =
        grid_->series(system_.solve(-coefficient_ * (value + inward * (grid_->nodes() + 1))));
    Series slopes = integral(curvature, inward);
    Series values = integral(slopes, value);
    const double error = tail(curvature) / bound(values);
    if (direction_ > 0) return {std::move(values), std::move(slopes), error};
    return {mirrored(std::move(values)), -mirrored(std::move(slopes)), error};
  }

 private:
  const ChebyshevGrid* grid_;
  int direction_;
  Values coefficient_;
  LinearSystem system_;
};

}  // namespace phaseroots::detail::panels
