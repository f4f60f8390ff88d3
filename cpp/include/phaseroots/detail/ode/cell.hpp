// Chooses the solver for a panel on which q and p are resolved, and runs those that need no initial values.
//
// On each panel y = exp(-∫p/2) z, where z'' + Q z = 0 with Q = q - p²/4 - p'/2. Here p' is the derivative of
// p's own series, so the change of variable is exact for a p that differs from the given one by rounding.
#pragma once

#include <algorithm>
#include <cmath>
#include <utility>
#include <variant>
#include <vector>

#include "phaseroots/detail/ode/cuts.hpp"
#include "phaseroots/detail/panels/collocation.hpp"
#include "phaseroots/detail/panels/riccati.hpp"
#include "phaseroots/detail/panels/windowed.hpp"

namespace phaseroots::detail::ode {

/// |Q| is small. The fields are those of a SlowForm. With a drag, Q is not the stiffness, and is kept too.
struct SlowCell {
  CompactSeries stiffness;
  CompactSeries drag;
  CompactSeries normal;
  double stiffness_noise;
  double drag_noise;
};

/// Q is large, and z has a phase function.
struct WaveCell {
  CompactSeries frequency;
  CompactSeries frequency_growth;
  double error;  // of the frequency
};

/// -Q is large, and y is a sum of two exponentials with these logarithmic derivatives.
struct BarrierCell {
  CompactSeries upper;
  CompactSeries lower;
  double error;  // of their difference, relative
};

struct Cell {
  Panel panel;            // in t - origin
  double origin;          // a singular end, or 0
  double level;           // the mean of Q
  Pair<double> jumps;     // of q and p at the left end, in size
  CompactSeries damping;  // p h, less any drag
  std::variant<SlowCell, WaveCell, BarrierCell> form;

  [[nodiscard]] DoubleDouble end(int side) const { return two_sum(origin, panel.end(side)); }
};

/// q h² or p h on a panel.
struct LocalCoefficient {
  Series series = constant_series(0);
  double noise = 0;  // a bound on its distance from the function that was sampled
  double bias = 0;   // and on that of the function from the true one, if it is a model
};

/// Errors in a series are relative to its largest value, so |Q| may vary by this factor on a fast panel.
inline constexpr double greatest_fast_range = 8;

/// The largest p h that is left as drag. It covers p = 2/s on panels that halve towards s = 0.
inline constexpr double greatest_drag = 1.1;

class CellBuilder {
 public:
  /// The coefficients must outlive the builder.
  CellBuilder(const Panel& panel, double origin, const Pair<LocalCoefficient>& given,
              const Resolution& resolution)
      : resolution_(resolution),
        grid_(&ChebyshevGrid::of(resolution.order)),
        origin_(origin),
        q_(&given[0]),
        p_(&given[1]),
        normal_{panel, q_->series, q_->noise},
        bias_(q_->bias) {
    if (const double damping = bound(p_->series); damping > 0) {
      const Series normal = add(reduced(), -0.25, square(p_->series));
      normal_.coefficient = chopped(normal, negligible_term * bound(normal));
      normal_.noise += (damping / 2 + 2) * p_->noise;
      bias_ += (damping / 2 + 2) * p_->bias;
    }
    if (!(bound(normal_.coefficient) <= greatest_sample)) {
      reject("|q| h^2 and p^2 h^2", "more near t = " + to_text(origin + panel.middle()),
             "below 1e290 for the half width h of the interval");
    }
    root_ = grid_->values(normal_.coefficient);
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
    constexpr double moderate = greatest_moderate_rate * greatest_moderate_rate;
    if (std::max(greatest_, -least_) > moderate && even(vanishing_range)) return {};
    const Profile profile(normal_.coefficient, *grid_);
    if (profile.value.abs().maxCoeff() <= moderate) return slow_cuts(profile);
    return even(vanishing_range) ? std::vector<double>{} : graded_cuts(normal_, profile);
  }

