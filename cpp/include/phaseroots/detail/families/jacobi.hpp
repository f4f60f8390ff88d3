// Gauss-Jacobi and Gauss-Legendre rules.
#pragma once

#include <algorithm>
#include <cmath>
#include <memory>
#include <vector>

#include "phaseroots/detail/families/gauss_rule.hpp"
#include "phaseroots/detail/math/log_gamma.hpp"

namespace phaseroots::detail::families {

/// The weight function (hi - x)^a (x - lo)^b.
struct JacobiWeight {
  /// Within these sizes no intermediate result overflows, or underflows and loses digits.
  static constexpr double largest_end = 1e200;
  static constexpr double shortest_length = 1e-200;

  DoubleDouble a;
  DoubleDouble b;
  Interval interval;

  void check() const {
    check_exponent("a", a);
    check_exponent("b", b);
    if (std::abs(interval.lo) <= largest_end && std::abs(interval.hi) <= largest_end &&
        interval.hi - interval.lo >= shortest_length) {
      return;
    }
    reject("interval", "(" + to_text(interval.lo) + ", " + to_text(interval.hi) + ")",
           "(lo, hi) with lo < hi, ends of size at most 1e200 and a length of at least 1e-200");
  }

  [[nodiscard]] DoubleDouble length() const { return two_sum(interval.hi, -interval.lo); }

  /// The mass is length^(a + b + 1) B(a + 1, b + 1).
  [[nodiscard]] DoubleDouble log_mass() const {
    return (a + b + 1.0) * log(length()) + log_beta(a + 1.0, b + 1.0);
  }
};

/// In u, the distance from one end as a share of the length, w = u^(α/2) (1 - u)^(β/2) P_n solves
///
///   D² w + (L (L + 1) u (1 - u) - α² (1 - u) / 4 - β² u / 4) w = 0,   D = u (1 - u) d/du,  L = n + (α + β) /
///   2,
///
/// where α is the exponent at that end and β the other (DLMF 18.8, table 18.8.1).
inline ClassicalEquation jacobi_equation(Index degree, const DoubleDouble& near, const DoubleDouble& far) {
  const DoubleDouble level = scaled(near + far, 0.5) + static_cast<double>(degree);
  const DoubleDouble eigenvalue = level * (level + 1.0);
  const DoubleDouble q0 = scaled(near * near, -0.25);
  return {0, 1, -1, q0, eigenvalue + scaled((near - far) * (near + far), 0.25), -eigenvalue, near, far};
}

/// The first `count` roots from the end whose exponent is `near`.
inline ClassicalRoots jacobi_roots(Index degree, Index count, const DoubleDouble& near,
                                   const DoubleDouble& far) {
  const ClassicalEquation equation = jacobi_equation(degree, near, far);
  if (degree >= ClassicalRoots::least_phase_degree) return {equation, RootKind{}};
  const DoubleDouble mean = (near + 1.0) / ((near + 1.0) + (far + 1.0));
  // At degree 1 the equation's coefficients cancel as both exponents near -1, but the root is the mean.
  ClassicalRoots roots =
      degree == 1 ? ClassicalRoots(mean) : ClassicalRoots(equation, static_cast<int>(count));
  const DoubleDouble sum = (near + 1.0) + (far + 1.0);
  const auto recurrence = [&](double k) -> RecurrenceStep {
    if (k == 0) return {mean, 0.0};
    const DoubleDouble middle = sum + (2 * k - 1);
    return {(near + (k + 1)) * (sum + (k - 1)) / (middle * (sum + 2 * k)),
            (far + k) * k / (middle * (sum + (2 * k - 2)))};
  };
  normalize_roots(roots, equation, degree, recurrence, [&](const DoubleDouble& u) {
    return log_beta(near + 1.0, far + 1.0) - times_log(near, u) - times_log(far, 1.0 - u);
  });
  return roots;
}

/// The nodes that are counted from one end of the interval.
class JacobiHalf {
 public:
  /// The polynomial has the exponents `a` and `b`. They exceed the weight function's by 1 at an end that is a
  /// fixed node, and w = W dx/dk holds all the same.
  JacobiHalf(const JacobiWeight& weight, Index degree, Index count, const DoubleDouble& a,
             const DoubleDouble& b, bool upper)
      : weight_(weight),
        upper_(upper),
        centred_(a == b && weight.a == weight.b && weight.interval.lo == -weight.interval.hi),
        centre_index_(static_cast<double>(degree - 1) / 2),
        length_(weight.length()),
        log_scale_(times_log(weight.a + weight.b, length_)),
        roots_(jacobi_roots(degree, count, upper ? a : b, upper ? b : a)) {}

  /// Whether the nodes are symmetric about 0.
  [[nodiscard]] bool centred() const { return centred_; }

