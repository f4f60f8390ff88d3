// Gauss-Hermite rules, about any centre and on any scale.
//
// H_2m(u) and H_2m+1(u) / u are Laguerre polynomials of degree m in u², with a = -½ and ½ (DLMF 18.7.19-20).
// That counts the nodes from the centre and from the edge, and makes the rule exactly symmetric.
#pragma once

#include <cmath>
#include <memory>
#include <vector>

#include "phaseroots/detail/families/laguerre.hpp"

namespace phaseroots::detail::families {

/// The weight function e^(-u²) of x = centre + scale · u, or that divided by its mass.
class HermiteWeight final : public WeightFunction {
 public:
  HermiteWeight(double centre, const DoubleDouble& scale, bool unit_mass) : centre_(centre), scale_(scale) {
    const DoubleDouble log_root_pi{0x1.250d048e7a1bdp-1, 0x1.7abf2ad8d5088p-58};
    const DoubleDouble log_area = log_root_pi + log(scale);
    log_height_ = unit_mass ? -log_area : DoubleDouble();
    log_mass_ = unit_mass ? DoubleDouble() : log_area;
    mass_ = unit_mass ? DoubleDouble(1.0) : wide_root_pi() * scale;
  }

  [[nodiscard]] double centre() const { return centre_; }
  [[nodiscard]] DoubleDouble scale() const { return scale_; }
  [[nodiscard]] DoubleDouble log_mass() const override { return log_mass_; }
  [[nodiscard]] DoubleDouble mass() const override { return mass_; }

  /// With m nodes on each side, the weight at the centre is W · scale · π Γ(m + 1) / 2Γ(m + 3/2).
  [[nodiscard]] DoubleDouble log_centre_weight(Index m) const {
    return log_height_ + log(scaled(wide_pi() * scale_, 0.5)) -
           log_gamma_ratio(static_cast<double>(m + 1), 0.5);
  }

  void nodes(const Points& points, int count, Batch& out) const override {
    batch_affine(points.position, scale_, centre_, count, out);
  }

  void log_density(const Points& points, int count, Batch& out) const override {
    for_each_pack(count, [&](auto lanes) PHASEROOTS_INLINED {
      lanes.store(out, lanes(log_height_) - lanes(points.position) * lanes(points.position));
    });
  }

  void barycentric_factor(const Points& /*points*/, int /*count*/, Batch& out) const override {
    out = filled_batch(1.0);
  }

  /// At the centre the nodes are π / √(2n) apart.
  [[nodiscard]] double log_barycentric_peak(double n) const override {
    return std::log(wide_pi().hi / (2 * n)) / 2;
  }

 private:
  double centre_;
  DoubleDouble scale_;
  DoubleDouble log_height_;
  DoubleDouble log_mass_;
  DoubleDouble mass_;
};

/// The nodes of a long rule, in ascending order.
inline std::vector<RuleSegment> hermite_segments(const std::shared_ptr<const HermiteWeight>& weight,
                                                 Index n) {
  // From t = u²: dx/dk = scale · dt/dk / 2u.
  const auto fill = [=](Batch& t, Batch& spacing, int count, unsigned mask, ColumnSamples* out) {
    const DoubleDouble half_scale = scaled(weight->scale(), 0.5);
    Batch u;
    for_each_pack(count, [&](auto lanes) PHASEROOTS_INLINED {
      lanes.store(u, sqrt(lanes(t)));
      lanes.store(spacing, lanes(spacing) / lanes(u) * lanes(half_scale));
    });
    fill_columns(*weight, n, {u, u}, spacing, count, mask, out);
    if ((mask & bit(mirrored_node_column)) == 0) return;
    batch_affine(u, -weight->scale(), weight->centre(), count, out[mirrored_node_column].factor);
  };
  const bool odd = n % 2 != 0;
  const std::vector<RuleSegment> above =
      laguerre_segments(n / 2, odd ? 0.5 : -0.5, std::abs(weight->centre()) * node_floor_share, fill);
  std::vector<RuleSegment> segments;
  segments.reserve(2 * above.size() + 1);
  for (auto segment = above.rbegin(); segment != above.rend(); ++segment) {
    segments.push_back(segment->mirror_image(weight->centre() == 0));
  }
  if (odd) {
    segments.emplace_back(single_node_table(weight, n, 0, weight->log_centre_weight(n / 2)),
                          RuleSegment::Order::forwards);
  }
  segments.insert(segments.end(), above.begin(), above.end());
  return segments;
}

inline RuleLayout hermite_rule(Index n, const std::shared_ptr<const HermiteWeight>& weight) {
  check_size(n, 1);
  RuleLayout layout(n, weight);
  const StandardRule standard = StandardRule::folded(n, false, 0.0, false);
  if (is_small(standard)) {
    layout.at_hand = SmallRule(standard);
  } else {
    layout.centred = weight->centre() == 0;
    layout.segments = hermite_segments(weight, n);
  }
  return layout;
}

/// The rule for the weight function exp(-(x / scale)²).
inline RuleLayout hermite_rule(Index n, const DoubleDouble& scale) {
  return hermite_rule(n, std::make_shared<const HermiteWeight>(0, scale, false));
}

inline DoubleDouble wide_root_two() { return {0x1.6a09e667f3bcdp+0, -0x1.bdd3413b26456p-54}; }

/// The rule for the density of a normal distribution.
inline RuleLayout normal_rule(Index n, double mean, double deviation) {
  if (!(std::abs(mean) <= largest_extent)) reject("mean", to_text(mean), "of size at most 1e200");
  if (!(deviation >= shortest_length && deviation <= largest_extent)) {
    reject("std", to_text(deviation), "from 1e-200 to 1e200");
  }
  return hermite_rule(n, std::make_shared<const HermiteWeight>(mean, wide_root_two() * deviation, true));
}

}  // namespace phaseroots::detail::families
