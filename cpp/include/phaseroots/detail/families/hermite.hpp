// Gauss-Hermite rules.
//
// H_2m(x) and H_2m+1(x) / x are Laguerre polynomials of degree m in x², with a = -½ and ½ (DLMF 18.7.19-20).
// That counts the nodes from the centre and from the edge, and makes the rule exactly symmetric.
#pragma once

#include <utility>
#include <vector>

#include "phaseroots/detail/families/laguerre.hpp"

namespace phaseroots::detail::families {

/// The rule for the weight function exp(-rate x²).
inline RuleLayout hermite_rule(Index n, double rate) {
  check_size(n, 1);
  const Index pairs = n / 2;
  const bool odd = n % 2 != 0;
  const DoubleDouble variance = DoubleDouble(1.0) / rate;
  const auto log_mass = [variance] { return scaled(log(wide_pi() * variance), 0.5); };
  // With u = rate x², dx/dk = du/dk · x / 2u.
  const auto fill = [=](const Batch& u, WeightParts& parts, int count, unsigned mask, ColumnSamples* out) {
    for_each_pack(count, [&](auto lanes) PHASEROOTS_INLINED {
      const auto x = sqrt(lanes(u) * lanes(variance));
      lanes.store(out[node_column].factor, x);
      lanes.store(parts.scaled, scaled(lanes(parts.scaled) * x / lanes(u), 0.5));
    });
    fill_weights(parts, log_mass, count, mask, out);
  };
  const std::vector<RuleSegment> positive = laguerre_segments(pairs, odd ? 0.5 : -0.5, fill);

  RuleLayout layout{{}, log_mass};
  for (auto segment = positive.rbegin(); segment != positive.rend(); ++segment) {
    layout.segments.push_back({segment->table, !segment->reversed, false, true});
  }
  if (odd) {
    // The weight at 0 is π Γ(m + 1) / (2 √rate Γ(m + 3/2)).
    const DoubleDouble log_weight =
        log(scaled(wide_pi() * sqrt(variance), 0.5)) - log_gamma_ratio(static_cast<double>(pairs + 1), 0.5);
    layout.segments.push_back({single_node_table(0, 0, log_weight, log_mass)});
  }
  layout.segments.insert(layout.segments.end(), positive.begin(), positive.end());
  return layout;
}

}  // namespace phaseroots::detail::families