  /// The table of `size` nodes from number `first` on.
  static std::shared_ptr<const IndexTable> table(const std::shared_ptr<const JacobiHalf>& half, Index first,
                                                 Index size) {
    // A node of an unsymmetric rule can fall anywhere near 0, where only absolute accuracy is possible.
    const Interval interval = half->weight_.interval;
    const double floor = half->centred_ ? 0 : std::max(0.0, std::min(-interval.lo, interval.hi)) / 256;
    return rule_table(size, floor,
                      [half, first](const Batch& index, int count, unsigned mask, ColumnSamples* out) {
                        if (first == 0) return half->sample(index, count, mask, out);
                        Batch shifted;
                        batch_affine(index, 1.0, static_cast<double>(first), count, shifted);
                        return half->sample(shifted, count, mask, out);
                      });
  }

 private:
  void sample(const Batch& index, int count, unsigned mask, ColumnSamples* out) const {
    Batch share;  // u
    Batch rest;   // 1 - u
    Batch square;
    WeightParts parts;
    roots_.sample(index, count, share, square);
    const DoubleDouble factor = wide_pi() * length_;
    for_each_pack(count, [&](auto lanes) PHASEROOTS_INLINED {
      lanes.store(rest, 1.0 - lanes(share));
      lanes.store(parts.scaled, lanes(factor) * (lanes(share) * lanes(rest) / lanes(square)));
      lanes.store(parts.log_density, lanes(log_scale_));
    });
    parts.uniform = weight_.a.hi == 0 && weight_.b.hi == 0;
    if ((mask & density_columns) != 0) {
      batch_add_log(share, upper_ ? weight_.a : weight_.b, count, parts.log_density);
      batch_add_log(rest, upper_ ? weight_.b : weight_.a, count, parts.log_density);
    }
    fill_weights(parts, [this] { return weight_.log_mass(); }, count, mask, out);

    for (const bool mirrored : {false, true}) {
      const bool upper = upper_ != mirrored;
      const RuleColumn node = mirrored ? mirrored_node_column : node_column;
      const RuleColumn angle = mirrored ? mirrored_angle_column : angle_column;
      if ((mask & bit(node)) != 0) {
        batch_affine(share, upper ? -length_ : length_, upper ? weight_.interval.hi : weight_.interval.lo,
                     count, out[node].factor);
        if (centred_) straighten_centre(index, parts.scaled, count, out[node].factor);
      }
      if ((mask & bit(angle)) != 0)
        fill_angles(upper ? share : rest, upper ? rest : share, count, out[angle].factor);
    }
  }

  /// A node counted from the end has 31 digits on the scale of the interval: too few for the relative
  /// accuracy of one within 2^-36 of the centre. But there the nodes are evenly spaced to 2^-72.
  void straighten_centre(const Batch& index, const Batch& spacing, int count, Batch& node) const {
    for (int j = count - 1; j >= 0 && std::abs(node.hi[j]) < 0x1p-36 * weight_.interval.hi; --j) {
      node.set(j, (index[j] - centre_index_) * spacing[j]);
    }
  }

  /// θ = 2 atan √((1 - x) / (1 + x)) has relative accuracy at both ends.
  static void fill_angles(const Batch& from_upper, const Batch& from_lower, int count, Batch& angle) {
    const ElementaryTables& tables = elementary_tables();
    for_each_pack(count, [&](auto lanes) PHASEROOTS_INLINED {
      lanes.store(angle, scaled(atan(sqrt(lanes(from_upper) / lanes(from_lower)), tables), 2.0));
    });
  }

  JacobiWeight weight_;
  bool upper_;
  bool centred_;
  double centre_index_;
  DoubleDouble length_;
  DoubleDouble log_scale_;  // ln(W / (u^α (1 - u)^β))
  ClassicalRoots roots_;
};

/// Appends the roots of the Jacobi polynomial with this degree and these exponents, in ascending order.
inline void add_jacobi_segments(const JacobiWeight& weight, Index degree, const DoubleDouble& a,
                                const DoubleDouble& b, std::vector<RuleSegment>& segments) {
  if (degree == 0) return;
  const auto half = [&](Index count, bool upper) {
    return std::make_shared<const JacobiHalf>(weight, degree, count, a, b, upper);
  };
  if (a == b && weight.a == weight.b) {
    const auto lower = half(degree - degree / 2, false);
    const auto table = JacobiHalf::table(lower, 0, degree / 2);
    segments.push_back({table});
    if (degree % 2 != 0) segments.push_back({JacobiHalf::table(lower, degree / 2, 1)});
    segments.push_back({table, true, true, lower->centred()});
    return;
  }
  // The middle node is counted from the end with the smaller exponent, which it is nearer.
  const Index upper_count = (degree + (a < b ? 1 : 0)) / 2;
  for (const bool upper : {false, true}) {
    const Index count = upper ? upper_count : degree - upper_count;
    if (count > 0) segments.push_back({JacobiHalf::table(half(count, upper), 0, count), upper});
  }
}

/// The exponents are double-double, so that those such as λ - ½ need not be rounded.
inline RuleLayout jacobi_rule(Index n, const DoubleDouble& a, const DoubleDouble& b, Interval interval) {
  const JacobiWeight weight{a, b, interval};
  check_size(n, 1);
  weight.check();
  RuleLayout layout{{}, [weight] { return weight.log_mass(); }, true, true};
  add_jacobi_segments(weight, n, a, b, layout.segments);
  return layout;
}

}  // namespace phaseroots::detail::families
