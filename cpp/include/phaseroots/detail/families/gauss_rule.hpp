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

  RuleLayout(Index n, std::shared_ptr<const WeightFunction> function)
      : size(n), weight(std::move(function)) {}

  /// No weight exceeds the mass.
  [[nodiscard]] bool may_overflow(RuleColumn wanted) const {
    return wanted == weight_column && weight->log_mass().hi > overflow_exponent - 1;
  }

  /// `advice` ends the message of an overflow.
  [[nodiscard]] std::shared_ptr<const Runs> column(RuleColumn wanted, std::string advice) const {
    std::vector<Run> runs;
    if (!at_hand.empty()) runs.push_back(stored_run(at_hand.whole(*weight, wanted)));
    runs.reserve(segments.size());
    Index later = size;
    for (const RuleSegment& segment : segments) {
      later -= segment.size();
      runs.push_back(segment.run(wanted, later));
    }
    return wanted == node_column ? joined_ascending(std::move(runs))
                                 : joined(std::move(runs), std::move(advice));
  }

  /// The same, with advice in the names of the C++ interface.
  [[nodiscard]] std::shared_ptr<const Runs> column(RuleColumn wanted) const {
    if (!may_overflow(wanted)) return column(wanted, {});
    return column(wanted, weight->fixed_ends().count() == 0
                              ? "; read scaled_weights, normalized_weights or log_weights instead"
                              : "; read normalized_weights or log_weights instead");
  }
};

}  // namespace phaseroots::detail::families
