// Values near the turning point and among the first roots, from a polynomial on each Taylor step.
#pragma once

#include <cstddef>
#include <vector>

#include "phaseroots/detail/bessel/points.hpp"
#include "phaseroots/detail/bessel/stepped.hpp"
#include "phaseroots/detail/table/lazy_slot.hpp"

namespace phaseroots::detail::bessel {

class StepValues {
 public:
  /// The march starts deep enough that J is right by the depth at which Debye's series ends.
  static constexpr double depth = least_debye_phase + TaylorMarch::barrier_depth;

  /// `solutions` must outlive this, and hold Y if the function does.
  StepValues(const Cylinder& function, const MatchedSolutions& solutions)
      : function_(function),
        solutions_(solutions),
        edges_(mesh_in_x(solutions.march)),
        steps_(edges_.size() - 1) {
    // From √π J to J, or to √x j.
    const DoubleDouble scale = 1.0 / sqrt(function.spherical ? DoubleDouble(2.0) : wide_pi());
    weights_ = {function.j_weight() * scale, function.y_weight() * scale};
  }

  /// Replaces up to `block_size` points by the values there.
  void replace(double* points, int count) const {
    const int inner_edges = static_cast<int>(edges_.size()) - 2;
    replace_by_range(&edges_[1], inner_edges, points, count, [&](int range, double* within, int length) {
      // Points that share one step need no other. Otherwise the rest are expanded together, a lane to a step.
      if (steps_[range].get() == nullptr) expand(range, length == count ? range + 1 : steps_.size());
      const StepPolynomial& step = *steps_[range].get();
      map_points(within, length, within, [&](const auto& x) PHASEROOTS_INLINED {
        const auto value = step.at(scaled(two_product(x, x), 0.25), wide_terms).hi;
        const auto cylindrical = function_.derivative ? value / x : value;
        return function_.spherical ? cylindrical / sqrt(x) : cylindrical;
      });
    });
  }

 private:
  /// The other terms sum to less than the least value on a step of the barrier.
  static constexpr int wide_terms = 5;

  /// Makes the polynomials of these steps. Their bits do not depend on which are made together.
  void expand(std::size_t first, std::size_t stop) const {
    TaylorMarch::States mixture(stop);
    for (std::size_t i = first; i < stop; ++i) {
      const FluxState<DoubleDouble> y =
          solutions_.growing.empty() ? FluxState<DoubleDouble>{} : solutions_.growing[i];
      mixture[i] = Transfer<DoubleDouble>{solutions_.decaying[i], y}(weights_);
    }
    const double of_slope = function_.derivative ? 1 : 0;
    const double of_value = function_.derivative ? -2 * function_.root_kind().shift : 1;
    for (const StepSeries& step : solutions_.march.series(mixture, first, stop)) {
      steps_[first++].get([&] { return StepPolynomial(step, of_slope, of_value); });
    }
  }

  Cylinder function_;
  const MatchedSolutions& solutions_;
  FluxState<DoubleDouble> weights_;  // of the two solutions
  std::vector<double> edges_;
  mutable std::vector<table::LazySlot<StepPolynomial>> steps_;
};

}  // namespace phaseroots::detail::bessel
