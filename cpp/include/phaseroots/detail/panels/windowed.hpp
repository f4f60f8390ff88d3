// The nonoscillatory phase for Q > 0 by the windowed algorithm of J. Bremer, "On the numerical calculation of
// the roots of special functions satisfying second order ordinary differential equations", sections 4 and 5.
//
// Kummer's equation, as β'' = 2β (Q - β²) + (3/2) β'²/β, is solved twice. The first pass goes right, with Q
// blended into a constant on the left, where the nonoscillatory β is therefore known. The second starts from
// the first's values at the right end and goes left with the true Q.
#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <limits>
#include <optional>
#include <utility>
#include <vector>

#include "phaseroots/detail/errors.hpp"
#include "phaseroots/detail/panels/phase_panel.hpp"

namespace phaseroots::detail::panels {

/// The paper's test for splitting a panel: the largest coefficient in the upper half of a series.
inline double upper_half(const Series& series) { return series.tail(series.size() / 2).abs().maxCoeff(); }

/// Gaussian elimination with row pivoting. Eigen's own takes a lock at its first use, which a fork could
/// leave held.
inline Values solve_dense(Eigen::ArrayXXd matrix, Values x) {
  const Eigen::Index size = x.size();
  for (Eigen::Index k = 0; k < size; ++k) {
    Eigen::Index pivot = 0;
    matrix.col(k).tail(size - k).abs().maxCoeff(&pivot);
    matrix.row(k).swap(matrix.row(k + pivot));
    std::swap(x[k], x[k + pivot]);
    const Eigen::Index below = size - k - 1;
    const Values factors = matrix.col(k).tail(below) / matrix(k, k);
    for (Eigen::Index j = k + 1; j < size; ++j) matrix.col(j).tail(below) -= matrix(k, j) * factors;
    x.tail(below) -= x[k] * factors;
  }
  for (Eigen::Index k = size - 1; k >= 0; --k) {
    x[k] /= matrix(k, k);
    x.head(k) -= x[k] * matrix.col(k).head(k);
  }
  return x;
}

/// Kummer's equation on one panel as a first-order system in β and γ = β', from their values at x = -1.
class KummerPanel {
 public:
  KummerPanel(const ChebyshevGrid& grid, Values coefficient, double frequency, double slope)
      : grid_(&grid),
        coefficient_(std::move(coefficient)),
        start_frequency_(frequency),
        start_slope_(slope),
        frequency_(grid.order()),
        slope_(grid.order()) {}

  /// Returns the relative size of the last Newton step, or infinity if the iteration breaks down.
  double solve() {
    // Newton's method doubles the digits of a trapezoidal start in fewer steps than this, or never.
    constexpr int most_steps = 12;
    // A step this small is only rounding.
    constexpr double last_change = 4 * epsilon;
    step_trapezoids();
    double change = std::numeric_limits<double>::infinity();
    for (int step = 0; step < most_steps; ++step) {
      const double previous = std::exchange(change, newton_step());
      if (!std::isfinite(change) || frequency_.minCoeff() <= 0)
        return std::numeric_limits<double>::infinity();
      if (change <= last_change || change > previous / 2) break;
    }
    return change;
  }

  [[nodiscard]] const Values& frequency() const { return frequency_; }
  [[nodiscard]] const Values& slope() const { return slope_; }

 private:
  static double curvature(double coefficient, double frequency, double slope) {
    return 2 * frequency * (coefficient - frequency * frequency) + 1.5 * slope * slope / frequency;
  }

