// A rule of low degree, all of whose nodes are found at once from the recurrence.
//
// Let Π be the polynomial of all the nodes. Each weight is C / (h Π'²), where h is the product of the
// distances to the ends that are not fixed, times α + 1 at a fixed end with the exponent α. The weights sum
// to the mass, which gives C without a gamma function.
#pragma once

#include <algorithm>
#include <vector>

#include "phaseroots/detail/families/recurrence.hpp"
#include "phaseroots/detail/families/weight_function.hpp"

namespace phaseroots::detail::families {

/// A rule for u^α (1 - u)^β on [0, 1], or for u^α e^-u on the half line.
struct StandardRule {
  /// How its nodes give those of the rule that is wanted. A symmetric rule is one of half the size in the
  /// square of the distance from its centre, with α = -½ and with 0 fixed if its size is odd
  /// (DLMF 18.7.13-20).
  enum class Fold : std::uint8_t { none, about_centre };

  Index size = 0;
  bool bounded = false;
  DoubleDouble lower;  // α + 1
  DoubleDouble upper;  // β + 1
  FixedEnds fixed;
  Fold fold = Fold::none;

  /// The folded form of the symmetric rule with n nodes.
  static StandardRule folded(Index n, bool bounded, const DoubleDouble& upper, bool ends_fixed) {
    StandardRule rule;
    rule.size = n - n / 2;
    rule.bounded = bounded;
    rule.lower = 0.5;
    rule.upper = upper;
    rule.fixed.lower = n % 2 != 0;
    rule.fixed.upper = ends_fixed;
    rule.fold = Fold::about_centre;
    return rule;
  }

  [[nodiscard]] Index degree() const { return size - fixed.count(); }
};

/// Up to this degree the recurrence serves any exponents. Past it the phase can, and takes the extreme ones:
/// within the limits below, no value leaves the range of a double up to `most_recurrence_degree`.
inline constexpr int any_exponent_degree = 16;
inline constexpr double least_ordinary_exponent = -1 + 0x1p-20;
inline constexpr double greatest_ordinary_exponent = 200;

/// Whether the recurrence is to serve a rule, where it beats the phase up to the degree `fastest_to`.
inline bool is_small(const StandardRule& rule, int fastest_to = most_recurrence_degree) {
  const auto ordinary = [](const DoubleDouble& raised) {
    return raised.hi - 1 >= least_ordinary_exponent && raised.hi - 1 <= greatest_ordinary_exponent;
  };
  if (rule.degree() <= any_exponent_degree) return true;
  return rule.degree() <= fastest_to && ordinary(rule.lower) && (!rule.bounded || ordinary(rule.upper));
}

class SmallRule {
 public:
  SmallRule() = default;

  explicit SmallRule(const StandardRule& rule) : own_(static_cast<int>(rule.size)) {
    const FixedEnds fixed = rule.fixed;
    const bool folded = rule.fold == StandardRule::Fold::about_centre;
    const int degree = static_cast<int>(rule.degree());
    SolvedPolynomial solved({static_cast<double>(degree), rule.bounded,
                             rule.lower + (fixed.lower ? 1.0 : 0.0), rule.upper + (fixed.upper ? 1.0 : 0.0)});
    PolynomialRoots& roots = solved.roots();
    if (folded || fixed.count() > 0) adapt(rule, degree, roots);
    const auto end_weight = [&](bool upper) {
      const DoubleDouble size = solved.size_at_end(upper);
      return 1.0 / ((upper ? rule.upper : rule.lower) * size * size);
    };

    images_ = folded ? own_ - (fixed.lower ? 1 : 0) : 0;
    numbers_.resize(static_cast<std::size_t>(own_) * rows + batch_size);
    int next = 0;
    DoubleDouble total;
    const auto add = [&](const DoubleDouble& position, const DoubleDouble& rest, const DoubleDouble& weight) {
      set(position_row, next, position);
      set(rest_row, next, rest);
      set(weight_row, next++, weight);
      total = loose_sum(total, weight);
    };
    if (fixed.lower) {
      const double place = folded && rule.bounded ? 0.5 : 0.0;
      const DoubleDouble weight = end_weight(false);
      add(place, 1 - place, weight);
      if (folded) set(weight_row, 0, scaled(weight, 2.0));  // The two halves share their centre.
    }
    for (int j = 0; j < degree; ++j) add(roots.position[j], roots.rest[j], roots.weight[j]);
    if (fixed.upper) add(1.0, 0.0, end_weight(true));
    share_ = (folded ? 0.5 : 1.0) / normalized(total);
  }

  [[nodiscard]] bool empty() const { return own_ == 0; }
  [[nodiscard]] int size() const { return images_ + own_; }

