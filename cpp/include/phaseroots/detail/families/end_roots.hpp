// The roots of a Jacobi or Laguerre polynomial of high degree, counted from the end at 0.
//
// For small exponents the first few come from the hypergeometric series, a SIMD lane to a root, in a tenth of
// the time of the Taylor steps that serve any exponent.
#pragma once

#include <utility>
#include <vector>

#include "phaseroots/detail/classical/roots.hpp"
#include "phaseroots/detail/families/recurrence.hpp"
#include "phaseroots/detail/math/log_gamma.hpp"

namespace phaseroots::detail::families {

using namespace classical;

inline DoubleDouble wide_root_pi() { return {0x1.c5bf891b4ef6bp+0, -0x1.618f13eb7ca89p-54}; }

/// F = p / p(0) = 1 + c_0 u (1 + c_1 u (1 + ...)) (DLMF 18.5.7, 18.5.12), where on [0, 1]
/// c_j = (j - n)(n + α + β + 1 + j) / ((α + 1 + j)(j + 1)), and on the half line the second factor is left
/// out. Near 0 it is like a Bessel function J_α(z), so its terms cancel by about e^z, and z < 30 at the
/// eighth root.
class EndSeries {
 public:
  static constexpr int root_count = ClassicalRoots::low_frequency_roots;

  /// Whether the series serves: a larger α would cancel more than double-double can spare.
  static bool serves(const Polynomial& p) {
    return p.degree > terms && p.lower.hi >= least_raised_exponent && p.lower.hi <= greatest_raised_exponent;
  }

  explicit EndSeries(const Polynomial& p) : p_(p) {
    const ElementaryTables& tables = elementary_tables();
    const RootEstimates estimates(p);
    bool converged = true;
    with_simd([&](auto isa) PHASEROOTS_INLINED {
      using P = PackOf<decltype(isa), 0>;
      using W = Wide<P>;
      const W level(p.lower + p.upper + (p.degree - 1));
      for (int first = 0; first < terms; first += P::lanes) {
        const P j = counting<P>(first);
        const W top = p.bounded ? (level + j) * (j - p.degree) : W(j - p.degree);
        ratio_.store(first, top / ((W(p.lower) + j) * (j + 1.0)));
      }
      for (int first = 0; first < root_count; first += P::lanes) {
        converged = find_pack(estimates.at(counting<P>(first), tables), first) && converged;
      }
    });
    for (int j = 1; j < root_count; ++j) converged = converged && position_.hi[j - 1] < position_.hi[j];
    if (!converged) p.fail();
  }

  /// The roots, with the flux σ w' of w = K u^(α/2) (1 - u)^(β/2) F, or of K u^(α/2) e^(-u/2) F. The phase's
  /// scale makes π σ / flux² the Gauss weight over W, and Szegő's (15.3.1) and (15.3.5) then give
  /// K² = π Γ(n + α + 1) Γ(n + α + β + 1) / (Γ(α + 1)² n! Γ(n + β + 1)), less the β terms on the half line.
  [[nodiscard]] std::vector<MarchedRoot> roots() {
    const DoubleDouble alpha = p_.lower - 1.0;
    const DoubleDouble beta = p_.upper - 1.0;
    if (alpha.hi != 0 || !p_.bounded || beta.hi != 0) {
      DoubleDouble log_scale;
      if (alpha.hi != 0) {
        log_scale = scaled(log_gamma_ratio(p_.degree + 1, alpha), 0.5) - log_gamma(p_.lower);
        if (p_.bounded) log_scale = log_scale + scaled(log_gamma_ratio(p_.upper + p_.degree, alpha), 0.5);
      }
      position_.pad(root_count);
      flux_.pad(root_count);
      Batch exponent;
      batch_affine(position_, p_.bounded ? 0.0 : -0.5, log_scale, root_count, exponent);
      batch_add_log(position_, scaled(alpha, 0.5), root_count, exponent);
      if (p_.bounded) {
        Batch rest;
        batch_affine(position_, -1.0, 1.0, root_count, rest);
        batch_add_log(rest, scaled(beta, 0.5), root_count, exponent);
      }
      batch_times_exp(flux_, exponent, root_count, flux_);
    }
    std::vector<MarchedRoot> found(root_count);
    for (int j = 0; j < root_count; ++j) found[j] = {position_[j], flux_[j]};
    return found;
  }

 private:
  /// The limits of α + 1. Below the first, F would be far larger than the amplitude that the counts assume.
  static constexpr double least_raised_exponent = 0x1p-20;
  static constexpr double greatest_raised_exponent = 4;
  /// Later terms are below 1e-20 of the amplitude, and past `wide_terms` below 1e-3.
  static constexpr int terms = 56;
  static constexpr int wide_terms = 42;

  /// F and u F', in double precision, from the term with this number on and divided by it.
  template <class P>
  [[nodiscard]] PHASEROOTS_INLINE std::pair<P, P> plain_sums(const P& u, int first) const {
    P value(1.0);
    P slope(terms);
    for (int j = terms - 1; j >= first; --j) {
      const P factor = u * ratio_.hi[j];
      value = mul_add(factor, value, 1.0);
      slope = mul_add(factor, slope, j);
    }
    return {value, slope};
  }

  template <class P>
  PHASEROOTS_INLINE bool find_pack(const P& start, int first) {
    using W = Wide<P>;
    const double curvature = p_.curvature();
    const P u = approach_roots(p_, start, [&](const P& at) PHASEROOTS_INLINED {
      const std::pair<P, P> sums = plain_sums(at, 0);
      return sums.first / (sums.second * mul_add(at, -curvature, 1.0));
    });
    const std::pair<P, P> tail = plain_sums(u, wide_terms);
    W value(tail.first);
    W slope(tail.second);
    for (int j = wide_terms - 1; j >= 0; --j) {
      const W factor = W(ratio_[j]) * u;
      value = horner_step(value, factor, W(P(1.0)));
      slope = horner_step(slope, factor, W(P(j)));
    }
    slope = two_sum(slope.hi, slope.lo);
    const LocalSeries<P> local(p_, u, (value.hi + value.lo) / (slope.hi * mul_add(u, -curvature, 1.0)));
    const auto root = local.root();
    const W sigma = root.position * (1.0 - scaled(root.position, curvature));
    position_.store(first, root.position);
    flux_.store(first, (slope + product(slope.hi, root.growth)) * (sigma * W(wide_root_pi()) / u));
    return local.within(LocalSeries<P>::series_reach);
  }

  Polynomial p_;
  PerDegree ratio_;  // c_j
  Batch position_;
  Batch flux_;
};

/// The roots of a polynomial, which solves this equation, from the end at 0.
inline ClassicalRoots end_roots(const Polynomial& p, const ClassicalEquation& equation) {
  if (!EndSeries::serves(p)) return {equation, RootKind{}};
  return {equation, EndSeries(p).roots()};
}

}  // namespace phaseroots::detail::families
