// The nonoscillatory phase of a classical equation at high frequency, and its inverse, in closed form.
//
// Let Q₀ = Q - σ''σ/8 have its first zero at x₁. The variable T = √((x - x₁) / (x₂ - x)), or √(x - x₁) if
// there is no second zero x₂, makes the leading phase ξ = ∫ √Q₀ / σ dx elementary. A series corrects it to
// the phase θ, for which cos(θ - π/4) / √(Dθ) is the solution that decays behind x₁. Having no panels and no
// running sum, θ costs the same everywhere. Its error is about 1e-19 radians where it is first used, and
// falls until it meets 1e-31 of θ. docs/classical-phase.md derives all this.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>

#include "phaseroots/detail/classical/equation.hpp"
#include "phaseroots/detail/classical/series.hpp"

namespace phaseroots::detail::classical {

class ClassicalPhase {
 public:
  ClassicalPhase(const ClassicalEquation& equation, const RootKind& kind)
      : kind_(kind), bounded_(equation.q2.hi != 0), series_(set_leading_phase(equation)) {
    if (kind.of_flux) series_.differentiate(kind.shift);
  }

  /// Finds where θ = π · turns, which must be at least 24 from each turning point. If w vanishes there,
  /// `square` is (D w)² = Dθ. For roots of the flux, θ is the flux's phase less π/2, and `square` is w².
  void invert(const Batch& turns, int count, Batch& position, Batch& square) const {
    const ElementaryTables& tables = elementary_tables();
    const double least = wide_pi().hi * turns.hi[0];
    const auto cube_root = [&](int j) {
      return cubic_[0] == 0 ? 0 : std::cbrt(3 * cubic_[0] * wide_pi().hi * turns.hi[j]);
    };
    // ξ is below both T / p₁ and T³ / 3p₀.
    constexpr double least_leading_share = 0.99;  // of θ
    const int length = series_.low_length(least_leading_share * std::max(least * cubic_[1], cube_root(0)));
    const double offset = nearly_even_ ? 0 : cube_root(count / 2);
    const double last_step = std::min(longest_last_step, correction_tolerance * least * least);
    // Halley's step e leaves about e³ + e² / θ², where the second term is the bend of the corrections.
    const double fine_step = std::min(longest_fine_step, std::sqrt(last_step) * least);
    bool converged = true;
    for_each_pack(count, [&](auto lanes) PHASEROOTS_INLINED {
      const auto target = lanes(turns) * lanes(wide_pi());
      auto t = nearly_even_ ? even_start(target.hi) : mul_add(target.hi, cubic_[1], offset);
      t = approach(target.hi, t, length, fine_step, tables);
      for (int iteration = 0; iteration < most_iterations; ++iteration) {
        const auto correction = series_.at(t, length);
        const auto rate = log_slope(t);
        const auto step =
            (target - leading_phase(t, tables) - correction.phase).hi / (rate + correction.log_slope);
        const auto root = ordered_sum(t, product(t, step));
        if (all_less(abs(step), last_step)) {
          finish(lanes, root, correction.log_slope / rate, position, square);
          return;
        }
        t = root.hi;
      }
      converged = false;
    });
    if (!converged) {
      throw ConvergenceError("Newton's method did not find the root at phase " + to_text(least));
    }
  }

 private:
  /// Newton's method takes up to five iterations in double precision, and one or two in double-double.
  static constexpr int most_iterations = 40;
  /// The last step in ln T leaves an error of its square, which must be near the noise of double-double.
  static constexpr double longest_last_step = 0x1p-47;
  /// The corrections, whose share of Dθ is about 1 / θ², are taken before that step. It may change them by
  /// this share of Dθ.
  static constexpr double correction_tolerance = 0x1p-59;
  /// The cube of this step in ln T is below `longest_last_step`.
  static constexpr double longest_fine_step = 0x1p-17;
  /// With σ = x (1 - x) and orders up to this, the roots are nearly evenly spaced in atan T.
  static constexpr double greatest_even_order = 4;
  /// An order this small moves no root, and its reciprocal could overflow.
  static constexpr double negligible_order = 1e-25;

  /// One term of ξ: weight · atan(scale · T).
  struct Arc {
    DoubleDouble weight;
    DoubleDouble scale;
  };

  /// Sets the members that stand before the series, and returns the cubic from which that follows.
  const std::array<double, 4>& set_leading_phase(const ClassicalEquation& equation) {
    if (bounded_) {
      set_two_turning_points(equation);
    } else {
      set_one_turning_point(equation);
    }
    return cubic_;
  }

  void add_arc(const DoubleDouble& weight, const DoubleDouble& scale) {
    arcs_[arc_count_++] = {weight, scale};
  }

