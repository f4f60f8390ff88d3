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

  explicit SmallRule(const StandardRule& rule) {
    const FixedEnds fixed = rule.fixed;
    const bool folded = rule.fold == StandardRule::Fold::about_centre;
    const int degree = static_cast<int>(rule.degree());
    const Polynomial polynomial{degree, rule.bounded, rule.lower + (fixed.lower ? 1.0 : 0.0),
                                rule.upper + (fixed.upper ? 1.0 : 0.0)};
    SolvedPolynomial solved(polynomial);
    PolynomialRoots& roots = solved.roots();
    if (folded || fixed.count() > 0) adapt(rule, degree, roots);
    const auto end_weight = [&](bool upper) {
      const DoubleDouble size = solved.size_at_end(upper);
      return 1.0 / ((upper ? rule.upper : rule.lower) * size * size);
    };

    const int own = static_cast<int>(rule.size);
    size_ = folded ? 2 * own - (fixed.lower ? 1 : 0) : own;
    batches_.resize((size_ + batch_size - 1) / batch_size);
    int next = size_ - own;
    DoubleDouble total;
    const auto add = [&](const DoubleDouble& position, const DoubleDouble& rest, const DoubleDouble& weight) {
      const int image = size_ - 1 - next;
      if (folded) set(image, rule.bounded ? rest : -position, position, weight);
      set(next, position, rest, weight);
      total = loose_sum(total, folded && image != next ? scaled(weight, 2.0) : weight);
      ++next;
    };
    if (fixed.lower) {
      // The two halves share their centre.
      const double centre = folded && rule.bounded ? 0.5 : 0.0;
      add(centre, 1 - centre, scaled(end_weight(false), folded ? 2.0 : 1.0));
    }
    for (int j = 0; j < degree; ++j) add(roots.position[j], roots.rest[j], roots.weight[j]);
    if (fixed.upper) add(1.0, 0.0, end_weight(true));

    NodeBatch& last = batches_.back();
    for (Batch* batch : {&last.position, &last.rest, &last.weight}) batch->pad((size_ - 1) % batch_size + 1);
    const DoubleDouble share = 1.0 / normalized(total);
    for (std::size_t i = 0; i < batches_.size(); ++i) {
      batch_affine(batches_[i].weight, share, 0.0, count_in(i), batches_[i].weight);
    }
  }

  [[nodiscard]] bool empty() const { return size_ == 0; }

  /// Writes a column from `start` up to `stop`. A weight that overflows is infinite.
  void write(const WeightFunction& weight, RuleColumn column, int start, int stop, double* out) const {
    for (int j = start; j < stop;) {
      const std::size_t i = j / batch_size;
      const int count = std::min(stop - j, batch_size - j % batch_size);
      Batch values;
      fill(weight, column, batches_[i], count_in(i), values);
      std::copy_n(values.hi + j % batch_size, count, out + (j - start));
      j += count;
    }
  }

  /// A whole column. The barycentric weights get their signs here, and a power of two that brings the largest
  /// near 1.
  [[nodiscard]] std::vector<double> whole(const WeightFunction& weight, RuleColumn column) const {
    std::vector<double> values(static_cast<std::size_t>(size_));
    write(weight, column, 0, size_, values.data());
    if (column != barycentric_column) return values;
    double factor = power_of_two(-binary_exponent(*std::max_element(values.begin(), values.end())));
    for (auto value = values.rbegin(); value != values.rend(); ++value, factor = -factor) *value *= factor;
    return values;
  }

 private:
  struct NodeBatch {
    Batch position;
    Batch rest;
    Batch weight;  // normalised
  };

  /// Divides the weights of the free nodes by their distances from the fixed ends. Then takes the roots t of
  /// a folded rule to √t, or on an interval to u = (1 + √t) / 2, where 1 - u = (1 - t) / 4u.
  static void adapt(const StandardRule& rule, int degree, PolynomialRoots& roots) {
    with_simd([&](auto isa) PHASEROOTS_INLINED {
      using P = Pack<decltype(isa)>;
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
        if (rule.bounded) roots.rest.store(first, scaled(rest / u, 0.25));
      }
    });
  }

  [[nodiscard]] int count_in(std::size_t batch) const {
    return std::min(size_ - static_cast<int>(batch) * batch_size, batch_size);
  }

  void set(int j, const DoubleDouble& position, const DoubleDouble& rest, const DoubleDouble& weight) {
    NodeBatch& batch = batches_[static_cast<unsigned>(j) / batch_size];
    const auto lane = static_cast<int>(static_cast<unsigned>(j) % batch_size);
    batch.position.set(lane, position);
    batch.rest.set(lane, rest);
    batch.weight.set(lane, weight);
  }

  void fill(const WeightFunction& weight, RuleColumn column, const NodeBatch& batch, int count,
            Batch& out) const {
    const Points points{batch.position, batch.rest};
    switch (column) {
      case node_column:
        return weight.nodes(points, count, out);
      case angle_column:
        return fill_angles(points, count, out);
      case weight_column:
        return batch_times_exp(batch.weight, filled_batch(weight.log_mass()), count, out);
      case scaled_column:
        weight.log_density(points, count, out);
        batch_affine(out, -1.0, weight.log_mass(), count, out);
        return batch_times_exp(batch.weight, out, count, out);
      case log_column:
        out = filled_batch(weight.log_mass());
        return batch_add_log(batch.weight, 1.0, count, out);
      case barycentric_column:
        weight.barycentric_factor(points, count, out);
        return fill_geometric_mean(batch.weight, out, count, out);
      default:
        out = batch.weight;
    }
  }

  std::vector<NodeBatch> batches_;
  int size_ = 0;
};

}  // namespace phaseroots::detail::families
