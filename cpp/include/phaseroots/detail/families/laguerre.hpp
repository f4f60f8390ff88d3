// Gauss-Laguerre rules.
#pragma once

#include <memory>
#include <utility>
#include <vector>

#include "phaseroots/detail/families/gauss_rule.hpp"
#include "phaseroots/detail/math/log_gamma.hpp"

namespace phaseroots::detail::families {

/// w = x^(a/2) e^(-x/2) L_n solves D² w + ((n + (a + 1) / 2) x - x² / 4 - a² / 4) w = 0 with D = x d/dx
/// (DLMF 18.8, table 18.8.1). Replacing x by -x counts the roots from the largest.
inline ClassicalEquation laguerre_equation(Index degree, const DoubleDouble& a, bool from_largest) {
  const double sign = from_largest ? -1 : 1;
  const DoubleDouble level = scaled(a + 1.0, 0.5) + static_cast<double>(degree);
  return {0, sign, 0, scaled(a * a, -0.25), scaled(level, sign), -0.25, a, 0.0};
}

/// The roots that are counted from one end.
inline ClassicalRoots laguerre_roots(Index degree, const DoubleDouble& a, bool from_largest) {
  const ClassicalEquation equation = laguerre_equation(degree, a, from_largest);
  if (degree >= ClassicalRoots::least_phase_degree) return {equation, RootKind{}};
  ClassicalRoots roots(equation, static_cast<int>(degree));
  normalize_roots(
      roots, equation, degree, [&](double k) { return RecurrenceStep{a + (k + 1), k}; },
      [&](const DoubleDouble& x) { return log_gamma(a + 1.0) + x - times_log(a, x); });
  return roots;
}

/// The roots of a Laguerre polynomial in ascending order. fill(x, parts, count, mask, out) makes a rule's
/// columns from the roots x, with dx/dk in parts.scaled and -x in parts.log_density.
template <class Fill>
std::vector<RuleSegment> laguerre_segments(Index degree, const DoubleDouble& a, const Fill& fill) {
  std::vector<RuleSegment> segments;
  const Index upper_count = degree >= ClassicalRoots::least_phase_degree ? degree / 2 : 0;
  for (const bool upper : {false, true}) {
    const Index size = upper ? upper_count : degree - upper_count;
    if (size == 0) continue;
    auto sampler = [roots = laguerre_roots(degree, a, upper), upper, fill](
                       const Batch& index, int count, unsigned mask, ColumnSamples* out) {
      Batch x;
      Batch square;
      WeightParts parts;
      roots.sample(index, count, x, square);
      for_each_pack(count, [&](auto lanes) PHASEROOTS_INLINED {
        const auto root = scaled(lanes(x), upper ? -1.0 : 1.0);
        lanes.store(x, root);
        lanes.store(parts.scaled, lanes(wide_pi()) * root / lanes(square));
        lanes.store(parts.log_density, -root);
      });
      fill(x, parts, count, mask, out);
    };
    segments.push_back({rule_table(size, 0, std::move(sampler)), upper});
  }
  return segments;
}

inline RuleLayout laguerre_rule(Index n, const DoubleDouble& a) {
  check_size(n, 1);
  check_exponent("a", a);
  const auto log_mass = [a] { return log_gamma(a + 1.0); };
  const auto fill = [a, log_mass](const Batch& x, WeightParts& parts, int count, unsigned mask,
                                  ColumnSamples* out) {
    out[node_column].factor = x;
    if ((mask & density_columns) != 0) batch_add_log(x, a, count, parts.log_density);
    fill_weights(parts, log_mass, count, mask, out);
  };
  return {laguerre_segments(n, a, fill), log_mass};
}

}  // namespace phaseroots::detail::families
