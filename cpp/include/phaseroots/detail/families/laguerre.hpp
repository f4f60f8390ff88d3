// Gauss-Laguerre rules.
#pragma once

#include <cmath>
#include <memory>
#include <utility>
#include <vector>

#include "phaseroots/detail/families/end_roots.hpp"
#include "phaseroots/detail/families/gauss_rule.hpp"
#include "phaseroots/detail/math/log_gamma.hpp"

namespace phaseroots::detail::families {

/// The weight function x^a e^-x.
class LaguerreWeight final : public WeightFunction {
 public:
  explicit LaguerreWeight(const DoubleDouble& a) : a_(a), log_mass_(log_gamma(a + 1.0)) {}

  [[nodiscard]] DoubleDouble log_mass() const override { return log_mass_; }

  [[nodiscard]] DoubleDouble mass() const override {
    return a_.hi == 0 ? DoubleDouble(1.0) : WeightFunction::mass();
  }

  void nodes(const Points& points, int /*count*/, Batch& out) const override { out = points.position; }

  void log_density(const Points& points, int count, Batch& out) const override {
    batch_affine(points.position, -1.0, 0.0, count, out);
    batch_add_log(points.position, a_, count, out);
  }

  void barycentric_factor(const Points& points, int /*count*/, Batch& out) const override {
    out = points.position;
  }

  /// In the bulk the nodes are π √(x / n) apart, so w h is largest at x = a + 3/2.
  [[nodiscard]] double log_barycentric_peak(double n) const override {
    const double mode = a_.hi + 1.5;
    return mode * (std::log(mode) - 1) + std::log(wide_pi().hi / std::sqrt(n)) - log_mass_.hi;
  }

 private:
  DoubleDouble a_;
  DoubleDouble log_mass_;
};

/// The roots x of a Laguerre polynomial of high degree, in ascending order. fill(x, spacing, count, mask,
/// out) makes a rule's columns from them and from dx/dk, and may overwrite both.
template <class Fill>
std::vector<RuleSegment> laguerre_segments(Index degree, const DoubleDouble& a, double node_floor,
                                           const Fill& fill) {
  std::vector<RuleSegment> segments;
  for (const bool upper : {false, true}) {
    // The roots that are counted from the largest are those of the equation in -x.
    const ClassicalEquation equation = ClassicalEquation::laguerre(degree, a, upper);
    auto sampler = [roots = upper ? ClassicalRoots(equation, RootKind{})
                                  : end_roots({static_cast<double>(degree), false, a + 1.0, 0.0}, equation),
                    upper, fill](const Batch& index, int count, unsigned mask, ColumnSamples* out) {
      Batch x;
      Batch spacing;
      roots.sample(index, count, x, spacing);
      for_each_pack(count, [&](auto lanes) PHASEROOTS_INLINED {
        const auto root = scaled(lanes(x), upper ? -1.0 : 1.0);
        lanes.store(x, root);
        lanes.store(spacing, lanes(wide_pi()) * root / lanes(spacing));
      });
      fill(x, spacing, count, mask, out);
    };
    segments.emplace_back(
        rule_table(upper ? degree / 2 : degree - degree / 2, node_floor, std::move(sampler)),
        upper ? RuleSegment::Order::backwards : RuleSegment::Order::forwards);
  }
  return segments;
}

inline RuleLayout laguerre_rule(Index n, const DoubleDouble& a) {
  check_size(n, 1);
  check_exponent("a", a);
  const auto weight = std::make_shared<const LaguerreWeight>(a);
  RuleLayout layout(n, weight);
  StandardRule standard;
  standard.size = n;
  standard.lower = a + 1.0;
  if (is_small(standard)) {
    layout.at_hand = SmallRule(standard);
    return layout;
  }
  layout.segments = laguerre_segments(
      n, a, 0, [=](const Batch& x, const Batch& spacing, int count, unsigned mask, ColumnSamples* out) {
        fill_columns(*weight, n, {x, x}, spacing, count, mask, out);
      });
  return layout;
}

}  // namespace phaseroots::detail::families