  /// Whether Q keeps its sign, and varies by no more than this factor.
  [[nodiscard]] bool even(double range = greatest_fast_range) const {
    return least_ > 0 ? greatest_ <= range * least_ : least_ >= range * greatest_;
  }

  /// Whether √Q is resolved for the windowed method.
  [[nodiscard]] bool root_resolved() const { return upper_half(grid_->series(root_)) <= allowed_error(); }

  /// Runs the fast solver, and appends the cell if it reached the tolerance.
  bool try_fast(std::vector<Cell>& cells) const {
    // The corrections to √|Q| seldom shorten its series by this factor in the tail.
    constexpr double hopeless_tail = 4;
    // The iteration stops at a correction this far below the allowed error.
    constexpr double last_correction = 1.0 / 8;
    if (!even() || std::min(std::abs(least_), std::abs(greatest_)) < least_fast_rate * least_fast_rate)
      return false;
    const double allowed = allowed_error();
    if (tail(grid_->series(root_)) > hopeless_tail * allowed) return false;
    const double largest = std::sqrt(std::max(greatest_, -least_));
    const RiccatiSolution r =
        solve_riccati(*grid_, normal_.coefficient, root_, last_correction * allowed / largest);
    if (r.error * largest > allowed) return false;
    const Series rate = grid_->series(r.leading + r.correction);
    const Series drift = grid_->series(r.drift);
    const double truncation = std::max(tail(rate), tail(drift));
    if (truncation > allowed) return false;

    const double slowest = root_.minCoeff();
    const double error =
        2 * truncation + (r.error + epsilon) * largest + (normal_.noise + bias_) / (2 * slowest);
    if (least_ > 0) {
      const double negligible = negligible_term / 4 * largest;
      append(cells, p_->series, WaveCell{chopped(rate, negligible), chopped(-2 * drift, negligible), error});
    } else {
      append(cells, constant_series(0), barrier(r, error / slowest));
    }
    return true;
  }

  /// Appends a cell for the slow solver, if the panel suits it.
  bool try_slow(std::vector<Cell>& cells) const {
    if (!slow()) return false;
    const double drag = bound(p_->series);
    if (drag > greatest_drag) {
      append_normal(cells);
    } else {
      const CompactSeries normal = drag > 0 ? normal_.coefficient : constant_series(0);
      append(cells, constant_series(0),
             SlowCell{q_->series, p_->series, normal, q_->noise + q_->bias, p_->noise + p_->bias});
    }
    return true;
  }

  /// Appends a cell that holds the normal form.
  void append_normal(std::vector<Cell>& cells) const {
    append(cells, p_->series,
           SlowCell{normal_.coefficient, constant_series(0), constant_series(0), normal_.noise + bias_, 0});
  }

 private:
  /// Terms below this fraction of a series are dropped.
  static constexpr double negligible_term = epsilon / 8;

  template <class Form>
  void append(std::vector<Cell>& cells, const Series& damping, Form form) const {
    cells.push_back({normal_.panel, origin_, normal_.coefficient[0], {}, damping, std::move(form)});
  }

  /// q - p'/2.
  [[nodiscard]] Series reduced() const { return add(q_->series, -0.5, derivative(p_->series)); }

  /// The tolerance, or the error in √|Q| that comes from the error in Q.
  [[nodiscard]] double allowed_error() const {
    return std::max(resolution_.tolerance * root_.maxCoeff(), normal_.noise / (2 * root_.minCoeff()));
  }

  /// The rates are -p/2 ± √-Q and their corrections. Under strong damping one of the two sums cancels, and is
  /// taken from their product q - p'/2 instead.
  [[nodiscard]] BarrierCell barrier(const RiccatiSolution& r, double error) const {
    const Values mean = grid_->values(p_->series) / -2;
    const Values product = grid_->values(reduced());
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
  double origin_;
  const LocalCoefficient* q_;
  const LocalCoefficient* p_;
  CoefficientPanel normal_;
  double bias_;  // of Q
  Values root_;  // √|Q| at the nodes
  double least_ = 0;
  double greatest_ = 0;
};

}  // namespace phaseroots::detail::ode
