// Values near the turning point and among the first roots, from a polynomial on each Taylor step.
#pragma once

#include <vector>

#include "phaseroots/detail/bessel/points.hpp"
#include "phaseroots/detail/bessel/stepped.hpp"

namespace phaseroots::detail::bessel {

class StepValues {
 public:
  /// The march starts deep enough that J is right by the depth at which Debye's series ends.
  static constexpr double depth = least_debye_phase + TaylorMarch::barrier_depth;

  /// `solutions` must hold Y if the function does.
  StepValues(const Cylinder& function, const MatchedSolutions& solutions)
      : derivative_(function.derivative), spherical_(function.spherical), edges_(mesh_in_x(solutions.march)) {
    // From √π J to J, or to √x j.
    const DoubleDouble scale = 1.0 / sqrt(spherical_ ? DoubleDouble(2.0) : wide_pi());
    const FluxState<DoubleDouble> weights{function.j_weight() * scale, function.y_weight() * scale};
    TaylorMarch::States mixture = solutions.decaying;
    for (std::size_t i = 0; i < mixture.size(); ++i) {
      const FluxState<DoubleDouble> y =
          solutions.growing.empty() ? FluxState<DoubleDouble>{} : solutions.growing[i];
      mixture[i] = Transfer<DoubleDouble>{mixture[i], y}(weights);
    }
    steps_.reserve(mixture.size());
    for (const StepSeries& step : solutions.march.series(mixture)) {
      steps_.emplace_back(step, derivative_ ? 1 : 0, derivative_ ? -2 * function.root_kind().shift : 1);
    }
  }

  /// Replaces up to `block_size` points by the values there.
  void replace(double* points, int count) const {
    const int inner_edges = static_cast<int>(edges_.size()) - 2;
    replace_by_range(&edges_[1], inner_edges, points, count, [&](int range, double* within, int length) {
      const StepPolynomial& step = steps_[range];
      map_points(within, length, within, [&](const auto& x) PHASEROOTS_INLINED {
        const auto value = step.at(scaled(two_product(x, x), 0.25), wide_terms).hi;
        const auto cylindrical = derivative_ ? value / x : value;
        return spherical_ ? cylindrical / sqrt(x) : cylindrical;
      });
    });
  }

 private:
  /// The other terms sum to less than the least value on a step of the barrier.
  static constexpr int wide_terms = 5;

  bool derivative_;
  bool spherical_;
  std::vector<double> edges_;
  std::vector<StepPolynomial> steps_;
};

}  // namespace phaseroots::detail::bessel