  /// The implicit trapezoidal rule from node to node. Each step is a scalar equation for the new β.
  void step_trapezoids() {
    constexpr int steps_per_node = 6;
    double x = -1;
    double frequency = start_frequency_;
    double slope = start_slope_;
    double force = curvature(end_value(grid_->series(coefficient_), -1), frequency, slope);
    for (int j = 0; j < grid_->order(); ++j) {
      const double rate = 2 / (grid_->nodes()[j] - x);
      const double q = coefficient_[j];
      double next = frequency;
      for (int i = 0; i < steps_per_node; ++i) {
        const double next_slope = rate * (next - frequency) - slope;
        const double frequency_growth = next_slope / next;
        const double miss = rate * (next_slope - slope) - force - curvature(q, next, next_slope);
        next -= miss / (rate * rate - 2 * q + 6 * next * next + 1.5 * frequency_growth * frequency_growth -
                        3 * frequency_growth * rate);
      }
      slope = slope_[j] = rate * (next - frequency) - slope;
      frequency = frequency_[j] = next;
      force = curvature(q, frequency, slope);
      x = grid_->nodes()[j];
    }
  }

  /// One Newton-Kantorovich step for β = β(-1) + Sγ, γ = γ(-1) + S f(β, γ), where S integrates from -1.
  /// With the defects d and e of the two, δβ = S δγ - d and (1 - S f_γ - S f_β S) δγ = -e - S f_β d.
  double newton_step() {
    const auto integrate = [&](const Values& values) {
      return ChebyshevGrid::apply(grid_->integration(), values);
    };
    const Values frequency_growth = slope_ / frequency_;
    const Values force =
        2 * frequency_ * (coefficient_ - frequency_.square()) + 1.5 * slope_ * frequency_growth;
    const Values by_frequency = 2 * coefficient_ - 6 * frequency_.square() - 1.5 * frequency_growth.square();
    const Values defect = (frequency_ - start_frequency_) - integrate(slope_);

    const int order = grid_->order();
    Eigen::ArrayXXd system(order, order);
    Values inner(order);
    for (int k = 0; k < order; ++k) {
      for (int j = 0; j < order; ++j) inner[j] = -by_frequency[j] * grid_->integration()(j, k);
      inner[k] -= 3 * frequency_growth[k];
      system.col(k) = integrate(inner);
      system(k, k) += 1;
    }
    const Values slope_step =
        solve_dense(std::move(system), start_slope_ - slope_ + integrate(force - by_frequency * defect));
    const Values frequency_step = integrate(slope_step) - defect;
    slope_ += slope_step;
    frequency_ += frequency_step;
    return (frequency_step / frequency_).abs().maxCoeff<Eigen::PropagateNaN>();
  }

  const ChebyshevGrid* grid_;
  Values coefficient_;
  double start_frequency_;
  double start_slope_;
  Values frequency_;
  Values slope_;
};

class WindowedSolver {
 public:
  /// `table` holds Q > 0 on adjacent panels, ascending. `poll` is called now and then, and may throw.
  WindowedSolver(const std::vector<CoefficientPanel>& table, const Resolution& resolution,
                 std::function<void()> poll)
      : table_(&table),
        grid_(&ChebyshevGrid::of(resolution.order)),
        tolerance_(std::max(resolution.tolerance, least_tolerance)),
        whole_{table.front().panel.lo, table.back().panel.hi},
        poll_(std::move(poll)) {
    const CoefficientPanel& centre = *std::partition_point(
        table.begin(), table.end(), [&](const CoefficientPanel& c) { return c.panel.hi < whole_.middle(); });
    const double level = evaluate(centre.coefficient, centre.panel.local(whole_.middle()).hi);
    // Where Q dips at the middle, this share of its mean keeps the plateau from vanishing.
    constexpr double least_share = 0.25;
    plateau_ = std::sqrt(std::max(level, least_share * centre.coefficient[0])) / centre.panel.half();
  }

  /// The phase on panels that refine those of the table, ascending.
  std::vector<PhasePanel> solve() {
    const PhaseData terminal = sweep({plateau_, 0}, 1).back().at_end(1);
    std::vector<PhasePanel> phase = sweep(terminal, -1);
    std::reverse(phase.begin(), phase.end());
    return phase;
  }

