// Starting values for the roots of a Jacobi or Laguerre polynomial of low degree, for any exponents.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>

#include "phaseroots/detail/families/polynomial.hpp"

namespace phaseroots::detail::families {

/// Root k, from 0, is near where the leading phase ξ of classical/phase.hpp is π (k + 3/4 + min(α, 0)). That
/// is right to a few hundredths of the spacing, except for the root beside an end with a negative exponent.
/// With u = (u₁ + u₂ T²) / (1 + T²) between the turning points, ξ is a sum of arctangents of multiples of T.
class RootEstimates {
 public:
  /// The degree is at least 2.
  explicit RootEstimates(const Polynomial& p) : curvature_(p.curvature()), last_(p.degree - 1) {
    if (p.lower.hi < 1) least_ = p.least_root_bound();
    if (p.bounded && p.upper.hi < 1) greatest_ = 1 - p.mirrored().least_root_bound();
    const double alpha = p.lower.hi - 1;
    const double beta = p.bounded ? p.upper.hi - 1 : 0;
    const double a = std::abs(alpha);
    const double b = std::abs(beta);
    const double level = 2 * p.degree + 1 + (alpha + beta);
    const double gap = std::sqrt((level - (a + b)) * (level + (a + b)));
    if (p.bounded) {
      const double inverse = 1 / (level * level);
      width_ = gap * std::sqrt((level - (a - b)) * (level + (a - b))) * inverse;
      const double outer = (1 + (a - b) * (a + b) * inverse + width_) / 2;
      start_ = a * a * inverse / outer;
      amplitude_ = level * width_ / 2;
      arc_weight_ = {level, -a, -b};
      arc_scale_ = {1, level * outer / std::max(a, negligible_exponent), b / (level * (1 - start_))};
    } else {
      width_ = 2 * gap;
      start_ = a * a / (level + gap);
      amplitude_ = fraction_ = gap;
      arc_weight_ = {level, -a, 0};
      arc_scale_ = {1, (level + gap) / std::max(a, negligible_exponent), 1};
    }
    first_turn_ = 0.75 + std::min(alpha, 0.0);
    turns_ = p.degree + 0.5 + std::min(alpha, 0.0) + std::min(beta, 0.0);
  }

  /// The distance between the turning points.
  [[nodiscard]] double width() const { return width_; }

  /// Newton's method on ln(ξ / (ξ(∞) - ξ)) against ln T, whose slope stays between about 1 and 3.
  template <class P>
  [[nodiscard]] PHASEROOTS_INLINE P at(const P& k, const ElementaryTables& tables) const {
    const double pi = wide_pi().hi;
    const double total = pi * turns_;
    const P below = clamped(k + first_turn_, least_turn, turns_ - least_turn) * pi;
    const P above = total - below;
    // A rational form of tan(π/2 · below / total), which would be exact for Legendre's polynomials.
    P t = below * mul_add(above, pi / 2, below) / (above * mul_add(below, pi / 2, above));
    for (int iteration = 0; iteration < most_iterations; ++iteration) {
      const P shrink = 1.0 / mul_add(t, t, 1.0);
      const P sine = t * shrink;
      const P u = mul_add(sine * t, width_, start_);
      P phase = sine * fraction_;
      for (int i = 0; i < 3; ++i) {
        if (arc_weight_[i] != 0)
          phase = mul_add(plain_atan(t * arc_scale_[i], tables), arc_weight_[i], phase);
      }
      // dξ / d ln T = rate / σ, and (1 + step) / (1 - step) is a Padé form of Newton's factor.
      const P rate = sine * sine * sine * (2 * amplitude_ * width_);
      const P sigma = u * mul_add(u, -curvature_, 1.0);
      const P left = total - phase;
      const P bottom = abs(mul_add(below, left, above * phase) * rate);
      const P top =
          clamped((below - phase) * sigma * phase * left, bottom * -0.5, bottom * 0.5);  // step · bottom
      t = t * (bottom + top) / (bottom - top);
      if (all_less(abs(top), bottom * last_step)) break;
    }
    P u = mul_add(t * t / mul_add(t, t, 1.0), width_, start_);
    if (least_ > 0) u = if_less(k, 0.5, least_, u);
    if (greatest_ > 0) u = if_less(k, last_, u, greatest_);
    return u;
  }

 private:
  /// A smaller exponent moves no estimate.
  static constexpr double negligible_exponent = 1e-10;
  /// Keeps the phase of a root beside a negative exponent in range. That root has an estimate of its own.
  static constexpr double least_turn = 0.125;
  /// The step after one this short would be below the error of the leading phase. It takes up to six.
  static constexpr double last_step = 0x1p-6;
  static constexpr int most_iterations = 20;

  double curvature_;  // σ = u (1 - curvature · u)
  double last_;       // the number of the last root
  double least_ = 0;  // the estimates beside ends with negative exponents
  double greatest_ = 0;
  double start_;      // u₁
  double width_;      // u₂ - u₁
  double amplitude_;  // dξ/du = amplitude · T / (1 + T²) / σ
  // ξ = fraction · T / (1 + T²) + Σ weight · atan(scale · T)
  double fraction_ = 0;
  std::array<double, 3> arc_weight_{};
  std::array<double, 3> arc_scale_{};
  double first_turn_;
  double turns_;  // ξ(∞) / π
};

}  // namespace phaseroots::detail::families
