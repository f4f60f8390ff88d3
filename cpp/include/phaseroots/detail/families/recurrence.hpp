// The roots of a Jacobi or Laguerre polynomial of low degree, by Halley's method on its recurrence.
//
// Each root has a SIMD lane. Passes in double precision bring it within 2^-20 of the local spacing, and one
// compensated pass gives the value and the slope there, from which the differential equation gives both at
// the root itself.
#pragma once

#include <array>
#include <string>

#include "phaseroots/detail/errors.hpp"
#include "phaseroots/detail/families/root_estimates.hpp"

namespace phaseroots::detail::families {

/// The highest degree that there is room for.
inline constexpr int most_recurrence_degree = 128;

/// A value for each root, or for each step of the recurrence.
struct PerDegree {
  alignas(64) double hi[most_recurrence_degree];
  alignas(64) double lo[most_recurrence_degree];

  DoubleDouble operator[](int i) const { return {hi[i], lo[i]}; }
  void set(int i, const DoubleDouble& value) {
    hi[i] = value.hi;
    lo[i] = value.lo;
  }
  template <class P>
  [[nodiscard]] PHASEROOTS_INLINE Wide<P> load(int first) const {
    return {P::load(hi + first), P::load(lo + first)};
  }
  template <class P>
  PHASEROOTS_INLINE void store(int first, const Wide<P>& value) {
    value.hi.store(hi + first);
    value.lo.store(lo + first);
  }
};

/// Ascending roots u. The lanes that complete the last pack hold harmless numbers.
struct PolynomialRoots {
  PerDegree position;
  PerDegree rest;    // 1 - u, or 1 on the half line
  PerDegree weight;  // 1 / (σ p'²), to which the Gauss weights are proportional
};

/// The monic polynomials p_k, and q_k with α raised by 1, in Stieltjes's coupled form
///
///   q_k = p_k - b_k q_(k-1),   p_(k+1) = u q_k - a_k p_k,   q_(-1) = 0,   p_0 = 1.
///
/// Unlike the three-term form it never subtracts from u, so roots near 0 keep their relative accuracy. With
/// A = α + 1, B = β + 1 and S = A + B, the coefficients are a_k = A + k and b_k = k on the half line, and on
/// [0, 1]
///
///   a_k = (A + k)(S + k - 1) / ((S + 2k - 1)(S + 2k)),   b_k = k (B + k - 1) / ((S + 2k - 1)(S + 2k - 2)).
///
/// The slope comes free: (1 - u) p_n' = c q_(n-1) - n p_n with c = n (B + n - 1) / (S + 2n - 2), and on the
/// half line p_n' = n q_(n-1). Each step is multiplied by a power of two, `unit`, that keeps the values in
/// range.
class Recurrence {
 public:
  Recurrence(const Polynomial& p, double unit) : p_(p), unit_(unit), curvature_(p.bounded ? 1 : 0) {
    const double n = p.degree;
    const DoubleDouble sum = p.lower + p.upper;
    slope_factor_ = scaled(p.bounded ? (p.upper + (n - 1)) * n / (sum + (2 * n - 2)) : DoubleDouble(n), unit);
    with_simd([&](auto isa) PHASEROOTS_INLINED {
      using P = Pack<decltype(isa)>;
      using W = Wide<P>;
      for (int first = 0; first < p.degree; first += P::lanes) {
        const P k = counting<P>(first);
        W a = W(p.lower) + k;
        W b(k);
        if (p.bounded) {
          // At k = 0 the factors that could vanish cancel, or multiply 0.
          const auto shifted = [&](const P& by)
                                   PHASEROOTS_INLINED { return if_less(k, 0.5, W(P(1.0)), W(sum) + by); };
          const W middle = shifted(k + k - 1.0);
          a = a * shifted(k - 1.0) / (middle * (W(sum) + (k + k)));
          b = (W(p.upper) + (k - 1.0)) * k / (middle * shifted(k + k - 2.0));
        }
        a_.store(first, scaled(a, unit));
        b_.store(first, scaled(b, unit));
      }
    });
  }

