// Turns the errors that a march met into an error estimate, and into a warning that names their cause.
// docs/error-estimate.md derives the model.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdio>
#include <string>
#include <utility>
#include <vector>

#include "phaseroots/detail/ode/problem.hpp"
#include "phaseroots/detail/solution/trajectory.hpp"

namespace phaseroots::detail::ode {

/// What one cell showed.
struct CellErrors {
  double place;     // of its exit
  double phase;     // passed since the start
  double own = 0;   // the sum since the start of the errors of angle that the segments added, unmagnified
  double loss = 0;  // where y does not oscillate, its relative uncertainty
  double root = 0;  // the greatest error of a root
  double frequency = 0;  // of the oscillation
  double size = 0;       // the amplitude at the exit is size · exp(log_scale)
  double log_scale = 0;
};

class Verdict {
 public:
  /// The answer is called ill-conditioned if the errors of the segments are magnified this much.
  static constexpr double sensitive_gain = 1e6;
  /// With this relative uncertainty, the sign of y is in doubt.
  static constexpr double lost_loss = 0.1;

  /// `scale` is the length against which the errors of roots are judged, if they are nearer than that to 0.
  Verdict(const Problem& problem, double scale) : problem_(&problem), scale_(scale) {}

  /// Judges the march of a real solution.
  void add(const std::vector<CellErrors>& march) {
    for (const CellErrors& cell : march) add(cell);
  }

  /// Judges the marches of the two parts of a complex solution over the same cells. An error of one part
  /// counts as far as that part is of the size of the whole.
  void add(const std::vector<CellErrors>& real, const std::vector<CellErrors>& imag) {
    const std::size_t shared = std::min(real.size(), imag.size());
    for (std::size_t i = 0; i < shared; ++i) {
      const double lead = std::log(real[i].size / imag[i].size) + (real[i].log_scale - imag[i].log_scale);
      CellErrors whole = lead >= 0 ? real[i] : imag[i];
      const CellErrors& lesser = lead >= 0 ? imag[i] : real[i];
      const double weight = std::isnan(lead) ? 1 : std::exp(-std::abs(lead));
      whole.loss = std::max(whole.loss, weight * lesser.loss);
      if (lesser.frequency > 0) whole.root = std::max(whole.root, weight * lesser.root);
      add(whole);
    }
    const std::vector<CellErrors>& longer = real.size() > shared ? real : imag;
    for (std::size_t i = shared; i < longer.size(); ++i) add(longer[i]);
  }

  /// A warning that goes before any other but that of a lost sign.
  void caution(std::string text) {
    if (caution_.empty()) caution_ = std::move(text);
  }

  void write_to(Trajectory& result) const {
    const bool lost = conditioning_ == Conditioning::lost;
    result.conditioning = conditioning_;
    result.worst_place = place_;
    result.error_estimate = lost ? problem_->whole.width() : std::min(estimate_, problem_->whole.width());
    if (!lost) result.caution = caution_;
  }

 private:
  /// A root is too uncertain at this fraction of the interval, unless the tolerance, times this, explains it.
  static constexpr double sensitive_error = 1e-9;
  static constexpr double tolerance_gain = 1e4;
  /// It is so too at this error of angle, a thirtieth of the spacing, unless that is under this many
  /// roundings of the phase and of t.
  static constexpr double blurred_angle = 0.1;
  static constexpr double phase_roundings = 64;
  /// Errors that were magnified less than this are due to the coefficients, and not to the conditioning.
  static constexpr double plain_gain = 1e3;

  static std::string two_digits(double value) {
    std::array<char, 16> text{};
    std::snprintf(text.data(), text.size(), "%.2g", value);
    return text.data();
  }

  void add(const CellErrors& cell) {
    if (cell.loss > sensitive_gain * cell.own) downgrade(Conditioning::sensitive, cell.place);
    if (cell.loss > lost_loss) downgrade(Conditioning::lost, cell.place);
    if (!(cell.root <= estimate_)) estimate_ = std::isnan(cell.root) ? problem_->whole.width() : cell.root;
    const double expected = std::max(sensitive_error, tolerance_gain * problem_->resolution.tolerance);
    const double angle = cell.root * cell.frequency;
    const double rounding = phase_roundings * epsilon * (cell.phase + std::abs(cell.place) * cell.frequency);
    if (cell.root <= expected * std::max(scale_, std::abs(cell.place)) &&
        angle <= std::max(blurred_angle, rounding))
      return;
    if (conditioning_ == Conditioning::good && cell.frequency > 0 && angle <= plain_gain * cell.own) {
      caution("the errors of q and p, as sampled and fitted, add up until roots near t = " +
              to_text(cell.place) + " are uncertain by " + two_digits(cell.root) +
              ". Lower tol if it was raised; otherwise give y0 and dy0 nearer that place, compute q and p "
              "with less noise, or give the points of a table as breakpoints");
    }
    downgrade(Conditioning::sensitive, cell.place);
  }

  void downgrade(Conditioning conditioning, double place) {
    if (conditioning <= conditioning_) return;
    conditioning_ = conditioning;
    place_ = place;
  }

  const Problem* problem_;
  double scale_;
  double estimate_ = 0;
  Conditioning conditioning_ = Conditioning::good;
  double place_ = 0;
  std::string caution_;
};

}  // namespace phaseroots::detail::ode
