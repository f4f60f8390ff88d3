// The roots of a Jacobi or Laguerre polynomial of low degree, by Halley's method on its recurrence.
//
// Each root has a SIMD lane. Passes in double precision bring it within 2^-11 radians, and one
// compensated pass gives the value and the slope there, from which the differential equation gives both at
// the root itself.
#pragma once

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

/// Ascending roots u. The lanes that complete the last register hold harmless numbers.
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
  Recurrence(const Polynomial& p, double unit) : p_(p), degree_(static_cast<int>(p.degree)), unit_(unit) {
    const double n = p.degree;
    const DoubleDouble sum = p.lower + p.upper;
    slope_factor_ = scaled(p.bounded ? (p.upper + (n - 1)) * n / (sum + (2 * n - 2)) : DoubleDouble(n), unit);
    with_simd([&](auto isa) PHASEROOTS_INLINED {
      using P = Pack<decltype(isa)>;
      using W = Wide<P>;
      for (int first = 0; first < degree_; first += P::lanes) {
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
    for (int k = 0; k < degree_; ++k) size = size * a_[k];
    return size;
  }

  /// Finds the first `count` roots. Throws unless each has converged to a root of its own.
  void find_roots(const RootEstimates& estimates, int count, PolynomialRoots& roots) const {
    const ElementaryTables& tables = elementary_tables();
    bool converged = true;
    with_simd([&](auto isa) PHASEROOTS_INLINED {
      // A root is one long chain of steps, so two registers at a time take little longer than one.
      using Single = PackOf<decltype(isa), 0>;
      using Double = Pack<decltype(isa)>;
      int first = 0;
      for (; count - first > Single::lanes; first += Double::lanes) {
        converged = find_pack<Double>(estimates, first, count, roots, tables) && converged;
      }
      if (first < count) converged = find_pack<Single>(estimates, first, count, roots, tables) && converged;
    });
    for (int j = 1; j < count; ++j) converged = converged && roots.position.hi[j - 1] < roots.position.hi[j];
    if (!converged) p_.fail();
  }

 private:
  /// p / (σ p') in double precision.
  template <class P>
  [[nodiscard]] PHASEROOTS_INLINE P plain_ratio(const P& u) const {
    const P stretched = u * unit_;
    P p(1.0);
    P q(0.0);
    for (int k = 0; k < degree_; ++k) {
      q = mul_add(q, -b_.hi[k], p);
      p = mul_add(stretched, q, p * -a_.hi[k]);
    }
    return p / (u * mul_add(p, -p_.curvature() * p_.degree, q * slope_factor_.hi));
  }

  /// Stores the roots from number `first` on, and returns whether they have converged.
  template <class P>
  PHASEROOTS_INLINE bool find_pack(const RootEstimates& estimates, int first, int count,
                                   PolynomialRoots& roots, const ElementaryTables& tables) const {
    using W = Wide<P>;
    const P start = estimates.at(clamped(counting<P>(first), 0.0, count - 1.0), tables);
    const P u = approach_roots(p_, start, [&](const P& at) PHASEROOTS_INLINED { return plain_ratio(at); });
    const P stretched = u * unit_;
    W p(P(1.0));
    W q;
    for (int k = 0; k < degree_; ++k) {
      q = horner_step(q, W(-b_[k]), p);
      const W head = two_product(stretched, q.hi);
      p = horner_step(p, W(-a_[k]), W(head.hi, mul_add(stretched, q.lo, head.lo)));
    }
    const double curvature = p_.curvature();
    const W value = two_sum(p.hi, p.lo);
    const W flux = two_sum(q.hi, q.lo) * W(slope_factor_) - value * P(curvature * p_.degree);  // σ p' / u
    const LocalSeries<P> local(p_, u, value.hi / (u * flux.hi));
    const auto root = local.root();
    const W rest = 1.0 - scaled(root.position, curvature);
    const W old_rest = two_sum(P(1.0), u * -curvature);
    const W slope = flux + product(flux.hi, root.growth);  // p' at the root, times old_rest
    roots.position.store(first, root.position);
    roots.rest.store(first, rest);
    roots.weight.store(first, old_rest * old_rest / (slope * slope * (root.position * rest)));
    return local.within(LocalSeries<P>::series_reach);
  }

  Polynomial p_;
  int degree_;
  double unit_;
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
    // A monic polynomial between its roots has the size of (their range / 4)^degree.
    unit_ = power_of_two(-binary_exponent(estimates.width() / 4));
    const int last = static_cast<int>(p.degree) - 1;
    const bool crowded = p.bounded && p.upper.hi < crowded_end;
    Recurrence(p, unit_).find_roots(estimates, crowded ? last : last + 1, roots_);
    if (!crowded) return;
    PolynomialRoots from_above;
    Recurrence(p.mirrored(), unit_).find_roots(RootEstimates(p.mirrored()), 1, from_above);
    set_root(last, from_above.rest[0], from_above.position[0], from_above.weight[0]);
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
