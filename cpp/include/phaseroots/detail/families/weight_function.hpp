// What a rule needs to know of its weight function, beyond the roots of its polynomial.
#pragma once

#include <cstdint>
#include <string>

#include "phaseroots/detail/errors.hpp"
#include "phaseroots/detail/math/elementary.hpp"

namespace phaseroots::detail::families {

using namespace math;

/// The columns of a rule. The mirrored ones serve the other half of a symmetric weight function.
enum RuleColumn : std::uint8_t {
  node_column,
  weight_column,
  scaled_column,
  normalized_column,
  log_column,
  angle_column,
  barycentric_column,
  mirrored_node_column,
  mirrored_angle_column,
  rule_columns,
};

/// Nodes in the variable u of their polynomial. On a finite interval u is the share of its length that lies
/// below the node, and `rest` is 1 - u, to a relative accuracy of its own. Elsewhere `rest` is not read.
struct Points {
  const Batch& position;
  const Batch& rest;
};

/// The ends of the domain that are nodes.
struct FixedEnds {
  bool lower = false;
  bool upper = false;

  static FixedEnds one(bool upper) { return {!upper, upper}; }
  static FixedEnds both() { return {true, true}; }

  [[nodiscard]] int count() const { return static_cast<int>(lower) + static_cast<int>(upper); }
};

/// A weight function W on its domain. The batch functions fill the first `count` lanes of `out`.
class WeightFunction {
 public:
  WeightFunction() = default;
  WeightFunction(const WeightFunction&) = delete;
  WeightFunction(WeightFunction&&) = delete;
  WeightFunction& operator=(const WeightFunction&) = delete;
  WeightFunction& operator=(WeightFunction&&) = delete;
  virtual ~WeightFunction() = default;

  /// ln ∫ W.
  [[nodiscard]] virtual DoubleDouble log_mass() const = 0;

  /// ∫ W, which may have underflowed or overflowed. A pack, with its fused products, beats scalar code.
  [[nodiscard]] virtual DoubleDouble mass() const {
    Batch value = filled_batch(1.0);
    batch_times_exp(value, filled_batch(log_mass()), 1, value);
    return value[0];
  }

  /// x.
  virtual void nodes(const Points& points, int count, Batch& out) const = 0;

  /// ln W(x).
  virtual void log_density(const Points& points, int count, Batch& out) const = 0;

  /// The h for which the barycentric weights are ±√(w h), up to a common factor. Since w = C / (σ p'²)
  /// for a Gauss rule, and they are 1 / p', h is the σ of the polynomial's equation.
  virtual void barycentric_factor(const Points& points, int count, Batch& out) const = 0;

  /// An estimate of the largest ln(w h / mass) in a long rule with n nodes.
  [[nodiscard]] virtual double log_barycentric_peak(double n) const = 0;

  /// Whether W = 1.
  [[nodiscard]] virtual bool uniform() const { return false; }

  [[nodiscard]] virtual FixedEnds fixed_ends() const { return {}; }

  /// Whether the domain is finite, so that the nodes have angles.
  [[nodiscard]] virtual bool bounded() const { return false; }
};

/// θ = arccos(2u - 1) = 2 atan √((1 - u) / u), which has relative accuracy at both ends.
inline void fill_angles(const Points& points, int count, Batch& angle) {
  const ElementaryTables& tables = elementary_tables();
  for_each_pack(count, [&](auto lanes) PHASEROOTS_INLINED {
    const auto u = lanes(points.position);
    const auto rest = lanes(points.rest);
    const auto ratio = if_less(u.hi, rest.hi, u, rest) / if_less(u.hi, rest.hi, rest, u);
    const auto acute = scaled(atan(sqrt(ratio), tables), 2.0);
    lanes.store(angle, if_less(u.hi, rest.hi, lanes(wide_pi()) - acute, acute));
  });
}

/// out = √x √y, where the product x y could underflow.
inline void fill_geometric_mean(const Batch& x, const Batch& y, int count, Batch& out) {
  for_each_pack(count,
                [&](auto lanes) PHASEROOTS_INLINED { lanes.store(out, sqrt(lanes(x)) * sqrt(lanes(y))); });
}

/// The greatest exponent of a weight function.
inline constexpr double max_exponent = 1e5;

/// With ends, centres and lengths within these sizes, no intermediate result overflows, or underflows and
/// loses digits.
inline constexpr double largest_extent = 1e200;
inline constexpr double shortest_length = 1e-200;

inline void check_size(Index n, Index least) {
  if (n < least || n > max_size)
    reject("n", std::to_string(n), "from " + std::to_string(least) + " to 10^15");
}

inline void check_exponent(const char* name, const DoubleDouble& value) {
  if (DoubleDouble(-1.0) < value && value.hi <= max_exponent) return;
  reject(name, to_text(value.hi), "greater than -1 and at most 1e5");
}

}  // namespace phaseroots::detail::families
