// Values near x = 0 for a low order, from Frobenius's series in u = x² / 4.
//
// J is u^(μ/2) Σ bⱼ uʲ with j (j + μ) bⱼ = -bⱼ₋₁ (DLMF 10.2.2). The usual second series cancels against it as
// μ nears a whole number n, and gains a logarithm there. So let ε = μ - n and E = (u^ε - 1) / ε, which tends
// to ln u. Since D E = 1 + ε E, the function
//
//   u^(-μ/2) (Σ aₖ uᵏ + E Σ bⱼ uⁿ⁺ʲ)   is a solution if   k (k - μ) aₖ + aₖ₋₁ + (2k - n) bₖ₋ₙ = 0.
//
// At k = n that reads n (b₀ - ε aₙ) = -aₙ₋₁, so aₙ is free and nothing is divided by ε. The choice of aₙ adds
// a multiple of J, and Y is the solution that meets the Taylor steps.
#pragma once

#include <cmath>
#include <limits>
#include <vector>

#include "phaseroots/detail/bessel/points.hpp"
#include "phaseroots/detail/bessel/stepped.hpp"
#include "phaseroots/detail/math/log_gamma.hpp"

namespace phaseroots::detail::bessel {

/// The limit of the function at x = 0.
inline double value_at_zero(const Cylinder& function) {
  constexpr double infinity = std::numeric_limits<double>::infinity();
  const double y_weight = function.y_weight().hi;
  if (y_weight != 0) return std::copysign(infinity, function.derivative ? y_weight : -y_weight);
  const DoubleDouble power = function.order - (function.spherical ? 0.5 : 0.0);  // of x in J or j
  if (!function.derivative) return power.hi > 0 ? 0 : function.sign * (power.hi == 0 ? 1 : infinity);
  if (power == DoubleDouble(1.0)) return function.sign / (function.spherical ? 3 : 2);
  return power.hi == 0 || DoubleDouble(1.0) < power ? 0 : std::copysign(infinity, function.sign * power.hi);
}

class OriginValues {
 public:
  /// Where u = (μ + 1) / 4. Up to here each term of J is at most a quarter of the one before.
  static double reach(double order) { return std::sqrt(order + 1); }

  /// `solutions` may be null if the function holds no Y. Otherwise they must start within `reach`.
  OriginValues(const Cylinder& function, const MatchedSolutions* solutions)
      : function_(function),
        whole_(static_cast<int>(std::lround(function.order.hi))),
        fraction_(function.order - static_cast<double>(whole_)) {
    if (function.j_weight().hi != 0) {
      const DoubleDouble first = function.j_weight() * exp(-log_gamma(function.order + 1.0));
      add({function.order, regular_terms(first, 0), {}}, 1.0);
    }
    if (solutions != nullptr) {
      add(second_kind(solutions->march.mesh()[0], solutions->growing[0]),
          function.y_weight() / sqrt(wide_pi()));
    }
  }

  void replace(double* points, int count) const {
    const ElementaryTables& tables = elementary_tables();
    map_points(points, count, points, [&](const auto& x) PHASEROOTS_INLINED {
      using P = std::decay_t<decltype(x)>;
      constexpr double lift = 64;  // bits, which make every x normal
      const Wide<P> log_half =
          log(Wide<P>(x * power_of_two(lift)), tables) - Wide<P>(wide_ln2() * (lift + 1));
      const P u = x * x * 0.25;
      P value(0.0);
      for (const Rounded& part : parts_) {
        P sum = polynomial(part.plain.data(), static_cast<int>(part.plain.size()), u);
        if (!part.logarithmic.empty()) {
          const P other = polynomial(part.logarithmic.data(), static_cast<int>(part.logarithmic.size()), u);
          sum = mul_add(near_logarithm(scaled(log_half, 2.0), tables).hi, other, sum);
        }
        const P term = times_exp(Wide<P>(sum), log_half * Wide<P>(part.power), tables).hi;
        // Where both parts overflow, the later one, Y, is the larger.
        value = if_less(abs(term), HUGE_VAL, value + term, term);
      }
      return value;
    });
  }

 private:
  /// Term j is at most 1 / (4ʲ j!) of the first, so the next is below 1e-19.
  static constexpr int terms = 14;

  /// (x / 2)^power · (Σ plain[k] uᵏ + E Σ logarithmic[k] uᵏ).
  template <class T>
  struct Frobenius {
    DoubleDouble power;
    std::vector<T> plain;
    std::vector<T> logarithmic;
  };
  using Exact = Frobenius<DoubleDouble>;
  using Rounded = Frobenius<double>;

