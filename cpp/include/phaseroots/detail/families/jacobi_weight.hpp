// The weight function (hi - x)^a (x - lo)^b, with either end of its interval fixed as a node or not.
#pragma once

#include <algorithm>
#include <cmath>

#include "phaseroots/detail/families/small_rule.hpp"
#include "phaseroots/detail/math/log_gamma.hpp"

namespace phaseroots::detail::families {

class JacobiWeight final : public WeightFunction {
 public:
  JacobiWeight(const DoubleDouble& a, const DoubleDouble& b, Interval interval, FixedEnds fixed)
      : a_(a), b_(b), interval_(interval), fixed_(fixed), length_(two_sum(interval.hi, -interval.lo)) {
    check_exponent("a", a);
    check_exponent("b", b);
    if (!(std::abs(interval.lo) <= largest_extent && std::abs(interval.hi) <= largest_extent &&
          length_.hi >= shortest_length)) {
      reject("interval", "(" + to_text(interval.lo) + ", " + to_text(interval.hi) + ")",
             "(lo, hi) with lo < hi, ends of size at most 1e200 and a length of at least 1e-200");
    }
    log_mass_ = log_length_ = log(length_);
    if (uniform()) return;
    log_beta_ = log_beta(a + 1.0, b + 1.0);
    log_mass_ = (a + b + 1.0) * log_length_ + log_beta_;
  }

  [[nodiscard]] Interval interval() const { return interval_; }
  [[nodiscard]] DoubleDouble length() const { return length_; }
  [[nodiscard]] FixedEnds fixed_ends() const override { return fixed_; }
  [[nodiscard]] bool bounded() const override { return true; }
  [[nodiscard]] bool uniform() const override { return a_.hi == 0 && b_.hi == 0; }
  [[nodiscard]] bool symmetric() const { return a_ == b_ && fixed_.lower == fixed_.upper; }

  /// Whether the nodes are symmetric about 0.
  [[nodiscard]] bool centred() const { return symmetric() && interval_.lo == -interval_.hi; }

  /// The exponent at one end of the polynomial of the free nodes.
  [[nodiscard]] DoubleDouble free_exponent(bool upper) const {
    return (upper ? a_ : b_) + ((upper ? fixed_.upper : fixed_.lower) ? 1.0 : 0.0);
  }

  [[nodiscard]] StandardRule standard_rule(Index n) const {
    if (symmetric()) return StandardRule::folded(n, true, a_ + 1.0, fixed_.upper);
    StandardRule rule;
    rule.size = n;
    rule.bounded = true;
    rule.lower = b_ + 1.0;
    rule.upper = a_ + 1.0;
    rule.fixed = fixed_;
    return rule;
  }

  /// The mass is length^(a + b + 1) B(a + 1, b + 1).
  [[nodiscard]] DoubleDouble log_mass() const override { return log_mass_; }

  [[nodiscard]] DoubleDouble mass() const override { return uniform() ? length_ : WeightFunction::mass(); }

  /// The weight at a fixed end with the exponent α, where β is the other and m nodes are free:
  ///
  ///   length^(α + β + 1) Γ(α + 1) Γ(α + 2) · Γ(m + 1) / Γ(m + α + 2) · Γ(n + β) / Γ(n + α + β + 1).
  ///
  /// It is the Christoffel function at that end, summed by the Christoffel-Darboux formula (DLMF 18.2.13).
  [[nodiscard]] DoubleDouble log_end_weight(Index n, bool upper) const {
    const DoubleDouble raised = (upper ? a_ : b_) + 1.0;
    const DoubleDouble other = upper ? b_ : a_;
    return (raised + other) * log_length_ + scaled(log_gamma(raised), 2.0) + log(raised) -
           log_gamma_ratio(static_cast<double>(n - fixed_.count() + 1), raised) -
           log_gamma_ratio(other + static_cast<double>(n), raised);
  }

  /// Each node is measured from its nearer end.
  void nodes(const Points& points, int count, Batch& out) const override {
    for_each_pack(count, [&](auto lanes) PHASEROOTS_INLINED {
      const auto u = lanes(points.position);
      const auto rest = lanes(points.rest);
      const auto end = if_less(u.hi, rest.hi, interval_.lo, interval_.hi);
      lanes.store(out, if_less(u.hi, rest.hi, u, -rest) * lanes(length_) + end);
    });
  }

  void log_density(const Points& points, int count, Batch& out) const override {
    out = filled_batch((a_ + b_) * log_length_);
    batch_add_log(points.position, b_, count, out);
    batch_add_log(points.rest, a_, count, out);
  }

  /// A fixed end takes its distance out of σ, and has the factor α + 1 itself: see small_rule.hpp.
  void barycentric_factor(const Points& points, int count, Batch& out) const override {
    const auto factor = [](const DoubleDouble& distance, bool fixed, const DoubleDouble& exponent) {
      if (!fixed) return distance;
      return distance.hi == 0 ? exponent + 1.0 : DoubleDouble(1.0);
    };
    for (int j = 0; j < count; ++j) {
      out.set(j, factor(points.position[j], fixed_.lower, b_) * factor(points.rest[j], fixed_.upper, a_));
    }
    out.pad(count);
  }

  /// In the bulk the nodes are π √(σ / λ) apart, with λ = n (n + a + b + 1), so w h is a product of powers of
  /// u and 1 - u. A negative power is largest at the node beside its end, where the distance is about 1 / λ.
  [[nodiscard]] double log_barycentric_peak(double n) const override {
    const double lower = b_.hi + (fixed_.lower ? 0.5 : 1.5);
    const double upper = a_.hi + (fixed_.upper ? 0.5 : 1.5);
    const double log_eigenvalue = std::log(n * (n + 2 + a_.hi + b_.hi));
    const auto at_mode = [&](double power) {
      return power > 0 ? power * std::log(power / (lower + upper)) : 0;
    };
    const double least = std::min(lower, upper);
    const double powers = least < 0 ? -least * log_eigenvalue : at_mode(lower) + at_mode(upper);
    return powers + std::log(wide_pi().hi) - log_eigenvalue / 2 - log_beta_.hi;
  }

 private:
  DoubleDouble a_;
  DoubleDouble b_;
  Interval interval_;
  FixedEnds fixed_;
  DoubleDouble length_;
  DoubleDouble log_length_;
  DoubleDouble log_beta_;
  DoubleDouble log_mass_;
};

}  // namespace phaseroots::detail::families