  /// Writes a whole column. A weight that overflows is infinite.
  void write(const WeightFunction& weight, RuleColumn column, double* out) const {
    const bool plain = column == weight_column && std::abs(weight.log_mass().hi) < plain_log_mass;
    const DoubleDouble factor = plain ? share_ * weight.mass() : share_;
    const bool has_side = column == node_column || column == angle_column;
    for (int first = 0; first < own_; first += batch_size) {
      const int count = std::min(own_ - first, batch_size);
      Batch values;
      fill(weight, plain ? normalized_column : column, factor, first, false, values);
      std::copy_n(values.hi, count, out + images_ + first);
      if (images_ == 0) continue;
      if (has_side) fill(weight, column, factor, first, true, values);
      for (int j = std::max(own_ - images_ - first, 0); j < count; ++j)
        out[own_ - 1 - first - j] = values.hi[j];
    }
    if (column != barycentric_column) return;
    // The signs, and a power of two that brings the largest near 1.
    double unit = power_of_two(-binary_exponent(*std::max_element(out, out + size())));
    for (int j = size() - 1; j >= 0; --j, unit = -unit) out[j] *= unit;
  }

 private:
  /// The first of the two rows, of high and of low parts, that hold each quantity.
  static constexpr int position_row = 0;
  static constexpr int rest_row = 2;
  static constexpr int weight_row = 4;
  static constexpr int rows = 6;

  /// The least weight is above 1e-260 of the mass, so within e^±40 its low part does not underflow.
  static constexpr double plain_log_mass = 40;

  /// Divides the weights of the free nodes by their distances from the fixed ends. Then takes the roots t of
  /// a folded rule to u = √t, or on an interval to u = (1 + √t) / 2, where 1 - u = (1 - t) / 4u. Either way
  /// `rest` is then the position of the mirror image.
  static void adapt(const StandardRule& rule, int degree, PolynomialRoots& roots) {
    with_simd([&](auto isa) PHASEROOTS_INLINED {
      using P = PackOf<decltype(isa), 0>;
      for (int first = 0; first < degree; first += P::lanes) {
        const Wide<P> t = roots.position.load<P>(first);
        const Wide<P> rest = roots.rest.load<P>(first);
        if (rule.fixed.count() > 0) {
          const Wide<P> one(P(1.0));
          const Wide<P> distance = (rule.fixed.lower ? t : one) * (rule.fixed.upper ? rest : one);
          roots.weight.store(first, roots.weight.load<P>(first) / distance);
        }
        if (rule.fold == StandardRule::Fold::none) continue;
        const Wide<P> u = rule.bounded ? scaled(sqrt(t) + 1.0, 0.5) : sqrt(t);
        roots.position.store(first, u);
        roots.rest.store(first, rule.bounded ? scaled(rest / u, 0.25) : -u);
      }
    });
  }

  void set(int row, int j, const DoubleDouble& value) {
    double* const high = numbers_.data() + static_cast<std::ptrdiff_t>(row) * own_ + j;
    high[0] = value.hi;
    high[own_] = value.lo;
  }

  /// A batch of one quantity. Its spare lanes take the numbers that follow, whose results are dropped.
  [[nodiscard]] Batch batch(int row, int first) const {
    const double* const high = numbers_.data() + static_cast<std::ptrdiff_t>(row) * own_ + first;
    Batch values;
    std::copy_n(high, batch_size, values.hi);
    std::copy_n(high + own_, batch_size, values.lo);
    return values;
  }

  /// A column from node `first` on, or at the mirror images. `factor` multiplies the stored weights.
  void fill(const WeightFunction& weight, RuleColumn column, const DoubleDouble& factor, int first,
            bool mirrored, Batch& out) const {
    const int count = std::min(own_ - first, batch_size);
    if (column == normalized_column) return batch_affine(batch(weight_row, first), factor, 0.0, count, out);
    const Batch position = batch(mirrored ? rest_row : position_row, first);
    const Batch rest = batch(mirrored ? position_row : rest_row, first);
    const Points points{position, rest};
    if (column == node_column) return weight.nodes(points, count, out);
    if (column == angle_column) return fill_angles(points, count, out);
    Batch shares;
    batch_affine(batch(weight_row, first), factor, 0.0, count, shares);
    if (column == barycentric_column) {
      weight.barycentric_factor(points, count, out);
      return fill_geometric_mean(shares, out, count, out);
    }
    out = filled_batch(weight.log_mass());
    if (column == log_column) return batch_add_log(shares, 1.0, count, out);
    if (column == scaled_column) {
      weight.log_density(points, count, out);
      batch_affine(out, -1.0, weight.log_mass(), count, out);
    }
    batch_times_exp(shares, out, count, out);
  }

  int own_ = 0;     // the nodes that are stored: all, or those from the centre up
  int images_ = 0;  // the nodes below the centre of a folded rule
  std::vector<double> numbers_;
  DoubleDouble share_;  // normalises the stored weights
};

}  // namespace phaseroots::detail::families
