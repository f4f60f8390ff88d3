// The coefficients of -(p y')' + q y = λ w y on one panel, and the bounds from which a chain is planned.
//
// The equation is taken as the system y' = r z, z' = (q - λ w) y with r = 1/p, so that p may jump. The
// potential is V = q / w: where λ > V the solution oscillates, with the wavenumber √((λ - V) w r).
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

#include "phaseroots/detail/panels/phase_panel.hpp"

namespace phaseroots::detail::eigen {

using namespace panels;

/// The number of Chebyshev points of every fit.
inline constexpr int slab_order = 24;
inline const ChebyshevGrid& slab_grid() { return ChebyshevGrid::of(slab_order); }

/// Something that each end has, of a panel or of the interval. A side is -1 on the left and 1 on the right.
template <class T>
struct Sides {
  std::array<T, 2> both;

  T& operator[](int side) { return both[side > 0 ? 1 : 0]; }
  const T& operator[](int side) const { return both[side > 0 ? 1 : 0]; }
};

/// The integral of a series over [-1, 1], without the rounding of its leading term.
inline DoubleDouble quadrature(const Series& series) {
  double rest = 0;
  for (int k = static_cast<int>(series.size() - 1) / 2 * 2; k > 0; k -= 2) rest += series[k] / (1 - k * k);
  return two_sum(2 * series[0], 2 * rest);
}

/// What is stored of a slab.
struct SlabFit {
  double origin = 0;  // the panel is in s = x - origin
  Panel panel{};
  CompactSeries r;
  CompactSeries q;
  CompactSeries w;
  double potential_error = 0;  // of V, from the error of q
  double relative_error = 0;   // the sum of those of p and w
  /// The jumps of r, q and w at the left end, times the distance to which that place is known.
  std::array<double, 3> misplaced{};
};

/// On a slab V is monotonic, or else varies too little to confine a solution.
struct Slab : SlabFit {
  explicit Slab(SlabFit fit) : SlabFit(std::move(fit)) {
    const ChebyshevGrid& grid = slab_grid();
    const Values inverse_p = grid.values(r);
    const Values weight = grid.values(w);
    const Values potential = grid.values(q) / weight;
    const Values density = weight * inverse_p;
    level = {{end_value(q, -1) / end_value(w, -1), end_value(q, 1) / end_value(w, 1)}};
    least_level = std::min({potential.minCoeff(), level[-1], level[1]});
    greatest_level = std::max({potential.maxCoeff(), level[-1], level[1]});
    const double left_density = end_value(w, -1) * end_value(r, -1);
    const double right_density = end_value(w, 1) * end_value(r, 1);
    least_density = std::min({density.minCoeff(), left_density, right_density});
    greatest_density = std::max({density.maxCoeff(), left_density, right_density});
    const Values wavenumber = density.sqrt();
    const double mean_wavenumber = quadrature(grid.series(wavenumber)).hi / 2;
    length = mean_wavenumber * panel.width();
    const double mean = quadrature(grid.series(potential * (wavenumber / mean_wavenumber))).hi / 2;
    median_level = std::clamp(2 * mean - (least_level + greatest_level) / 2, least_level, greatest_level);
    double variation = std::abs(potential[0] - level[-1]) + std::abs(level[1] - potential[slab_order - 1]);
    for (int j = 1; j < slab_order; ++j) variation += std::abs(potential[j] - potential[j - 1]);
    const double harmless = monotonic_roundings * epsilon * std::max(-least_level, greatest_level) +
                            harmless_dent * confinement();
    monotonic = variation <= std::abs(level[1] - level[-1]) + harmless;
    if (r.size() > 1) {
      const Series slope = derivative(r);
      const Values growth = grid.values(slope) / inverse_p;
      bend = (0.75 * growth.square() - 0.5 * grid.values(derivative(slope)) / inverse_p).minCoeff();
    }
    threshold = least_level + std::max(bend, 0.0) * confinement();
  }

  /// The λ - V at which a solution turns by one radian on half of the slab.
  [[nodiscard]] double confinement() const { return 1 / (greatest_density * panel.half() * panel.half()); }

  [[nodiscard]] bool rises(int side) const { return monotonic && level[side] >= level[-side]; }
  [[nodiscard]] bool uniform() const { return r.size() == 1 && q.size() == 1 && w.size() == 1; }

  [[nodiscard]] double potential_at(double s) const {
    const double x = panel.rough_local(s);
    return evaluate(q, x) / evaluate(w, x);
  }

  /// The slab reflected in x = 0.
  [[nodiscard]] Slab reflected() const {
    return Slab({-origin,
                 {-panel.hi, -panel.lo},
                 mirrored(r),
                 mirrored(q),
                 mirrored(w),
                 potential_error,
                 relative_error,
                 misplaced});
  }

  Sides<double> level{};  // V
  double least_level = 0;
  double greatest_level = 0;
  /// V at the middle of two straight pieces that have its range, and its mean in Liouville's variable.
  double median_level = 0;
  double least_density = 0;  // w / p
  double greatest_density = 0;
  double length = 0;  // ∫ √(w / p) dx
  bool monotonic = false;
  /// The least h² (√p)'' / √p. It adds to the barrier that y √p meets, as for p = w = exp(-x²), where q = 0.
  double bend = 0;
  /// For λ below this, solutions do not oscillate on the slab.
  double threshold = 0;
  /// How fast the variation of the coefficients makes a solution vary. The medium sets it.
  double bandwidth = 0;

 private:
  /// V may go back on itself by its own rounding, or by a share of the confinement that adds under 0.01 to
  /// the phase of a slow link.
  static constexpr double monotonic_roundings = 64;
  static constexpr double harmless_dent = 0.01;
};

}  // namespace phaseroots::detail::eigen
