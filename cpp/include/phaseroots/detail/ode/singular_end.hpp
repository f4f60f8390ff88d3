// The last sliver of the interval at an end where q or p is singular, which no panel can resolve.
//
// With s the distance from the end, the equation there is close to Euler's, y'' + (b/s) y' + (c/s²) y = 0.
// Its solutions are s^r with r = (1 - b)/2 ± √((1 - b)²/4 - c), and have infinitely many roots if r is
// complex. A weaker singularity of q has c = 0, and is kept to first order as s² q = weight ·
// (s/width)^power.
#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <stdexcept>

#include "phaseroots/detail/ode/sampling.hpp"
#include "phaseroots/detail/solution/end_segment.hpp"

namespace phaseroots::detail::ode {

/// s² q or s p near the end, from three samples at about 1, 1/2 and 1/4 of the sliver's width.
class EndLimit {
 public:
  EndLimit(const Panel& panel, int side, int order, const double* points, const double* samples, int power) {
    std::array<double, 3> distance{};
    std::array<double, 3> scaled{};
    const std::array<int, 3> nodes{order - 1, order / 2, std::min(order / 3, order / 2 - 1)};
    for (std::size_t i = 0; i < nodes.size(); ++i) {
      const int j = side < 0 ? nodes[i] : order - 1 - nodes[i];
      const double offset = points[j] - panel.end(side);
      distance[i] = std::abs(offset) / panel.width();
      scaled[i] = samples[j] * offset * (power == 2 ? offset : 1);
    }
    const auto power_to = [&](std::size_t i) {
      return std::log(scaled[0] / scaled[i]) / std::log(distance[0] / distance[i]);
    };
    outer_ = scaled[0];
    scatter_ = std::abs(scaled[1] - outer_) + std::abs(scaled[2] - outer_);
    // A coefficient that vanishes or changes sign here is at most a weak singularity.
    const bool one_sign = scaled[0] / scaled[1] > 0 && scaled[0] / scaled[2] > 0 && std::isfinite(1 / outer_);
    power_ = std::isinf(scaled[2]) ? -1 : one_sign && scaled[1] != 0 && scaled[2] != 0 ? power_to(2) : 2;
    bend_ = one_sign && std::isfinite(power_to(1)) ? std::abs(power_to(1) - power_) : 1;
    if (weak()) {
      outer_ *= std::pow(distance[0], -power_);
    } else {
      limit_ =
          strong() ? outer_ : scaled[2] - (outer_ - scaled[2]) * distance[2] / (distance[0] - distance[2]);
    }
  }

  [[nodiscard]] bool weak() const { return power_ > level_power; }
  [[nodiscard]] bool strong() const { return power_ < -level_power; }
  /// The value at the end, or at the sliver's other edge if it grows without bound.
  [[nodiscard]] double limit() const { return limit_; }
  /// What the limit leaves out at that edge.
  [[nodiscard]] double rest() const { return outer_ - limit_; }
  /// How far the three samples are from agreeing.
  [[nodiscard]] double scatter() const { return scatter_; }
  [[nodiscard]] double power() const { return power_; }
  [[nodiscard]] double bend() const { return bend_; }

 private:
  /// Powers of s nearer to 0 than this count as constant.
  static constexpr double level_power = 0.2;

  double outer_;
  double scatter_;
  double power_;
  double bend_;
  double limit_ = 0;
};

/// Past this -s² q, y grows by e^(10^20) within the panel, so nothing nearer the end can matter.
inline constexpr double overwhelming_barrier = 1e40;

/// The model, if it leaves out less than `allowed`. `side` is -1 at the left end and 1 at the right.
inline std::optional<EndModel> end_model(const Panel& panel, int side, int order, const PanelSamples& samples,
                                         double allowed) {
  const EndLimit q(panel, side, order, samples.points, samples.values[0], 2);
  const EndLimit p(panel, side, order, samples.points, samples.values[1], 1);
  const double neglected = std::abs(q.rest()) + std::abs(p.rest());
  // The true pole may lie an ulp from the end, as that of 1/sin² t does from the double nearest π.
  const double rounding = 16 * (epsilon + ulp(panel.end(side)) / panel.width());
  const double blur = rounding + neglected / 8;
  const double mean = std::abs(1 - p.limit()) <= blur ? 0 : (1 - p.limit()) / 2;
  const double spread_squared = mean * mean - q.limit();
  if (!std::isfinite(spread_squared) || !(neglected <= allowed * std::max(1.0, std::abs(spread_squared))))
    return {};

  // A displaced pole, like any rounding, would show as scatter. Samples that agree are known that much
  // better.
  const double seen = std::min(rounding, 16 * epsilon + 256 * (q.scatter() + p.scatter()));
  const double uncertainty = seen * (std::abs(q.limit()) + std::abs(mean * p.limit())) + neglected / 8;
  const double unblurred = std::pow((1 - p.limit()) / 2, 2) - q.limit();
  if (unblurred < -uncertainty || (q.strong() && !p.strong() && q.limit() > 0)) {
    throw std::invalid_argument(
        "the solution has infinitely many roots near the end t = " + to_text(panel.end(side)) +
        ", where q is too singular: at a distance s from " +
        "an end, the normal form of q must stay below 1/(4 s^2)");
  }
  const double spread = q.limit() == 0 ? std::abs(mean) : std::sqrt(std::max(spread_squared, 0.0));
  return EndModel{mean - spread, mean + spread, q.weak() ? q.rest() : 0, q.power(), q.bend(), neglected};
}

/// Whether a panel at an end lies so deep in a barrier that it can stand as the sliver, however wide it is.
inline bool overwhelmed(const Panel& panel, int side, int order, const PanelSamples& samples) {
  const EndLimit q(panel, side, order, samples.points, samples.values[0], 2);
  return q.strong() && q.limit() < -overwhelming_barrier && q.limit() > -greatest_sample;
}

}  // namespace phaseroots::detail::ode
