// When the fit of a coefficient on a panel is good enough, and when its error may be noise.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <utility>

#include "phaseroots/detail/ode/fitted_panel.hpp"

namespace phaseroots::detail::ode {

/// What a panel's ancestors showed of one coefficient.
struct History {
  double error = 0;       // of the parent's fit
  double first_size = 0;  // on the whole piece between breakpoints
  double noise = 0;       // an error that was found to be noise
  double detail = 0;      // one that was found not to be
  int stalls = 0;         // generations for which splitting has not helped
};

/// On a panel narrower than this many ulp, the nodes have few digits of their places.
inline constexpr double coarse_ulps = 0x1p12;
inline bool coarse(const Panel& panel) { return panel.width() <= coarse_ulps * ulp(panel.reach()); }

class Acceptance {
 public:
  /// The largest relative noise that is accepted where rounding does not explain it.
  static constexpr double greatest_noise = 1e-9;

  Acceptance(const Coefficients& coefficients, const Scan& scan, const FitOptions& options)
      : coefficients_(&coefficients), scan_(&scan), options_(&options) {}

  /// The length by which the errors on a panel are judged.
  [[nodiscard]] double length(const FittedPanel& fitted) const {
    return options_->geometric ? fitted.span : scan_->whole.width();
  }

  /// Whether a fit meets the tolerance, or is down to noise that is known, or is too narrow to matter.
  bool resolved(const FittedPanel& fitted, std::size_t c, const History& history) {
    const Coefficient& coefficient = (*coefficients_)[c];
    const PanelFit& fit = fitted.fits[c];
    const Panel& panel = fitted.panel;
    const double error = fit.error();
    if (!coefficient.positive || fit.size() <= greatest_range * fit.least()) {
      if (error <= std::max(options_->resolution.tolerance, epsilon) * fit.size()) return true;
      if ((fit.flat() || coarse(panel)) && error <= 2 * std::max(fit.jitter(), history.noise)) return true;
    }
    if (coefficient.positive)
      return std::max(error, fit.size() - fit.least()) * panel.width() <=
             negligible_effect * fit.least() * fitted.span;

    const double whole = coefficient.power > 0 ? length(fitted) : fitted.span;
    const double unit = coefficient.power > 0 ? inverse_power(whole, coefficient.power) : history.first_size;
    if (error <= std::max({underflow_effect * unit, coefficient.floor, 1 / greatest_sample})) return true;
    // Far out, a damping whose terms cancel, as in t / tan t - 1, is steps of rounding and nothing else.
    if (options_->geometric && coefficient.power == 1 && fit.flat() && error <= cancelled_damping * unit)
      return true;
    if (panel.width() > negligible_width * whole) return false;
    // An error in q changes y'/y by its integral, and y'/y is of the order of the frequency.
    double scale = unit * whole;
    if (coefficient.power == 2)
      scale = std::max(scale, std::sqrt(std::min(sizes(c, history).first, fit.size())));
    if (coefficient.power == 0) scale = std::min(unit, sizes(c, history).first) * whole;
    return error * panel.width() <= negligible_effect * scale;
  }

  /// The error of a fit, relative to the size of the terms that can have left it as their rounding.
  double relative_error(const FittedPanel& fitted, std::size_t c, const History& history) {
    const Coefficient& coefficient = (*coefficients_)[c];
    const PanelFit& fit = fitted.fits[c];
    if (coefficient.positive) return fit.error() / fit.least();
    const auto [typical, largest] = sizes(c, history);
    double terms = std::max(typical, rounding_of_largest / greatest_noise * largest);
    double local = fit.size();
    if (coefficient.power > 0) {
      terms = std::max(terms, inverse_power(length(fitted), coefficient.power));
      local = std::max(local, inverse_power(fitted.panel.half(), coefficient.power));
    } else {
      local = std::max(local, rounding_of_largest / greatest_local_noise * largest);
    }
    return fit.error() / std::max(fit.size(), fit.error() <= greatest_local_noise * local ? terms : 0);
  }

 private:
  /// Errors in a series are relative to its largest value, so a positive coefficient may vary by this factor.
  static constexpr double greatest_range = 8;
  /// Where a coefficient is small because its terms cancel, noise is judged against its typical size instead,
  /// provided that it stays below this fraction of the local size, or of h^-power.
  static constexpr double greatest_local_noise = 1e-5;
  /// Terms as large as the coefficient is anywhere leave this fraction of it, as in the tails of 1 - tanh² t.
  static constexpr double rounding_of_largest = 4 * epsilon;
  /// A panel need not be resolved if it is under this fraction of the interval, and its error turns the
  /// solution by less than this angle. That ends the splitting at a cusp.
  static constexpr double negligible_width = 0x1p-20;
  static constexpr double negligible_effect = epsilon / 64;
  /// Nor need a panel of any width, if its error is this small in the coefficient's units, as where it
  /// underflows.
  static constexpr double underflow_effect = 1e-100;
  /// The rounding of a rate at which a solution dies within one piece.
  static constexpr double cancelled_damping = 1024 * epsilon;

  static double inverse_power(double length, int power) { return (power == 2 ? 1 / length : 1) / length; }

  /// The typical size of a coefficient, and the largest.
  std::pair<double, double> sizes(std::size_t c, const History& history) {
    if (options_->geometric) return {history.first_size, history.first_size};
    std::optional<std::pair<double, double>>& known = sizes_[c];
    if (!known) known = scan_->sizes(c);
    return *known;
  }

  const Coefficients* coefficients_;
  const Scan* scan_;
  const FitOptions* options_;
  PerCoefficient<std::optional<std::pair<double, double>>> sizes_{};
};

}  // namespace phaseroots::detail::ode
