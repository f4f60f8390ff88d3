// What the fit of an equation's coefficients takes and gives.
#pragma once

#include <array>
#include <cstddef>
#include <functional>
#include <limits>
#include <string>
#include <vector>

#include "phaseroots/detail/ode/coefficient.hpp"

namespace phaseroots::detail::ode {

struct FitOptions {
  Resolution resolution{};
  /// Called every few milliseconds of work, and may throw.
  std::function<void()> poll = [] {};
  /// Whether the breakpoints grow geometrically, as towards infinity. Errors and thin layers are then judged
  /// on the scale of each piece between them, and not on that of the whole interval.
  bool geometric = false;
  /// More points to sample and hold the fits against, ascending. Those outside the interval are ignored.
  std::vector<double> scan;
  /// The ends are ordinary, unless they are watched: then the fit stops if a coefficient seems unbounded at
  /// one. The left end comes first.
  std::array<bool, 2> watched{};
};

struct FittedPanel {
  Panel panel;
  /// In x, without coefficients that are only noise.
  PerCoefficient<PanelFit> fits{};
  /// By how much each coefficient jumps at the left end, in size. That place is known to `ulp(panel.lo)`.
  PerCoefficient<double> jumps{};
  /// The width of the piece between breakpoints that holds the panel.
  double span = 0;
  /// Whether the errors of the fits are those of the samples, so that narrower panels would be no better.
  bool noisy = false;
  /// The spacing of the last search for thin layers on it.
  double searched = std::numeric_limits<double>::infinity();
};

struct Fit {
  std::vector<FittedPanel> panels;  // ascending and adjacent
  /// What the fit may have missed and the cure, or nothing.
  std::string warning;
  /// -1 or 1 if the fit stopped at that watched end. It then has no panels.
  int unbounded_side = 0;
  /// The spacing at which the interval was searched again after a thin layer was found, or infinity.
  double layer_spacing = std::numeric_limits<double>::infinity();
  Scan scan;
};

}  // namespace phaseroots::detail::ode
