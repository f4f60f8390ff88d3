// A phase function α on adjacent panels, its derivative and its inverse.
#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <string>
#include <utility>
#include <vector>

#include "phaseroots/detail/errors.hpp"
#include "phaseroots/detail/panels/archive.hpp"
#include "phaseroots/detail/panels/chebyshev_integral.hpp"
#include "phaseroots/detail/panels/phase_panel.hpp"

namespace phaseroots::detail::panels {

/// What a PhaseFunction holds.
class PhaseTable {
 public:
  /// From a solver's panels, adjacent and ascending. `poll` is called for each, and may throw.
  PhaseTable(const std::vector<PhasePanel>& panels, int order, const std::function<void()>& poll) {
    tables_.order = order;
    tables_.breakpoints.push_back(panels.front().panel.lo);
    tables_.offsets.emplace_back();
    std::vector<double> points(order);
    for (int j = 0; j < order; ++j) points[j] = -cos_pi(j, order - 1).hi;
    for (const PhasePanel& phase : panels) {
      poll();
      tables_.append(phase, points);
    }
  }

  [[nodiscard]] Interval interval() const { return {breakpoints().front(), breakpoints().back()}; }

  [[nodiscard]] double alpha(double t) const {
    const std::size_t i = locate(t);
    return std::max((tables_.offsets[i] + tables_.increments[i](panel(i).local(t))).hi, 0.0);
  }

  [[nodiscard]] double alpha_prime(double t) const {
    const std::size_t i = locate(t);
    return evaluate(tables_.increments[i].rate(), panel(i).local(t).hi) / panel(i).half();
  }

  /// The t at which α has this value.
  [[nodiscard]] double inverse(double phase) const {
    const std::vector<DoubleDouble>& offsets = tables_.offsets;
    require_within("phase", phase, {0, offsets.back().hi});
    if (phase == 0) return interval().lo;
    if (phase == offsets.back().hi) return interval().hi;
    const auto after = std::upper_bound(offsets.begin() + 1, offsets.end() - 1, DoubleDouble(phase));
    const auto i = static_cast<std::size_t>(after - offsets.begin() - 1);
    const Panel part = panel(i);
    return std::clamp(part.point(tables_.increments[i].inverse(phase - offsets[i])).hi, part.lo, part.hi);
  }

  /// The number of points on a panel.
  [[nodiscard]] int order() const { return tables_.order; }

  /// The ends of the panels.
  [[nodiscard]] const std::vector<double>& breakpoints() const { return tables_.breakpoints; }

  /// α and α' at the `order` Chebyshev points of each panel, ends included, ascending, panel after panel.
  [[nodiscard]] const std::vector<double>& alpha_table() const { return tables_.alpha; }
  [[nodiscard]] const std::vector<double>& alpha_prime_table() const { return tables_.alpha_prime; }

  /// The inverse at the Chebyshev points of each panel's range of α, in the same layout.
  [[nodiscard]] const std::vector<double>& inverse_table() const { return tables_.inverse; }

  /// Storage for the Python package.
  void save(Writer& out) const {
    out.write(order(), tables_.increments.size());
    for (std::size_t i = 0; i < tables_.increments.size(); ++i)
      out.write(panel(i), tables_.increments[i].rate());
  }

  static PhaseTable load(Reader& in) {
    const int order = in.whole(least_order, greatest_order);
    std::vector<PhasePanel> parts;
    for (int left = in.count(1); left > 0; --left) {
      const Panel part = in.panel();
      Reader::require(parts.empty() || parts.back().panel.hi == part.lo, "panels are not adjacent");
      parts.push_back({part, in.positive_series(), constant_series(0), 0});
    }
    return {parts, order, in.poll()};
  }

 private:
  struct Tables {
    int order = 0;
    std::vector<double> breakpoints;
    std::vector<DoubleDouble> offsets;  // α at the breakpoints
    std::vector<Antiderivative> increments;
    std::vector<double> alpha;
    std::vector<double> alpha_prime;
    std::vector<double> inverse;

    void append(const PhasePanel& phase, const std::vector<double>& points) {
      const Antiderivative& increment = increments.emplace_back(phase.frequency, -1);
      for (int j = 0; j < order; ++j) {
        const double x = points[j];
        alpha.push_back((offsets.back() + increment(x)).hi);
        alpha_prime.push_back(evaluate(phase.frequency, x) / phase.panel.half());
        const DoubleDouble share = scaled(two_sum(x, 1.0), 0.5) * increment.total();
        const bool at_end = j == 0 || j == order - 1;
        inverse.push_back(at_end ? phase.panel.end(j) : phase.panel.point(increment.inverse(share)).hi);
      }
      breakpoints.push_back(phase.panel.hi);
      offsets.push_back(offsets.back() + increment.total());
    }
  };

  [[nodiscard]] Panel panel(std::size_t i) const { return {breakpoints()[i], breakpoints()[i + 1]}; }

  [[nodiscard]] std::size_t locate(double t) const {
    require_within("t", t, interval());
    const std::vector<double>& ends = breakpoints();
    return static_cast<std::size_t>(std::upper_bound(ends.begin() + 1, ends.end() - 1, t) - ends.begin() - 1);
  }

  Tables tables_;
};

}  // namespace phaseroots::detail::panels
