// Chooses the solver for a panel on which q and p are resolved, and runs those that need no initial values.
//
// On each panel y = exp(-∫p/2) z, where z'' + Q z = 0 with Q = q - p²/4 - p'/2. Here p' is the derivative of
// p's own series, so the change of variable is exact for a p that differs from the given one by rounding.
#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>
#include <variant>
#include <vector>

#include "phaseroots/detail/ode/cuts.hpp"
#include "phaseroots/detail/ode/sampling.hpp"
#include "phaseroots/detail/ode/singular_end.hpp"
#include "phaseroots/detail/panels/collocation.hpp"
#include "phaseroots/detail/panels/riccati.hpp"
#include "phaseroots/detail/panels/windowed.hpp"
#include "phaseroots/detail/solution/slow_segment.hpp"

namespace phaseroots::detail::ode {

/// -Q is large, and y is a sum of two exponentials with these logarithmic derivatives.
struct BarrierForm {
  Series upper;
  Series lower;
  double error;  // of their difference, relative
};

struct Cell {
  using Form = std::variant<SlowForm, PhasePanel, BarrierForm, EndModel>;

  CoefficientPanel normal;
  Series damping;  // p h, less any drag
  Form form;

  /// Q starts as 0. Only a slow cell, and the windowed solver, need it.
  Cell(const Panel& panel, Series scaled_damping, Form solved)
      : normal{panel, constant_series(0), 0}, damping(std::move(scaled_damping)), form(std::move(solved)) {}
};

/// Errors in a series are relative to its largest value, so |Q| may vary by this factor on a fast panel.
inline constexpr double greatest_fast_range = 8;

/// The largest p h that is left as drag. It covers p = 2/s on panels that halve towards s = 0.
inline constexpr double greatest_drag = 1.1;

inline Series smoothed(PanelFit fit) {
  fit.smooth();
  return fit.series();
}

class CellBuilder {
 public:
  CellBuilder(const Panel& panel, const Pair<PanelFit>& fits, const Resolution& resolution)
      : resolution_(resolution),
        grid_(&ChebyshevGrid::of(resolution.order)),
        cell_(panel, smoothed(fits[1]) * panel.half(), SlowForm{}) {
    const double half = panel.half();
    stiffness_ = smoothed(fits[0]) * half * half;
    cell_.normal = {panel, stiffness_, noise(fits[0]) * half * half};
    given_ = {stiffness_, cell_.damping, cell_.normal.noise, noise(fits[1]) * half};
    if (fits[1].size() > 0) {
      stiffness_ = add(stiffness_, -0.5, derivative(cell_.damping));
      const Series normal = add(stiffness_, -0.25, square(cell_.damping));
      cell_.normal.noise += (bound(cell_.damping) / 2 + 2) * given_.drag_noise;
      cell_.normal.coefficient = chopped(normal, epsilon / 8 * bound(normal));
    }
    if (!(bound(cell_.normal.coefficient) <= greatest_sample)) {
      reject("|q| h^2 and p^2 h^2", "more near t = " + to_text(panel.middle()),
             "below 1e290 for the half width h of the interval");
    }
    root_ = grid_->values(cell_.normal.coefficient);
    least_ = root_.minCoeff();
    greatest_ = root_.maxCoeff();
    root_ = root_.abs().sqrt();
  }

  /// The least Q at the nodes.
  [[nodiscard]] double least() const { return least_; }

  [[nodiscard]] bool slow() const { return std::max(slow_density(least_), slow_density(greatest_)) <= 1; }

  /// Where to cut the panel if no solver takes it.
  [[nodiscard]] std::vector<double> cuts() const {
    // If Q varies by more than this factor, a turning point or a valley is near.
    constexpr double vanishing_range = 256;
    const Profile profile(cell_.normal.coefficient, *grid_);
    std::vector<double> result;
    if (profile.value.abs().maxCoeff() <= greatest_moderate_rate * greatest_moderate_rate) {
      result = slow_cuts(profile);
    } else if (!even(vanishing_range)) {
      result = graded_cuts(cell_.normal, profile);
    }
    return result.empty() ? std::vector<double>{0.0} : result;
  }

