// The index tables of a long rule, whose weights follow from the weight function and the nodes' spacing.
#pragma once

#include <cstdint>
#include <memory>
#include <utility>
#include <vector>

#include "phaseroots/detail/families/weight_function.hpp"
#include "phaseroots/detail/table/runs.hpp"

namespace phaseroots::detail::families {

using namespace table;

static_assert(rule_columns <= IndexTable::max_columns);

constexpr unsigned bit(int column) { return 1U << column; }

/// The columns that need the weight function.
inline constexpr unsigned density_columns =
    bit(weight_column) | bit(normalized_column) | bit(log_column) | bit(barycentric_column);

/// A node that may fall anywhere near 0 has only absolute accuracy there. Its table is fitted to an ulp of
/// this share of the distance that sets the scale.
inline constexpr double node_floor_share = 1.0 / 256;

/// Fills the columns in the mask that follow from the weights w = factor · exp(exponent) of an n-point rule.
inline void derive_from_weights(const WeightFunction& weight, Index n, const Points& points, int count,
                                unsigned mask, ColumnSamples* out) {
  const ColumnSamples& weights = out[weight_column];
  if ((mask & bit(normalized_column)) != 0) {
    out[normalized_column].factor = weights.factor;
    out[normalized_column].has_exponent = true;
    batch_affine(weights.exponent, 1.0, -weight.log_mass(), count, out[normalized_column].exponent);
  }
  if ((mask & bit(log_column)) != 0) {
    out[log_column].factor = weights.exponent;
    batch_add_log(weights.factor, 1.0, count, out[log_column].factor);
  }
  if ((mask & bit(barycentric_column)) != 0) {
    ColumnSamples& column = out[barycentric_column];
    const DoubleDouble log_unit = weight.log_mass() + weight.log_barycentric_peak(static_cast<double>(n));
    weight.barycentric_factor(points, count, column.factor);
    fill_geometric_mean(weights.factor, column.factor, count, column.factor);
    batch_affine(weights.exponent, 0.5, scaled(log_unit, -0.5), count, column.exponent);
    column.has_exponent = true;
  }
}

/// Fills the columns in the mask, but the mirrored ones, at roots with this spacing dx/dk in their number k.
/// The spacing is the scaled weight: w = W(x) dx/dk.
inline void fill_columns(const WeightFunction& weight, Index n, const Points& points, const Batch& spacing,
                         int count, unsigned mask, ColumnSamples* out) {
  if ((mask & bit(node_column)) != 0) weight.nodes(points, count, out[node_column].factor);
  if ((mask & bit(angle_column)) != 0) fill_angles(points, count, out[angle_column].factor);
  if ((mask & bit(scaled_column)) != 0) out[scaled_column].factor = spacing;
  if ((mask & density_columns) == 0) return;
  // Their own column holds the weights whether it is wanted or not.
  ColumnSamples& weights = out[weight_column];
  weights.factor = spacing;
  weights.has_exponent = !weight.uniform();
  if (weights.has_exponent) weight.log_density(points, count, weights.exponent);
  if ((mask & density_columns) == bit(weight_column)) return;
  if (!weights.has_exponent) weights.exponent = filled_batch(0.0);
  derive_from_weights(weight, n, points, count, mask, out);
}

/// `node_floor` is the size below which nodes need only absolute accuracy.
inline std::shared_ptr<const IndexTable> rule_table(Index size, double node_floor, Sampler sampler,
                                                    Grid grid = Grid::geometric) {
  std::vector<ColumnSpec> columns(rule_columns);
  columns[node_column].floor = columns[mirrored_node_column].floor = node_floor;
  columns[log_column].floor = 1;
  for (const RuleColumn column : {node_column, mirrored_node_column, angle_column, mirrored_angle_column}) {
    columns[column].ordered = true;
  }
  return std::make_shared<const IndexTable>(size, grid, std::move(columns), std::move(sampler));
}

/// The table of one node that is not a root, at u = 0 or 1: a fixed end, or the centre of Hermite's rule.
inline std::shared_ptr<const IndexTable> single_node_table(std::shared_ptr<const WeightFunction> weight,
                                                           Index n, double u,
                                                           const DoubleDouble& log_weight) {
  auto sampler = [=, weight = std::move(weight)](const Batch& /*index*/, int count, unsigned mask,
                                                 ColumnSamples* out) {
    const Batch position = filled_batch(u);
    const Batch rest = filled_batch(1 - u);
    const Points points{position, rest};
    out[weight_column] = {filled_batch(1.0), filled_batch(log_weight), true};
    fill_columns(*weight, n, points, out[weight_column].factor, count, mask & ~density_columns, out);
    derive_from_weights(*weight, n, points, count, mask, out);
    if ((mask & bit(scaled_column)) == 0) return;
    weight->log_density(points, count, out[scaled_column].exponent);
    batch_affine(out[scaled_column].exponent, -1.0, log_weight, count, out[scaled_column].exponent);
    out[scaled_column].has_exponent = true;
  };
  return rule_table(1, 0, std::move(sampler));
}

/// Consecutive nodes of a rule: all of one table.
class RuleSegment {
 public:
  enum class Order : std::uint8_t { forwards, backwards };

  RuleSegment(std::shared_ptr<const IndexTable> table, Order order)
      : table_(std::move(table)), reversed_(order == Order::backwards) {}

  /// The other half of a symmetric rule. If its centre is 0, the nodes only change their sign.
  [[nodiscard]] RuleSegment mirror_image(bool centred) const {
    RuleSegment image(table_, reversed_ ? Order::forwards : Order::backwards);
    image.mirrored_ = true;
    image.centred_ = centred;
    return image;
  }

  /// The segment's part of a column, where `later` nodes follow it.
  [[nodiscard]] Run run(RuleColumn column, Index later) const {
    Run run(table_, column);
    if (reversed_) run = run.backwards();
    if (column == node_column && mirrored_ && centred_) run.sign = -1;
    if (column == node_column && mirrored_ && !centred_) run.column = mirrored_node_column;
    if (column == angle_column && mirrored_) run.column = mirrored_angle_column;
    if (column == barycentric_column) {
      run.alternating = true;
      run.sign = (later + run.size) % 2 != 0 ? 1 : -1;
    }
    return run;
  }

  [[nodiscard]] Index size() const { return table_->size(); }

 private:
  std::shared_ptr<const IndexTable> table_;
  bool reversed_;
  bool mirrored_ = false;
  bool centred_ = false;
};

}  // namespace phaseroots::detail::families