  /// E, from ln u.
  template <class T>
  [[nodiscard]] PHASEROOTS_INLINE Wide<T> near_logarithm(const Wide<T>& log_u,
                                                         const ElementaryTables& tables) const {
    // Below this size of z = ε ln u, two terms of (e^z - 1) / z leave 1e-19. Above it, the quotient does.
    constexpr double least_exponent = 0x1p-30;
    // Beyond this, E could overflow; but then ε < 0, so E multiplies a power of u, which is 0.
    constexpr double largest_exponent = 600;
    if (std::abs(fraction_.hi) < negligible_fraction) return log_u;
    const Wide<T> z = log_u * Wide<T>(fraction_);
    const Wide<T> power = times_exp(Wide<T>(T(1.0)), if_less(z.hi, largest_exponent, z, Wide<T>()), tables);
    return if_less(abs(z.hi), least_exponent, log_u + log_u.hi * z.hi * 0.5,
                   (power - 1.0) / Wide<T>(fraction_));
  }
  /// An ε that leaves E = ln u at every u, and whose reciprocal could overflow.
  static constexpr double negligible_fraction = 1e-30;

  /// The bⱼ with this b₀, after `offset` zeros.
  [[nodiscard]] std::vector<DoubleDouble> regular_terms(const DoubleDouble& first, int offset) const {
    std::vector<DoubleDouble> b(offset + terms);
    b[offset] = first;
    for (int j = 1; j < terms; ++j) b[offset + j] = -b[offset + j - 1] / ((function_.order + j) * j);
    return b;
  }

  /// The solution with these a₀ and aₙ. For n = 0, `leading` is b₀ instead.
  [[nodiscard]] Exact second_series(const DoubleDouble& leading, const DoubleDouble& free) const {
    const int n = whole_;
    std::vector<DoubleDouble> a(n + terms, leading);
    for (int k = 1; k < n; ++k) a[k] = a[k - 1] / ((function_.order - k) * k);
    a[n] = free;
    std::vector<DoubleDouble> b = regular_terms(n == 0 ? leading : fraction_ * free - a[n - 1] / n, n);
    for (int k = n + 1; k < n + terms; ++k)
      a[k] = (a[k - 1] + b[k] * (2 * k - n)) / ((function_.order - k) * k);
    return {-function_.order, std::move(a), std::move(b)};
  }

  /// D w - shift · w.
  [[nodiscard]] Exact flux_of(Exact w, double shift) const {
    const DoubleDouble exponent = scaled(w.power, 0.5) - shift;
    for (std::size_t k = 0; k < w.plain.size(); ++k) {
      const DoubleDouble factor = exponent + static_cast<double>(k);
      w.plain[k] = w.plain[k] * factor;
      if (w.logarithmic.empty()) continue;
      w.plain[k] = w.plain[k] + w.logarithmic[k];
      w.logarithmic[k] = w.logarithmic[k] * (factor + fraction_);
    }
    return w;
  }

  /// The solution that has this state at u.
  [[nodiscard]] Exact second_kind(const DoubleDouble& u, const FluxState<DoubleDouble>& state) const {
    const DoubleDouble log_u = log(u);
    const DoubleDouble logarithm = near_logarithm(log_u, elementary_tables());
    const auto sum = [&](const Exact& w) {
      const int length = whole_ + terms;
      return power_series(u, w.plain.data(), length, length) +
             logarithm * power_series(u, w.logarithmic.data(), length, length);
    };
    const auto state_of = [&](const Exact& w) { return FluxState<DoubleDouble>{sum(w), sum(flux_of(w, 0))}; };
    const Transfer<DoubleDouble> basis{state_of(second_series(1.0, 0.0)), state_of(second_series(0.0, 1.0))};
    const DoubleDouble determinant =
        basis.of_value.value * basis.of_flux.flux - basis.of_value.flux * basis.of_flux.value;
    const DoubleDouble scale = exp(log_u * scaled(function_.order, 0.5)) / determinant;
    const FluxState<DoubleDouble> weights = basis.inverse()(state);
    return second_series(weights.value * scale, weights.flux * scale);
  }

  /// Adds weight · w, or its derivative or its spherical form.
  void add(Exact w, DoubleDouble weight) {
    if (function_.derivative) {
      w = flux_of(std::move(w), function_.root_kind().shift);
      w.power = w.power - 1.0;
    }
    if (function_.spherical) {
      weight = weight * scaled(sqrt(wide_pi()), 0.5);
      w.power = w.power - 0.5;
    }
    // The derivative of a function that tends to 1 starts with u, which underflows before x does.
    if (w.logarithmic.empty() && w.plain[0].hi == 0) {
      w.plain.erase(w.plain.begin());
      w.power = w.power + 2.0;
    }
    Rounded& part = parts_.emplace_back();
    part.power = w.power;
    for (const DoubleDouble& term : w.plain) part.plain.push_back((term * weight).hi);
    for (const DoubleDouble& term : w.logarithmic) part.logarithmic.push_back((term * weight).hi);
  }

  Cylinder function_;
  int whole_;              // n
  DoubleDouble fraction_;  // ε
  std::vector<Rounded> parts_;
};

}  // namespace phaseroots::detail::bessel