  /// Whether Q keeps its sign, and varies by no more than this factor.
  [[nodiscard]] bool even(double range = greatest_fast_range) const {
    return least_ > 0 ? greatest_ <= range * least_ : least_ >= range * greatest_;
  }

  /// Whether √Q is resolved for the windowed method.
  [[nodiscard]] bool root_resolved() const { return upper_half(grid_->series(root_)) <= allowed_error(); }

  /// Runs the fast solver, and tells whether it reached the tolerance.
  bool try_fast() {
    if (!even() || std::min(std::abs(least_), std::abs(greatest_)) < least_fast_rate * least_fast_rate)
      return false;
    const double allowed = allowed_error();
    const double largest = std::sqrt(std::max(greatest_, -least_));
    const RiccatiSolution r = solve_riccati(*grid_, cell_.normal.coefficient, root_, allowed / (8 * largest));
    if (r.error * largest > allowed) return false;
    const Series rate = grid_->series(r.leading + r.correction);
    const Series drift = grid_->series(r.drift);
    const double truncation = std::max(tail(rate), tail(drift));
    if (truncation > allowed) return false;

    const double error = 2 * truncation + (r.error + epsilon) * largest + inherited_error();
    if (least_ > 0) {
      const double negligible = epsilon / 32 * largest;
      cell_.form =
          PhasePanel{cell_.normal.panel, chopped(rate, negligible), chopped(-2 * drift, negligible), error};
    } else {
      cell_.form = barrier(r, error / r.leading.minCoeff());
    }
    return true;
  }

  /// Prepares the slow solver, and tells whether the panel suits it.
  bool try_slow() {
    if (!slow()) return false;
    if (bound(given_.drag) <= greatest_drag) {
      cell_.damping = constant_series(0);
      cell_.form = std::move(given_);
    } else {
      cell_.form = SlowForm{cell_.normal.coefficient, constant_series(0), cell_.normal.noise, 0};
    }
    return true;
  }

  [[nodiscard]] Cell take() { return std::move(cell_); }

 private:
  /// A bound on a fit's error: a few times its tail, and two roundings.
  static double noise(const PanelFit& fit) { return 4 * fit.error() + 2 * epsilon * fit.size(); }

  /// The error in √|Q| that comes from the error in Q.
  [[nodiscard]] double inherited_error() const { return cell_.normal.noise / (2 * root_.minCoeff()); }

  [[nodiscard]] double allowed_error() const {
    return std::max(resolution_.tolerance * root_.maxCoeff(), inherited_error());
  }

  /// The rates are -p/2 ± √-Q and their corrections. Under strong damping one of the two sums cancels, and is
  /// taken from their product q - p'/2 instead.
  [[nodiscard]] BarrierForm barrier(const RiccatiSolution& r, double error) const {
    const Values mean = grid_->values(cell_.damping) / -2;
    const Values product = grid_->values(stiffness_);
    Values upper = mean + r.leading;
    Values lower = mean - r.leading;
    for (int j = 0; j < grid_->order(); ++j) {
      if (mean[j] < 0) upper[j] = product[j] / lower[j];
      if (mean[j] > 0) lower[j] = product[j] / upper[j];
    }
    return {grid_->series(upper + (r.drift + r.correction)), grid_->series(lower + (r.drift - r.correction)),
            error};
  }

  Resolution resolution_;
  const ChebyshevGrid* grid_;
  Series stiffness_;  // q - p'/2
  SlowForm given_;    // the equation before the change of variable
  Cell cell_;
  Values root_;  // √|Q| at the nodes
  double least_ = 0;
  double greatest_ = 0;
};

}  // namespace phaseroots::detail::ode
