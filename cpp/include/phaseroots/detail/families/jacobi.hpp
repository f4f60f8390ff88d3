// Rules for the Jacobi weight function: Gauss's, and those with fixed ends.
//
// The free nodes are the roots of the Jacobi polynomial whose exponent is raised by 1 at each fixed end.
#pragma once

#include <algorithm>
#include <cmath>
#include <memory>
#include <vector>

#include "phaseroots/detail/families/end_roots.hpp"
#include "phaseroots/detail/families/gauss_rule.hpp"
#include "phaseroots/detail/families/jacobi_weight.hpp"

namespace phaseroots::detail::families {

static_assert(any_exponent_degree + 1 >= ClassicalRoots::least_phase_degree);

/// The nodes of a long rule that are counted from one end of the interval. With fixed ends, w = W dx/dk holds
/// all the same.
class JacobiHalf {
 public:
  JacobiHalf(std::shared_ptr<const JacobiWeight> weight, Index n, bool upper)
      : weight_(std::move(weight)),
        n_(n),
        upper_(upper),
        roots_(roots_from(weight_->free_exponent(upper), weight_->free_exponent(!upper))) {}

  /// The table of `size` nodes from number `first` on.
  static std::shared_ptr<const IndexTable> table(const std::shared_ptr<const JacobiHalf>& half, Index first,
                                                 Index size) {
    const Interval interval = half->weight_->interval();
    const double reach = half->weight_->centred() ? 0 : std::max(0.0, std::min(-interval.lo, interval.hi));
    auto sampler = [half, first](const Batch& index, int count, unsigned mask, ColumnSamples* out) {
      if (first == 0) return half->sample(index, count, mask, out);
      Batch shifted;
      batch_affine(index, 1.0, static_cast<double>(first), count, shifted);
      return half->sample(shifted, count, mask, out);
    };
    // Where W = 1, no fractional power of the index enters the weights.
    return rule_table(size, reach * node_floor_share, std::move(sampler),
                      half->weight_->uniform() ? Grid::wide_geometric : Grid::geometric);
  }

 private:
  /// A node counted from the end has 31 digits on the scale of the interval: too few for the relative
  /// accuracy of one this near the centre. But there the nodes are evenly spaced, to the square of this.
  static constexpr double straight_reach = 0x1p-36;

  [[nodiscard]] Index degree() const { return n_ - weight_->fixed_ends().count(); }

  [[nodiscard]] ClassicalRoots roots_from(const DoubleDouble& exponent, const DoubleDouble& other) const {
    return end_roots({static_cast<double>(degree()), true, exponent + 1.0, other + 1.0},
                     ClassicalEquation::jacobi(degree(), exponent, other));
  }

  void sample(const Batch& index, int count, unsigned mask, ColumnSamples* out) const {
    Batch share;  // of the length, from this end
    Batch rest;
    Batch spacing;
    roots_.sample(index, count, share, spacing);
    const DoubleDouble factor = wide_pi() * weight_->length();
    for_each_pack(count, [&](auto lanes) PHASEROOTS_INLINED {
      lanes.store(rest, 1.0 - lanes(share));
      lanes.store(spacing, lanes(factor) * (lanes(share) * lanes(rest) / lanes(spacing)));
    });
    const Points points{upper_ ? rest : share, upper_ ? share : rest};
    fill_columns(*weight_, n_, points, spacing, count, mask, out);
    if ((mask & bit(node_column)) != 0 && weight_->centred()) {
      straighten_centre(index, spacing, count, out[node_column].factor);
    }
    const Points images{points.rest, points.position};
    if ((mask & bit(mirrored_node_column)) != 0)
      weight_->nodes(images, count, out[mirrored_node_column].factor);
    if ((mask & bit(mirrored_angle_column)) != 0)
      fill_angles(images, count, out[mirrored_angle_column].factor);
  }

  void straighten_centre(const Batch& index, const Batch& spacing, int count, Batch& node) const {
    const double centre = static_cast<double>(degree() - 1) / 2;
    for (int j = count - 1; j >= 0 && std::abs(node.hi[j]) < straight_reach * weight_->interval().hi; --j) {
      node.set(j, (index[j] - centre) * spacing[j]);
    }
  }

  std::shared_ptr<const JacobiWeight> weight_;
  Index n_;
  bool upper_;
  ClassicalRoots roots_;
};

/// Appends the free nodes of a long rule, in ascending order.
inline void add_free_nodes(const std::shared_ptr<const JacobiWeight>& weight, Index n,
                           std::vector<RuleSegment>& segments) {
  using Order = RuleSegment::Order;
  const Index degree = n - weight->fixed_ends().count();
  const auto lower = std::make_shared<const JacobiHalf>(weight, n, false);
  if (weight->symmetric()) {
    const RuleSegment below(JacobiHalf::table(lower, 0, degree / 2), Order::forwards);
    segments.push_back(below);
    if (degree % 2 != 0) segments.emplace_back(JacobiHalf::table(lower, degree / 2, 1), Order::forwards);
    segments.push_back(below.mirror_image(weight->centred()));
    return;
  }
  // The middle node is counted from the end with the smaller exponent, which it is nearer.
  const Index above = (degree + (weight->free_exponent(true) < weight->free_exponent(false) ? 1 : 0)) / 2;
  const auto upper = std::make_shared<const JacobiHalf>(weight, n, true);
  segments.emplace_back(JacobiHalf::table(lower, 0, degree - above), Order::forwards);
  segments.emplace_back(JacobiHalf::table(upper, 0, above), Order::backwards);
}

/// The phase of a symmetric rule is needed at one end only, so it overtakes the recurrence at this degree.
inline constexpr int fastest_folded_degree = 64;

/// The exponents are double-double, so that those such as λ - ½ need not be rounded.
inline RuleLayout jacobi_rule(Index n, const DoubleDouble& a, const DoubleDouble& b, Interval interval,
                              FixedEnds fixed = {}) {
  check_size(n, std::max(fixed.count(), 1));
  const auto weight = std::make_shared<const JacobiWeight>(a, b, interval, fixed);
  RuleLayout layout(n, weight);
  const StandardRule standard = weight->standard_rule(n);
  if (weight->symmetric() ? is_small(standard, fastest_folded_degree) : is_small(standard)) {
    layout.at_hand = SmallRule(standard);
    return layout;
  }
  const auto add_end = [&](bool upper) {
    layout.segments.emplace_back(
        single_node_table(weight, n, upper ? 1 : 0, weight->log_end_weight(n, upper)),
        RuleSegment::Order::forwards);
  };
  layout.centred = weight->centred();
  layout.segments.reserve(3 + fixed.count());  // two halves and a centre
  if (fixed.lower) add_end(false);
  add_free_nodes(weight, n, layout.segments);
  if (fixed.upper) add_end(true);
  return layout;
}

}  // namespace phaseroots::detail::families
