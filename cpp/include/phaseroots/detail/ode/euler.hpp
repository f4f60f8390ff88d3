// Euler's equation s² y'' + b s y' + c y = 0, which an equation approaches at a regular singular end, and the
// Frobenius series that corrects its recessive solution.
//
// Its solutions are s^r with r = (1 - b)/2 ± √((1 - b)²/4 - c), and have infinitely many roots if r is
// complex.
#pragma once

#include <algorithm>
#include <cmath>
#include <optional>

#include "phaseroots/detail/ode/power_fit.hpp"

namespace phaseroots::detail::ode {

struct Euler {
  double b;
  double c;

  [[nodiscard]] double mean() const { return (1 - b) / 2; }
  [[nodiscard]] double discriminant() const { return mean() * mean() - c; }
  /// What the roundings of b and c leave of the discriminant.
  [[nodiscard]] double rounding() const {
    constexpr double roundings = 8;
    return roundings * epsilon * (std::abs(mean() * b) + std::abs(c));
  }

  /// The larger r for a positive side, and the smaller for a negative one, or the real part of both. One that
  /// would cancel comes from their product c. A discriminant within `blur` of 0 is 0.
  [[nodiscard]] double exponent(int side, double blur = 0) const {
    if (c == 0) return side > 0 ? std::max(1 - b, 0.0) : std::min(1 - b, 0.0);
    if (discriminant() <= blur) return mean();
    const double outer = mean() + std::copysign(std::sqrt(discriminant()), mean());
    return (outer > 0) == (side > 0) ? outer : c / outer;
  }
};

/// The coefficients of the powers of ξ = s / radius in s^power times a model, which has a whole exponent and
/// no stronger pole. Of any other model only the limit is kept.
inline Series taylor_terms(const PowerFit& fit, int power, double radius) {
  const double unit = std::pow(fit.width, power);
  if (!fit.whole_power()) return constant_series(0);
  // Past this many terms, nothing is left on a quarter of the model's stretch.
  constexpr double latest_term = 32;
  if (fit.exponent + power > latest_term) return constant_series(0);
  const auto first = static_cast<Eigen::Index>(fit.exponent + power);
  const double ratio = radius / fit.width;
  Series terms = Series::Zero(first + 1 + fit.rest.size());
  double factor = unit * std::pow(ratio, static_cast<double>(first));
  terms[first] = factor * fit.leading;
  Series rest = fit.rest;
  for (Eigen::Index k = 0; k < fit.rest.size(); ++k) {
    // The k-th derivative in ξ is 2^k times that in x.
    factor *= k == 0 ? ratio : 2 * ratio / static_cast<double>(k);
    terms[first + 1 + k] = factor * end_value(rest, -1);
    rest = derivative(rest);
  }
  return terms;
}

/// The terms of s² Q = C - B²/4 + (B - ξ B')/2, from those of B = s p and C = s² q. Its limit is (1 -
/// gap²)/4.
inline Series normal_terms(const Series& b, const Series& c, double gap) {
  Series terms = add(Series::Zero(2 * b.size() - 1), 1, c);
  for (Eigen::Index j = 0; j < b.size(); ++j) {
    terms[j] += static_cast<double>(1 - j) * b[j] / 2;
    terms.segment(j, b.size()) -= b[j] / 4 * b;
  }
  terms[0] = (1 - gap) * (1 + gap) / 4;
  return chopped(terms, epsilon / 8 * bound(terms));
}

/// The series u of the solution ξ^r u(ξ) of ξ² y'' + B ξ y' + C y = 0, where r is the larger exponent and
/// `gap` its distance from the other. With B = Σ b_k ξ^k, C = Σ c_k ξ^k and u = Σ a_n ξ^n,
///   n (n + gap) a_n = -Σ_(k >= 1) (b_k (r + n - k) + c_k) a_(n-k),   a_0 = 1   (DLMF 2.7.6).
/// There is none unless it converges fast, and keeps u well away from 0 up to ξ = 1.
inline std::optional<Series> frobenius_series(const Series& b, const Series& c, double exponent, double gap) {
  constexpr Eigen::Index most_terms = 48;
  constexpr Eigen::Index tested_terms = 8;
  constexpr double negligible = epsilon / 256;
  constexpr double greatest_correction = 0.5;
  Series a = Series::Zero(most_terms);
  a[0] = 1;
  for (Eigen::Index n = 1; n < most_terms; ++n) {
    double sum = 0;
    for (Eigen::Index k = std::min(n, b.size() - 1); k > 0; --k)
      sum += b[k] * (exponent + static_cast<double>(n - k)) * a[n - k];
    for (Eigen::Index k = std::min(n, c.size() - 1); k > 0; --k) sum += c[k] * a[n - k];
    a[n] = -sum / (static_cast<double>(n) * (static_cast<double>(n) + gap));
    if (!(std::abs(a[n]) <= greatest_correction)) return {};
  }
  if (bound(a) > 1 + greatest_correction || a.tail(tested_terms).abs().maxCoeff() > negligible) return {};
  return chopped(a, negligible * std::min(1.0, std::abs(a[1]) + std::abs(a[2])));
}

}  // namespace phaseroots::detail::ode