  /// With Q₀ = A (x - x₁)(x₂ - x), a = |order| and b = |far_order|,
  ///   σ = x (1 - x):  ξ = 2√A atan T - a atan(T √(x₂/x₁)) - b atan(T √((1 - x₂) / (1 - x₁))),
  ///   σ = ±x:         ξ = ±√A ((x₂ - x₁) T / (1 + T²) + (x₁ + x₂) atan T) - a atan(T √(x₂/x₁)).
  /// The products x₁ x₂ = a² / 4A and (1 - x₁)(1 - x₂) = b² / 4A give the square roots without cancellation.
  void set_two_turning_points(const ClassicalEquation& equation) {
    const DoubleDouble a = abs(equation.order);
    const DoubleDouble b = abs(equation.far_order);
    const DoubleDouble leading = equation.sigma2 * equation.sigma2 / 4 - equation.q2;
    const DoubleDouble linear = abs(equation.q1 - equation.sigma2 * equation.sigma1 / 4);
    const DoubleDouble root_leading = sqrt(leading);
    const DoubleDouble bound = root_leading * a;
    width_ = sqrt((linear - bound) * (linear + bound)) / leading;
    const DoubleDouble sum = linear / leading;
    const DoubleDouble outer = scaled(sum + width_, 0.5);
    const DoubleDouble inner = a.hi < negligible_order ? DoubleDouble() : -equation.q0 / (leading * outer);
    // The distances of x₁ and x₂ from 0.
    const DoubleDouble first = equation.starts_at_zero() ? inner : outer;
    const DoubleDouble second = equation.starts_at_zero() ? outer : inner;
    turning_point_ = scaled(first, equation.sigma1);
    amplitude_ = root_leading * width_;

    // P = (1 + T²)(|x₁| + |x₂| T²)(far₀ + far₁ T²) / (2 √A (x₂ - x₁)²).
    double far0 = 1;
    double far1 = 1;
    if (equation.sigma2 != 0) {
      const DoubleDouble gap = 1.0 - first;
      const DoubleDouble scale =
          b.hi < negligible_order ? DoubleDouble() : b / scaled(root_leading * gap, 2.0);
      far0 = gap.hi;
      far1 = gap.hi * scale.hi * scale.hi;
      add_arc(scaled(root_leading, 2.0), 1.0);
      if (scale.hi != 0) add_arc(-b, scale);
      nearly_even_ = std::max(a.hi, b.hi) <= greatest_even_order;
      orders_ = {a.hi, b.hi};
    } else {
      fraction_ = scaled(amplitude_, equation.sigma1);
      add_arc(root_leading * sum, 1.0);
    }
    if (inner.hi != 0) add_arc(-a, scaled(root_leading * second, 2.0) / a);
    const double divisor = 2 * amplitude_.hi * width_.hi;
    const double low = first.hi * far0 / divisor;
    const double middle = (first.hi * far1 + second.hi * far0) / divisor;
    const double high = second.hi * far1 / divisor;
    cubic_ = {low, low + middle, middle + high, high};
  }

  /// With Q = x - x₁: ξ = 2T - a atan(2T / a) if σ = x, and ξ = 2T³ / 3 if σ = 1.
  void set_one_turning_point(const ClassicalEquation& equation) {
    turning_point_ = -equation.q0;
    if (!equation.starts_at_zero()) {
      cube_ = DoubleDouble(2.0) / 3.0;
      cubic_ = {0.5, 0, 0, 0};
      return;
    }
    linear_ = 2;
    const bool has_order = equation.order.hi >= negligible_order;
    if (has_order) add_arc(-equation.order, 2.0 / equation.order);
    cubic_ = {has_order ? turning_point_.hi / 2 : 0, 0.5, 0, 0};
  }

  /// dξ / d ln T.
  template <class P>
  [[nodiscard]] PHASEROOTS_INLINE P log_slope(const P& t) const {
    const P z = t * t;
    return z * t / mul_add(mul_add(mul_add(z, cubic_[3], cubic_[2]), z, cubic_[1]), z, cubic_[0]);
  }

  template <class P>
  [[nodiscard]] PHASEROOTS_INLINE Wide<P> leading_phase(const P& t, const ElementaryTables& tables) const {
    Wide<P> phase(t * linear_);
    if (cube_.hi != 0) phase = two_product(t, t) * t * Wide<P>(cube_);
    if (fraction_.hi != 0) phase = Wide<P>(fraction_) * t / (two_product(t, t) + 1.0);
    for (int i = 0; i < arc_count_; ++i) {
      phase = phase + Wide<P>(arcs_[i].weight) * atan(Wide<P>(arcs_[i].scale) * t, tables);
    }
    return phase;
  }

