// What a family supplies for a Gauss rule, and what is read from it.
#pragma once

#include <memory>
#include <string>
#include <utility>
#include <vector>

#include "phaseroots/detail/families/rule_tables.hpp"
#include "phaseroots/detail/families/small_rule.hpp"

namespace phaseroots::detail::families {

/// A rule has either all its nodes at hand, or the segments of tables that give them.
struct RuleLayout {
  Index size;
  std::shared_ptr<const WeightFunction> weight;
  SmallRule at_hand;
  std::vector<RuleSegment> segments;
  bool centred = false;  // The later segments are the earlier ones, mirrored in 0.

  RuleLayout(Index n, std::shared_ptr<const WeightFunction> function)
      : size(n), weight(std::move(function)) {}

  /// No weight exceeds the mass.
  [[nodiscard]] bool may_overflow(RuleColumn wanted) const {
    return wanted == weight_column && weight->log_mass().hi > overflow_exponent - 1;
  }

  /// `more_advice` ends the message of an overflow.
  [[nodiscard]] std::shared_ptr<const Runs> column(RuleColumn wanted,
                                                   const std::string& more_advice = {}) const {
    std::vector<Run> runs;
    if (!at_hand.empty()) {
      std::vector<double> values(static_cast<std::size_t>(size));
      at_hand.write(*weight, wanted, values.data());
      runs.push_back(stored_run(std::move(values)));
    }
    runs.reserve(segments.size());
    Index later = size;
    for (const RuleSegment& segment : segments) {
      later -= segment.size();
      runs.push_back(segment.run(wanted, later));
    }
    if (wanted == node_column) return joined_ascending(std::move(runs));
    if (!may_overflow(wanted)) return joined(std::move(runs));
    const std::string scaled = weight->fixed_ends().count() == 0 ? "scaled_weights, " : "";
    return joined(std::move(runs),
                  "; read " + scaled + "normalized_weights or log_weights instead" + more_advice);
  }
};

}  // namespace phaseroots::detail::families
