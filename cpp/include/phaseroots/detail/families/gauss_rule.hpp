// The tables of a Gauss rule, and how its weights follow from a scaled weight and the weight function.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <functional>
#include <memory>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "phaseroots/detail/classical/roots.hpp"
#include "phaseroots/detail/table/runs.hpp"

namespace phaseroots::detail::families {

using namespace classical;
using namespace table;

/// The columns of a rule's tables. The mirrored ones serve the other half of a symmetric weight function.
enum RuleColumn : std::uint8_t {
  node_column,
  weight_column,
  scaled_column,
  normalized_column,
  log_column,
  angle_column,
  mirrored_node_column,
  mirrored_angle_column,
  rule_columns,
};

constexpr unsigned bit(int column) { return 1U << column; }

/// The columns that need the weight function.
inline constexpr unsigned density_columns = bit(weight_column) | bit(normalized_column) | bit(log_column);

/// A rule's weights are w = scaled · W(x), where the scaled weight is dx/dk for the root number k.
struct WeightParts {
  Batch scaled;
  Batch log_density;     // ln W
  bool uniform = false;  // W = 1, and log_density is 0
};

/// Fills those of the weight columns that are in the mask. `log_mass` is called only if it is needed.
template <class LogMass>
void fill_weights(const WeightParts& parts, const LogMass& log_mass, int count, unsigned mask,
                  ColumnSamples* out) {
  if ((mask & bit(scaled_column)) != 0) out[scaled_column].factor = parts.scaled;
  if ((mask & bit(weight_column)) != 0)
    out[weight_column] = {parts.scaled, parts.log_density, !parts.uniform};
  if ((mask & bit(normalized_column)) != 0) {
    out[normalized_column] = {parts.scaled, parts.log_density, true};
    batch_affine(parts.log_density, 1.0, -log_mass(), count, out[normalized_column].exponent);
  }
  if ((mask & bit(log_column)) != 0) {
    out[log_column].factor = parts.log_density;
    batch_add_log(parts.scaled, 1.0, count, out[log_column].factor);
  }
}

/// `node_floor` is the size below which nodes need only absolute accuracy.
inline std::shared_ptr<const IndexTable> rule_table(Index size, double node_floor, Sampler sampler) {
  std::vector<ColumnSpec> columns(rule_columns);
  columns[node_column].floor = columns[mirrored_node_column].floor = node_floor;
  columns[log_column].floor = 1;
  for (const RuleColumn column : {node_column, mirrored_node_column, angle_column, mirrored_angle_column}) {
    columns[column].ordered = true;
  }
  return std::make_shared<const IndexTable>(size, Grid::geometric, std::move(columns), std::move(sampler));
}

/// The table of one node that is not a root: a fixed end, or the centre of Hermite's rule.
inline std::shared_ptr<const IndexTable> single_node_table(double node, double angle,
                                                           const DoubleDouble& log_weight,
                                                           std::function<DoubleDouble()> log_mass) {
  return rule_table(1, 0,
                    [=, log_mass = std::move(log_mass)](const Batch& /*index*/, int count, unsigned mask,
                                                        ColumnSamples* out) {
                      WeightParts parts;
                      parts.scaled.set(0, 1.0);
                      parts.log_density.set(0, log_weight);
                      parts.scaled.pad(1);
                      parts.log_density.pad(1);
                      fill_weights(parts, log_mass, count, mask, out);
                      out[scaled_column] = {parts.scaled, parts.log_density, true};
                      out[node_column].factor.set(0, node);
                      out[angle_column].factor.set(0, angle);
                    });
}

/// One step of the recurrence p_(k+1) = (x - a_k - b_k) p_k - a_(k-1) b_k p_(k-1) of monic orthogonal
/// polynomials on a half line or on [0, 1], in Stieltjes's form, whose a_k and b_k are positive but b_0 = 0.
struct RecurrenceStep {
  DoubleDouble a;
  DoubleDouble b;
};

/// Scales the roots of a polynomial of too low a degree for the phase, so that π σ / (D w)² is the scaled
/// weight here too. One true weight, w = mass / Σ p̂_k(x)² over the orthonormal polynomials, fixes the scale.
template <class Recurrence, class LogMassOverDensity>
void normalize_roots(ClassicalRoots& roots, const ClassicalEquation& equation, Index degree,
                     const Recurrence& recurrence, const LogMassOverDensity& log_mass_over_density) {
  const MarchedRoot root = roots.first().back();
  // Σ p̂_k² = sum / norm, where norm is that of the last monic polynomial.
  DoubleDouble sum = 1.0;
  DoubleDouble norm = 1.0;
  DoubleDouble last = 1.0;
  DoubleDouble before;
  DoubleDouble coupling;
  RecurrenceStep step = recurrence(0.0);
  for (Index k = 1; k < degree; ++k) {
    before = std::exchange(last, (root.position - step.a - step.b) * last - coupling * before);
    const RecurrenceStep next = recurrence(static_cast<double>(k));
    coupling = step.a * next.b;
    step = next;
    norm = norm * coupling;
    sum = sum * coupling + last * last;
  }
  const DoubleDouble scaled_weight = exp(log_mass_over_density(root.position)) * norm / sum;
  roots.rescale(sqrt(wide_pi() * equation.sigma(root.position) / scaled_weight) / root.other);
}

/// Consecutive nodes of a rule: all of one table, forwards or backwards.
struct RuleSegment {
  std::shared_ptr<const IndexTable> table;
  bool reversed = false;
  bool mirrored = false;  // It reads the mirrored nodes and angles,
  bool negated = false;   // or just changes the sign of the nodes.
};

/// What a family supplies.
struct RuleLayout {
  std::vector<RuleSegment> segments;
  std::function<DoubleDouble()> log_mass;
  bool has_angles = false;
  bool has_scaled_weights = true;

  [[nodiscard]] std::shared_ptr<const Runs> column(RuleColumn wanted) const {
    std::vector<Run> runs;
    runs.reserve(segments.size());
    for (const RuleSegment& segment : segments) {
      Run run(segment.table, wanted);
      if (segment.reversed) run = run.backwards();
      if (wanted == node_column && segment.negated) {
        run.sign = -1;
      } else if (wanted == node_column && segment.mirrored) {
        run.column = mirrored_node_column;
      } else if (wanted == angle_column && segment.mirrored) {
        run.column = mirrored_angle_column;
      }
      runs.push_back(std::move(run));
    }
    if (wanted == node_column) return joined_ascending(std::move(runs));
    return joined(std::move(runs), has_scaled_weights
                                       ? "; read scaled_weights, normalized_weights or log_weights instead"
                                       : "; read normalized_weights or log_weights instead");
  }
};

/// The greatest exponent of a weight function.
inline constexpr double max_exponent = 1e5;

inline void check_size(Index n, Index least) {
  if (n < least || n > max_size)
    reject("n", std::to_string(n), "from " + std::to_string(least) + " to 10^15");
}

inline void check_exponent(const char* name, const DoubleDouble& value) {
  if (DoubleDouble(-1.0) < value && value.hi <= max_exponent) return;
  reject(name, to_text(value.hi), "greater than -1 and at most 1e5");
}

}  // namespace phaseroots::detail::families