 private:
  /// The stiff solves leave about this much noise in β.
  static constexpr double least_tolerance = 8 * epsilon;
  /// erfc(24/4)/2 < 1e-16, so the window is constant on the outer quarters of the interval.
  static constexpr double window_steepness = 24;
  /// A few seconds of work, counted in solves times the square of the order. It is reached only if β
  /// oscillates, as it does past a valley of Q.
  static constexpr double most_work = 2e7;
  /// Below this order, a solve costs no less.
  static constexpr int cheapest_order = 12;
  /// Newton's method stalls at the noise of a stiff solve, which may be this many tolerances.
  static constexpr double stalled_tolerances = 4;
  static constexpr int solves_per_poll = 16;

  /// Q~ = φ Q(middle) + (1 - φ) Q, with φ = erfc(24 (t - middle) / width) / 2.
  void apply_window(const Panel& part, Values& coefficient) const {
    const double level = std::pow(plateau_ * part.half(), 2);
    for (int j = 0; j < grid_->order(); ++j) {
      const double offset = (part.lo - whole_.middle()) + part.half() * (grid_->nodes()[j] + 1);
      const double argument = window_steepness * offset / whole_.width();
      coefficient[j] = (std::erfc(argument) * level + std::erfc(-argument) * coefficient[j]) / 2;
    }
  }

  /// The phase on one panel, unless the panel has to be split. Going left is going right in -x.
  [[nodiscard]] std::optional<PhasePanel> attempt(const CoefficientPanel& source, const Panel& part,
                                                  const PhaseData& start, int direction) const {
    Values coefficient = values_on(part, *grid_, source.coefficient, source.panel, 2);
    if (direction > 0) {
      apply_window(part, coefficient);
    } else {
      coefficient.reverseInPlace();
    }
    const double frequency = start.frequency * part.half();
    KummerPanel kummer(*grid_, std::move(coefficient), frequency,
                       direction * start.frequency_growth * part.half() * frequency);
    const double change = kummer.solve();
    if (!(change <= stalled_tolerances * tolerance_)) return std::nullopt;

    PhasePanel phase{part, grid_->series(kummer.frequency()),
                     grid_->series(kummer.slope() / kummer.frequency()), 0};
    if (direction < 0) {
      phase.frequency = mirrored(phase.frequency);
      phase.frequency_growth = -mirrored(phase.frequency_growth);
    }
    const double least = kummer.frequency().minCoeff();
    const double error =
        std::max(tail(phase.frequency), tail(phase.frequency_growth) * std::min(least, 1.0) / grid_->order());
    if (std::max(error, upper_half(phase.frequency)) > tolerance_ * phase.frequency[0]) return std::nullopt;
    const double noise = source.noise * std::pow(part.width() / source.panel.width(), 2);
    phase.error = 4 * error + (change + 2 * epsilon) * kummer.frequency().maxCoeff() + noise / (2 * least);
    return phase;
  }

  std::vector<PhasePanel> sweep(PhaseData data, int direction) {
    std::vector<PhasePanel> phase;
    for (std::size_t i = 0; i < table_->size(); ++i) {
      const CoefficientPanel& source = (*table_)[direction > 0 ? i : table_->size() - 1 - i];
      std::vector<Panel> pending{source.panel};
      while (!pending.empty()) {
        const Panel part = pending.back();
        pending.pop_back();
        if (++solves_ % solves_per_poll == 0) poll_();
        if (std::optional<PhasePanel> solved = attempt(source, part, data, direction)) {
          data = solved->at_end(direction);
          phase.push_back(std::move(*solved));
          continue;
        }
        if (!part.divisible() ||
            solves_ * std::pow(std::max(grid_->order(), cheapest_order), 2) > most_work) {
          throw ConvergenceError("method \"windowed\" cannot resolve the phase near t = " + to_text(part.lo) +
                                 ", where it oscillates or the order is too low; use method \"auto\"");
        }
        pending.push_back(part.part(direction));
        pending.push_back(part.part(-direction));
      }
    }
    return phase;
  }

  const std::vector<CoefficientPanel>* table_;
  const ChebyshevGrid* grid_;
  double tolerance_;
  Panel whole_;
  std::function<void()> poll_;
  double plateau_ = 0;  // √Q at the middle, in the variable t
  int solves_ = 0;
};

}  // namespace phaseroots::detail::panels