  /// With L = 2√A and φ = (θ + a π/2) / L, Gatteschi and Pittaluga's estimate of a root is
  /// x = sin²(φ + ((¼ - a²) cot φ - (¼ - b²) tan φ) / 2L²), to a relative O(θ⁻⁴).
  /// Then T² = (x - x₁) / (x₂ - x) with x₁ = (a / L)² and 1 - x₂ = (b / L)², to the same order.
  template <class P>
  [[nodiscard]] PHASEROOTS_INLINE P even_start(const P& target) const {
    const double inverse = 1 / arcs_[0].weight.hi;
    const auto [a, b] = orders_;
    const P angle = mul_add(target, inverse, a * wide_pi().hi / 2 * inverse);
    // The Padé form of the tangent, which is right to 1e-8 up to π/4.
    const P square = angle * angle;
    const P sine = angle * mul_add(square - 105.0, square, 945.0);
    const P cosine = mul_add(mul_add(square, 15.0, -420.0), square, 945.0);
    const P reciprocal = 1.0 / (sine * cosine);
    const P tangent = sine * sine * reciprocal;
    const P cotangent = cosine * cosine * reciprocal;
    const P shift =
        mul_add(cotangent, 0.25 - 2 * a * a, tangent * (2 * b * b - 0.25)) * (inverse * inverse / 2);
    return mul_add(shift, mul_add(tangent, tangent, 1.0), tangent);
  }

  /// Newton's method in double precision on ln θ against ln T, which is concave with a slope from 3 down to
  /// about ½ in the half of the roots nearer x₁, and then Halley's on θ against T. It stops at the noise of
  /// the terms, which can cancel.
  template <class P>
  [[nodiscard]] PHASEROOTS_INLINE P approach(const P& target, P t, int length, double fine_step,
                                             const ElementaryTables& tables) const {
    constexpr double coarse_step = 0x1p-4;  // Until the steps are this short, the series is left out.
    constexpr double longest_step = 0.6;    // T changes by a factor of 4 at most.
    constexpr double term_noise = 0x1p-50;  // A few roundings of each term.
    bool close = nearly_even_;
    for (int iteration = 0; iteration < most_iterations; ++iteration) {
      const P z = t * t;
      P phase = t * mul_add(z, cube_.hi, linear_);
      if (fraction_.hi != 0) phase = t * fraction_.hi / (z + 1.0);
      P size = abs(phase);
      for (int i = 0; i < arc_count_; ++i) {
        const P term = plain_atan(t * arcs_[i].scale.hi, tables) * arcs_[i].weight.hi;
        phase = phase + term;
        size = size + abs(term);
      }
      const P cubic = mul_add(mul_add(mul_add(z, cubic_[3], cubic_[2]), z, cubic_[1]), z, cubic_[0]);
      if (!close) {
        // (1 + step) / (1 - step) is a Padé form of (target / phase)^(phase / rate).
        const P step = clamped((target - phase) * phase * cubic / ((target + phase) * z * t), -longest_step,
                               longest_step);
        t = mul_add(t, (step + step) / (1.0 - step), t);
        close = all_less(abs(step), coarse_step);
        continue;
      }
      const ClassicalSeries::Correction<P> correction = series_.at(t, length);
      const P inverse = 1.0 / cubic;
      const P inverse_rate = 1.0 / mul_add(z * t, inverse, correction.log_slope);
      const P bend = mul_add(mul_add(mul_add(z, 3 * cubic_[3], 2 * cubic_[2]), z, cubic_[1]) * z, inverse,
                             -1.0);  // -T ξ'' / 2ξ'
      const P step = clamped((target - phase - correction.phase) * inverse_rate, -coarse_step, coarse_step);
      t = mul_add(t, mul_add(step * step, bend, step), t);
      if (all_less(abs(step), mul_add(size * inverse_rate, term_noise, fine_step))) break;
    }
    return t;
  }

  /// x and Dθ = √Q₀ (1 + excess) at T = t. Near a root of the flux, w² = Dθ / (Q + shift²).
  template <class P>
  PHASEROOTS_INLINE void finish(const Lanes<P>& lanes, const Wide<P>& t, const P& excess, Batch& position,
                                Batch& square) const {
    Wide<P> offset = t * t;
    Wide<P> frequency = t;
    if (bounded_) {
      const Wide<P> shrunk = t / (offset + 1.0);
      offset = lanes(width_) * (shrunk * t);
      frequency = lanes(amplitude_) * shrunk;
    }
    frequency = frequency + product(frequency.hi, excess);
    lanes.store(position, lanes(turning_point_) + offset);
    lanes.store(square, kind_.of_flux ? frequency / (offset + kind_.shift * kind_.shift) : frequency);
  }

  RootKind kind_;
  bool bounded_;  // whether there is a second turning point
  bool nearly_even_ = false;
  std::array<double, 2> orders_{};  // a and b, if so
  DoubleDouble turning_point_;
  DoubleDouble width_;      // x₂ - x₁
  DoubleDouble amplitude_;  // √Q₀ = amplitude · T / (1 + T²)
  // ξ = linear · T + cube · T³ + fraction · T / (1 + T²) + the arcs
  double linear_ = 0;
  DoubleDouble cube_;
  DoubleDouble fraction_;
  std::array<Arc, 3> arcs_;
  int arc_count_ = 0;
  std::array<double, 4> cubic_{};  // dξ/dT = T² / Σ cubic[i] T^(2i)
  ClassicalSeries series_;
};

}  // namespace phaseroots::detail::classical