  /// |p(0)|.
  [[nodiscard]] DoubleDouble size_at_zero() const {
    DoubleDouble size = 1.0;
    for (int k = 0; k < p_.degree; ++k) size = size * a_[k];
    return size;
  }

  /// Finds the first `count` roots. Throws unless each has converged to a root of its own.
  void find_roots(const RootEstimates& estimates, int count, PolynomialRoots& roots) const {
    const ElementaryTables& tables = elementary_tables();
    const double last = p_.degree - 1;
    const double least = p_.lower.hi < 1 ? p_.least_root_bound() : 0;
    const double greatest = p_.bounded && p_.upper.hi < 1 ? 1 - p_.mirrored().least_root_bound() : 0;
    bool converged = true;
    with_simd([&](auto isa) PHASEROOTS_INLINED {
      using P = Pack<decltype(isa)>;
      for (int first = 0; first < count; first += P::lanes) {
        const P k = clamped(counting<P>(first), 0.0, count - 1.0);
        P u = estimates.at(k, tables);
        if (p_.lower.hi < 1) u = if_less(k, 0.5, least, u);
        if (p_.bounded && p_.upper.hi < 1) u = if_less(k, last, u, greatest);
        converged = finish(approach(u), first, roots) && converged;
      }
    });
    for (int j = 1; j < count; ++j) converged = converged && roots.position.hi[j - 1] < roots.position.hi[j];
    if (converged) return;
    throw ConvergenceError("Halley's method missed a root of degree " + std::to_string(p_.degree) +
                           " with the exponents " + to_text(p_.lower.hi - 1) + " and " +
                           to_text(p_.upper.hi - 1));
  }

 private:
  /// Steps are measured in radians of the local oscillation. One shorter than the first of these leaves
  /// an error below the second, whose cube the last step may neglect. One to three passes get there.
  static constexpr double last_plain_step = 0x1p-8;
  static constexpr double longest_last_step = 0x1p-20;
  static constexpr int most_passes = 12;

  /// first, first + 1, ...
  template <class P>
  static PHASEROOTS_INLINE P counting(int first) {
    std::array<double, P::lanes> lanes{};
    for (int j = 0; j < P::lanes; ++j) lanes[j] = j;
    return P::load(lanes.data()) + static_cast<double>(first);
  }

  template <class P>
  struct Step {
    P share;    // the step, divided by σ
    P sigma;    // σ
    P drift;    // τ
    P bend;     // σ p'' / p'
    P squared;  // its length in radians, squared
  };

  /// Halley's step from u, where p / (σ p') is `ratio`.
  template <class P>
  [[nodiscard]] PHASEROOTS_INLINE Step<P> halley_step(const P& u, const P& ratio) const {
    const P sigma = u * mul_add(u, -curvature_, 1.0);
    const P drift = mul_add(u, -p_.decay(), p_.lower.hi);
    const P stiffness = sigma * p_.eigenvalue();
    const P bend = -mul_add(stiffness, ratio, drift);
    const P share = ratio / mul_add(ratio * 0.5, bend, -1.0);
    return {share, sigma, drift, bend, ratio * ratio * mul_add(drift, drift, stiffness + 1.0)};
  }

  template <class P>
  [[nodiscard]] PHASEROOTS_INLINE P approach(P u) const {
    for (int pass = 0; pass < most_passes; ++pass) {
      const P stretched = u * unit_;
      P p(1.0);
      P q(0.0);
      for (int k = 0; k < p_.degree; ++k) {
        q = mul_add(q, -b_.hi[k], p);
        p = mul_add(stretched, q, p * -a_.hi[k]);
      }
      const Step<P> step =
          halley_step(u, p / (u * mul_add(p, -curvature_ * p_.degree, q * slope_factor_.hi)));
      u = mul_add(step.share, step.sigma, u);
      if (all_less(step.squared, last_plain_step * last_plain_step)) break;
    }
    return u;
  }

