// Two ways to get more from noisy samples than any one of them holds: their limit at 0, and a weighted fit.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <utility>
#include <vector>

#include "phaseroots/detail/panels/piecewise.hpp"

namespace phaseroots::detail::ode {

using namespace panels;

struct Estimate {
  double value;
  double error;

  /// Becomes the nearest multiple of 1 / denominator, with no error, if that is within twice the error.
  /// An error near the spacing of the multiples would make a match no evidence, so it must be far below it.
  bool snap(double denominator, double telling_error = 1e-4) {
    const double simple = std::nearbyint(value * denominator) / denominator;
    if (!(std::abs(simple - value) <= 2 * error && error * denominator <= telling_error)) return false;
    *this = {simple, 0};
    return true;
  }
};

/// The limit at x = 0 of values at places that fall geometrically. Neville's scheme extrapolates every run of
/// up to eight of them, and the result that agrees best with the runs on either side is taken.
/// `noises` are those of the values, beyond a rounding.
inline Estimate limit_at_zero(const double* places, const std::vector<double>& values,
                              const std::vector<double>& noises = {}) {
  constexpr std::size_t longest_run = 8;
  const std::size_t count = values.size();
  Estimate best{count > 0 ? values[count - 1] : 0, std::numeric_limits<double>::infinity()};
  std::vector<double> limits = values;
  std::vector<double> roundings(count);
  for (std::size_t j = 0; j < count; ++j)
    roundings[j] = epsilon * std::abs(values[j]) + (noises.empty() ? 0 : noises[j]);
  for (std::size_t run = 1; run <= longest_run && run + 2 <= count; ++run) {
    const std::size_t runs = count + 1 - run;
    for (std::size_t j = 1; j + 1 < runs; ++j) {
      const double error =
          std::abs(limits[j] - limits[j - 1]) + std::abs(limits[j] - limits[j + 1]) + roundings[j];
      if (error < best.error) best = {limits[j], error};
    }
    for (std::size_t j = 0; j + 1 < runs; ++j) {
      const double weight = places[j + run] / (places[j] - places[j + run]);
      limits[j] = limits[j + 1] + weight * (limits[j + 1] - limits[j]);
      roundings[j] = (1 + weight) * roundings[j + 1] + weight * roundings[j];
    }
  }
  return best;
}

/// The least-squares polynomial through samples of unequal noise, by Forsythe's method: the polynomials that
/// are orthonormal in the weighted sum over the samples are built one by one, and projected out in turn.
class WeightedFit {
 public:
  struct Result {
    Series series;
    double misfit;  // the greatest ratio of a residual to the noise of its sample
    /// The errors of the series at x = -1 and x = -3/4, for noise as large as those residuals.
    double end_error;
    double inner_error;
  };

  void add(double x, double value, double noise) {
    places_.push_back(x);
    values_.push_back(value);
    noises_.push_back(noise);
  }

  /// Raises the degree until the residuals are within the noise, and then a little more.
  [[nodiscard]] Result solve() const {
    constexpr int most_terms = 24;
    constexpr int spare_terms = 2;
    // It gives up if, after the first few terms, the residuals fall too slowly to vanish in this many.
    constexpr int idle_terms = 6;
    constexpr double hopeful_terms = 32;
    // Residuals may be small by chance, so the noise is never taken for less than this share of the stated.
    constexpr double least_share = 0.25;
    if (places_.empty()) return {constant_series(0), 0, 0, 0};
    const auto column = [](const std::vector<double>& numbers) {
      return Eigen::Map<const Eigen::ArrayXd>(numbers.data(), static_cast<Eigen::Index>(numbers.size()));
    };
    const double unit = column(noises_).minCoeff();
    Eigen::ArrayXd residual = column(values_) / column(noises_);
    std::vector<Eigen::ArrayXd> basis;  // the values of each polynomial, times unit over the noise
    std::vector<Series> polynomials;
    Eigen::ArrayXd next = unit / column(noises_);
    Series polynomial = constant_series(1);
    Series sum = constant_series(0);
    double end_variance = 0;
    double inner_variance = 0;
    double first_digits = 0;
    for (int k = 0, spare = spare_terms; k < most_terms && spare >= 0; ++k) {
      // The three-term recurrence alone loses orthogonality when the weights differ this much.
      for (int j = k - 1; j >= 0; --j) {
        const double overlap = (next * basis[j]).sum();
        next -= overlap * basis[j];
        polynomial = panels::add(polynomial, -overlap, polynomials[j]);
      }
      const double norm = std::sqrt(next.square().sum());
      if (!(norm > 0)) break;
      basis.emplace_back(next / norm);
      polynomials.emplace_back(polynomial / norm);
      // The second projection removes the rounding of the first.
      for (int pass = 0; pass < 2; ++pass) {
        for (int j = pass == 0 ? k : 0; j <= k; ++j) {
          const double share = (residual * basis[j]).sum();
          residual -= share * basis[j];
          sum = panels::add(sum, share * unit, polynomials[j]);
        }
      }
      end_variance += std::pow(end_value(polynomials[k], -1), 2);
      inner_variance += std::pow(evaluate(polynomials[k], -0.75), 2);
      const double misfit = residual.abs().maxCoeff();
      if (k == 0 && misfit <= least_share) break;
      if (misfit <= 1) --spare;
      if (k == 0) first_digits = std::log(misfit);
      if (misfit > 1 && std::log(misfit) > first_digits * (1 - (k - idle_terms) / hopeful_terms)) break;
      next = basis[k] * column(places_);
      polynomial = times_x(polynomials[k]);
    }
    const double misfit = residual.abs().maxCoeff<Eigen::PropagateNaN>();
    const double scale = std::max(misfit, least_share) * unit;
    return {std::move(sum), misfit, scale * std::sqrt(end_variance), scale * std::sqrt(inner_variance)};
  }

 private:
  /// From 2 x T_k = T_(k+1) + T_|k-1|.
  static Series times_x(const Series& series) {
    Series result = Series::Zero(series.size() + 1);
    for (Eigen::Index k = 0; k < series.size(); ++k) {
      result[k + 1] += series[k] / 2;
      result[std::abs(k - 1)] += series[k] / 2;
    }
    return result;
  }

  std::vector<double> places_;
  std::vector<double> values_;
  std::vector<double> noises_;
};

}  // namespace phaseroots::detail::ode