  /// Stores the roots near u, and returns whether they are near enough.
  template <class P>
  PHASEROOTS_INLINE bool finish(const P& u, int first, PolynomialRoots& roots) const {
    using W = Wide<P>;
    const P stretched = u * unit_;
    W p(P(1.0));
    W q;
    for (int k = 0; k < p_.degree; ++k) {
      q = horner_step(q, W(-b_[k]), p);
      const W head = two_product(stretched, q.hi);
      p = horner_step(p, W(-a_[k]), W(head.hi, mul_add(stretched, q.lo, head.lo)));
    }
    const P value = p.hi + p.lo;
    const W flux = two_sum(q.hi, q.lo) * W(slope_factor_) - value * (curvature_ * p_.degree);  // σ p' / u
    const Step<P> step = halley_step(u, value / (u * flux.hi));
    // The derivative of the equation gives σ² p''' / p', and Taylor's series the growth of p' over the step.
    const P turn = step.drift + mul_add(u, -2 * curvature_, 1.0);
    const P twist = mul_add(step.sigma, p_.decay() - p_.eigenvalue(), -turn * step.bend);
    const P growth = step.share * mul_add(step.share * 0.5, twist, step.bend);
    const W root = ordered_sum(u, product(step.share, step.sigma));
    const W rest = 1.0 - scaled(root, curvature_);
    const W old_rest = two_sum(P(1.0), u * -curvature_);
    const W slope = flux + product(flux.hi, growth);  // p' at the root, times old_rest
    roots.position.store(first, root);
    roots.rest.store(first, rest);
    roots.weight.store(first, old_rest * old_rest / (slope * slope * (root * rest)));
    return all_less(step.squared, longest_last_step * longest_last_step);
  }

  Polynomial p_;
  double unit_;
  double curvature_;           // σ = u (1 - curvature · u)
  DoubleDouble slope_factor_;  // c
  PerDegree a_;
  PerDegree b_;
};

/// The roots of a polynomial, and its size at the ends on the same scale.
class SolvedPolynomial {
 public:
  explicit SolvedPolynomial(const Polynomial& p) : p_(p) {
    if (p.degree == 1) solve_linear();
    if (p.degree <= 1) return;
    const RootEstimates estimates(p);
    // A monic polynomial between its roots has the size of a quarter of their range, to the power of its
    // degree.
    unit_ = power_of_two(-binary_exponent(estimates.width() / 4));
    const bool crowded = p.bounded && p.upper.hi < crowded_end;
    Recurrence(p, unit_).find_roots(estimates, p.degree - (crowded ? 1 : 0), roots_);
    if (!crowded) return;
    PolynomialRoots from_above;
    Recurrence(p.mirrored(), unit_).find_roots(RootEstimates(p.mirrored()), 1, from_above);
    set_root(p.degree - 1, from_above.rest[0], from_above.position[0], from_above.weight[0]);
  }

  [[nodiscard]] PolynomialRoots& roots() { return roots_; }

  /// |p| at 0, or at 1.
  [[nodiscard]] DoubleDouble size_at_end(bool upper) const {
    return p_.degree == 0 ? DoubleDouble(1.0) : Recurrence(upper ? p_.mirrored() : p_, unit_).size_at_zero();
  }

 private:
  /// Below this β + 1, the last root is too near 1 to be found in u, and is found in 1 - u.
  static constexpr double crowded_end = 0x1p-6;

  /// The root is the mean, and p' = 1.
  void solve_linear() {
    const DoubleDouble sum = p_.bounded ? p_.lower + p_.upper : DoubleDouble(1.0);
    const DoubleDouble mean = p_.lower / sum;
    const DoubleDouble rest = p_.bounded ? p_.upper / sum : DoubleDouble(1.0);
    set_root(0, mean, rest, 1.0 / (mean * rest));
  }

  /// Sets the last root, and repeats it to the end of its batch.
  void set_root(int j, const DoubleDouble& position, const DoubleDouble& rest, const DoubleDouble& weight) {
    for (const int stop = (j / batch_size + 1) * batch_size; j < stop; ++j) {
      roots_.position.set(j, position);
      roots_.rest.set(j, rest);
      roots_.weight.set(j, weight);
    }
  }

  Polynomial p_;
  double unit_ = 1;
  PolynomialRoots roots_;
};

}  // namespace phaseroots::detail::families
