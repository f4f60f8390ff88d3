// Fits each coefficient near a finite end as a power of the distance s from it, times a smooth function.
//
// With ξ = s / width the model is ξ^a (c + ξ g(ξ)). Next to an end other than 0, a sample has only the digits
// of its distance, as `1 - t * t` has near 1. So a and c are extrapolated from a ladder of distances 2^k, at
// whichever scale is most telling, and g is a least-squares fit that gives those samples little weight. The
// model is then better than the samples, and reaches below the spacing of doubles.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <limits>
#include <optional>
#include <utility>
#include <vector>

#include "phaseroots/detail/ode/end_samples.hpp"
#include "phaseroots/detail/ode/extrapolation.hpp"

namespace phaseroots::detail::ode {

struct PowerFit {
  double width = 1;
  double exponent = 0;               // a
  double leading = 0;                // c, which is 0 only for a coefficient that vanishes faster than powers
  Series rest = constant_series(0);  // g, in x = 2 ξ - 1
  double leading_error = 0;
  double rest_error = 0;   // of g at the end
  double outer_error = 0;  // of ξ g further out
  /// The greatest ratio of a residual to the noise of its sample.
  double misfit = 0;

  [[nodiscard]] double operator()(double s) const {
    const double xi = s / width;
    return std::pow(xi, exponent) * (leading + xi * evaluate(rest, 2 * xi - 1));
  }

  /// A bound on the error of a value in the quarter of the stretch at the end.
  [[nodiscard]] double error(double s) const {
    return std::pow(s / width, exponent) * (leading_error + std::min(s / width * rest_error, outer_error));
  }

  [[nodiscard]] bool whole_power() const { return exponent == std::nearbyint(exponent); }
};

/// The models of all coefficients on one stretch.
struct EndFit {
  double width;
  PerCoefficient<PowerFit> fits;
  /// If not, the stretch is as narrow as samples allow, and the errors of the fits hold their residuals.
  bool exact;
};

/// Fits one coefficient on one stretch.
class PowerFitter {
 public:
  /// A fit is exact if its residuals are within this many times the noise that rounding explains.
  static constexpr double allowed_misfit = 4;

  /// The ladder descends. Samples of it that lie beyond `width`, or overflow, are left out.
  PowerFitter(const Blur& blur, double width, const EndSamples& ladder, std::size_t c)
      : blur_(blur), width_(width) {
    for (std::size_t j = 0; j < ladder.distances.size(); ++j) {
      const double value = ladder.values[c][j];
      if (ladder.distances[j] > width) continue;
      if (!usable(value) || (value != 0 && std::abs(value) < 1 / greatest_sample)) break;
      places_.push_back(ladder.distances[j] / width);
      values_.push_back(value);
    }
    rungs_ = places_.size();
  }

  /// Adds samples all over the stretch.
  void add(const double* distances, const double* values, int count) {
    for (int i = 0; i < count; ++i) {
      places_.push_back(distances[i] / width_);
      values_.push_back(values[i]);
    }
  }

  /// The better of the fits with a whole and with a fractional power.
  [[nodiscard]] PowerFit best() const {
    PowerFit result;
    result.misfit = std::numeric_limits<double>::infinity();
    if (rungs_ < least_rungs || !std::all_of(values_.begin(), values_.end(), usable)) return result;
    if (!(std::abs(deep_slope()) <= greatest_exponent)) return fit({0, 0}, {0, 0});

    // On a narrow stretch, noise can let a whole power pass for a plainly fractional one.
    constexpr double plainly_fractional = 0.1;
    const double whole = std::nearbyint(deep_slope());
    if (std::abs(deep_slope() - whole) > plainly_fractional) result = fractional_fit(whole);
    if (result.misfit <= allowed_misfit && std::abs(result.exponent - deep_slope()) < plainly_fractional / 2)
      return result;
    result.misfit = std::numeric_limits<double>::infinity();

    // A stronger pole may have so small a residue that it only starts to show at the last rungs. A pole that
    // rounding has moved off the end looks like that too, but its residue is no simple number.
    const Estimate residue = simplified(ladder_limit(whole - 1), whole - 1);
    if (residue.value != 0 && residue.error == 0) result = fit({whole - 1, 0}, residue);
    if (result.misfit <= allowed_misfit) return result;
    result = fit({whole, 0}, limit(whole));
    if (result.misfit <= allowed_misfit) return result;
    if (std::abs(residue.value) * greatest_slack > residue.error) {
      const PowerFit stronger = fit({whole - 1, 0}, residue);
      if (stronger.misfit <= allowed_misfit) return stronger;
    }
    const PowerFit fractional = fractional_fit(whole);
    return fractional.misfit < result.misfit || std::isnan(result.misfit) ? fractional : result;
  }

  /// How often the stretch must be halved before rounding in g, which is relative to its largest value, is
  /// small beside the model at every rung.
  [[nodiscard]] std::size_t excess_octaves() const {
    constexpr double greatest_range = 8;
    if (rungs_ < least_rungs || !(std::abs(deep_slope()) <= greatest_exponent)) return 0;
    const double power = deep_slope();
    std::vector<double> sizes(rungs_);
    for (std::size_t j = 0; j < rungs_; ++j) sizes[j] = std::abs(values_[j]) * std::pow(places_[j], -power);
    const double leading = sizes[deep_rung()];
    for (std::size_t first = 0;; ++first) {
      bool even = true;
      for (std::size_t j = first; j < rungs_ && even; ++j)
        even = sizes[first] * places_[j] / places_[first] <= greatest_range * std::max(sizes[j], leading);
      if (even || first + 1 == rungs_) return first;
    }
  }

 private:
  /// The samples this many rungs above the spacing of doubles have two digits of their distance.
  static constexpr std::size_t least_rungs = 8;
  /// Past this, a coefficient overflows or vanishes within a few rungs, and no power is worth fitting.
  static constexpr double greatest_exponent = 1e4;
  /// Exponents are written as twelfths or with two decimals, and residues as sixteenths, more often than not.
  static constexpr double simple_exponents = 1200;
  static constexpr double simple_residues = 16;

  /// The deepest rung that has digits to spare, and the power that the coefficient follows there.
  [[nodiscard]] std::size_t deep_rung() const { return rungs_ - (blur_.grain == 0 ? 1 : least_rungs - 1); }
  [[nodiscard]] double deep_slope() const { return slope(deep_rung()); }
  [[nodiscard]] double slope(std::size_t j) const {
    return std::log(values_[j] / values_[j - 1]) / std::log(places_[j] / places_[j - 1]);
  }

  /// The rungs beside an end such as 1 are often free of noise, and their limit is then the best. Beside one
  /// such as √3, rounded rungs can agree by chance, so it must lie within an estimate that expects noise.
  static Estimate confirmed(const Estimate& hopeful, const Estimate& wary) {
    return hopeful.error < wary.error && std::abs(hopeful.value - wary.value) <= wary.error / 2 ? hopeful
                                                                                                : wary;
  }

  /// It has an infinite misfit if there is no power, or that is `whole` and a second term has yet to fade.
  [[nodiscard]] PowerFit fractional_fit(double whole) const {
    PowerFit none;
    none.misfit = std::numeric_limits<double>::infinity();
    Estimate exponent = limiting_slope();
    if (!(std::abs(exponent.value) <= greatest_exponent)) return none;
    exponent.error += epsilon;
    exponent.snap(simple_exponents);
    if (exponent.value != whole && std::abs(exponent.value - whole) <= greatest_slack) return none;
    return fit(exponent, limit(exponent.value));
  }

  /// a.
  [[nodiscard]] Estimate limiting_slope() const {
    // A slope is the difference of two logarithms over ln 2.
    constexpr double noise_gain = 2;
    std::vector<double> slopes;
    std::vector<double> noises;
    for (std::size_t j = 1; j < rungs_; ++j) {
      slopes.push_back(slope(j));
      noises.push_back(noise_gain * blur_.noise(places_[j] * width_, slopes.back()));
    }
    const Estimate hopeful = limit_at_zero(places_.data(), slopes);
    return blur_.grain == 0 ? hopeful : confirmed(hopeful, limit_at_zero(places_.data(), slopes, noises));
  }

  /// c, for this exponent.
  [[nodiscard]] Estimate limit(double exponent) const {
    // The errors of neighbouring samples are often alike, and do not average out.
    constexpr double likeness = 2;
    // Those of the fit itself count where c is far below the other terms.
    constexpr double roundings = 8;
    const Estimate hopeful = ladder_limit(exponent);
    if (blur_.grain == 0) return simplified(hopeful, exponent);
    WeightedFit least_squares;
    for (std::size_t i = 0; i < places_.size(); ++i) {
      const double scaled = values_[i] * std::pow(places_[i], -exponent);
      const double sigma =
          blur_.noise(places_[i] * width_, exponent) * std::max(std::abs(scaled), std::abs(hopeful.value));
      if (usable(scaled) && sigma > 0) least_squares.add(2 * places_[i] - 1, scaled, sigma);
    }
    const WeightedFit::Result found = least_squares.solve();
    if (!(found.misfit <= allowed_misfit)) return simplified(hopeful, exponent);
    const double error = likeness * found.end_error + roundings * epsilon * bound(found.series);
    Estimate result = confirmed(hopeful, {end_value(found.series, -1), error});
    // A pole of the next order that is off the end by d adds d times its slope to c.
    result.error += std::abs((exponent + 1) * 2 * end_slope(found.series, -1)) * blur_.shift / width_;
    return simplified(result, exponent);
  }

  /// The same from the rungs alone.
  [[nodiscard]] Estimate ladder_limit(double exponent) const {
    std::vector<double> scaled;
    for (std::size_t j = 0; j < rungs_ && usable(std::pow(places_[j], -exponent)); ++j)
      scaled.push_back(values_[j] * std::pow(places_[j], -exponent));
    return limit_at_zero(places_.data(), scaled);
  }

  /// A residue that may be a simple number is taken to be it.
  [[nodiscard]] Estimate simplified(const Estimate& result, double exponent) const {
    if (exponent != -1 && exponent != -2) return result;
    // The borderline 1/4 decides the count, so a residue that a moved pole blurs is given the benefit of
    // doubt.
    const double telling = blur_.shift > 0 ? 0.25 : 1e-4;
    const double unit = std::pow(width_, -exponent);
    Estimate residue{result.value * unit, result.error * unit};
    if (std::abs(residue.value) * simple_residues < 0.5 || !residue.snap(simple_residues, telling))
      return result;
    return {residue.value / unit, 0};
  }

  [[nodiscard]] PowerFit fit(const Estimate& exponent, const Estimate& leading) const {
    PowerFit result{width_, exponent.value, leading.value};
    std::vector<double> scaled(places_.size());
    double steepest = 0;  // the size of g on the outer half
    for (std::size_t i = 0; i < places_.size(); ++i) {
      scaled[i] = values_[i] * std::pow(places_[i], -exponent.value);
      if (2 * places_[i] >= 1)
        steepest = std::max(steepest, std::abs(scaled[i] - leading.value) / places_[i]);
    }
    // An error of c that samples of their own accuracy would show is part of the misfit.
    const double slack = std::min(leading.error, greatest_slack * std::abs(leading.value));
    WeightedFit least_squares;
    std::vector<std::array<double, 3>> slight;  // x, g and noise of samples that have next to no weight
    const double outer_noise =
        blur_.noise(width_, exponent.value) * std::max(std::abs(leading.value), steepest);
    for (std::size_t i = 0; i < places_.size(); ++i) {
      const double xi = places_[i];
      if (!usable(scaled[i])) continue;
      const double size = std::max({std::abs(scaled[i]), std::abs(leading.value), xi * steepest});
      const double drift = std::min(exponent.error, greatest_slack) * std::abs(std::log(xi)) * size;
      const double sigma = blur_.noise(xi * width_, exponent.value) * size + slack + drift;
      const std::array<double, 3> row{2 * xi - 1, (scaled[i] - leading.value) / xi, sigma / xi};
      if (i < rungs_ && row[2] > slight_weight * outer_noise) {
        slight.push_back(row);
      } else if (sigma > 0) {
        least_squares.add(row[0], row[1], row[2]);
      }
    }
    WeightedFit::Result found = least_squares.solve();
    double slight_miss = 0;
    for (const auto& [x, value, sigma] : slight) {
      const double miss =
          std::abs((x == -1 ? end_value(found.series, -1) : evaluate(found.series, x)) - value);
      if (miss > allowed_misfit * sigma) slight_miss = std::max(slight_miss, miss * (x + 1) / 2);
      found.misfit = std::max(found.misfit, miss / sigma);
    }
    result.rest = std::move(found.series);
    result.misfit = found.misfit;
    result.rest_error = found.end_error;
    result.outer_error = std::max(found.inner_error / 4, slight_miss);
    result.leading_error = leading.error + std::abs(leading.value) * exponent.error;
    return result;
  }

  /// The greatest relative error of a or c in a fit that counts as exact.
  static constexpr double greatest_slack = 1e-11;
  /// A sample with this many times the noise of the best ones only tests the fit.
  static constexpr double slight_weight = 0x1p16;

  Blur blur_;
  double width_;
  std::size_t rungs_ = 0;
  std::vector<double> places_;  // ξ: the rungs, descending, and then the others
  std::vector<double> values_;
};

/// Whether the models meet all of some samples that lie on their stretch.
inline bool meets(const EndFit& model, const EndSamples& samples, const Blur& blur,
                  std::size_t coefficients) {
  for (std::size_t c = 0; c < coefficients; ++c) {
    const PowerFit& fit = model.fits[c];
    for (std::size_t i = 0; i < samples.distances.size(); ++i) {
      const double s = samples.distances[i];
      if (s >= model.width) continue;
      const double xi = s / model.width;
      const double size = std::pow(xi, fit.exponent) * (std::abs(fit.leading) + xi * bound(fit.rest));
      const double allowed =
          blur.noise(s, fit.exponent) * size + fit.error(s) + std::pow(xi, fit.exponent + 1) * fit.rest_error;
      if (std::abs(fit(s) - samples.values[c][i]) > 4 * PowerFitter::allowed_misfit * allowed) return false;
    }
  }
  return true;
}

/// The widest stretch at an end, up to `width`, on which all coefficients follow the model and meet the
/// samples at the `checked` distances. `side` is -1 for a left end. There is none if samples are unusable, or
/// the width is under some thousand ulp.
inline std::optional<EndFit> fit_powers(const Coefficients& coefficients, double end, int side, double width,
                                        const std::vector<double>& checked = {},
                                        const std::optional<Blur>& known = {}) {
  // Enough to leave a third of them to test a series of the usual length.
  constexpr int order = 36;
  // A stretch has this many rungs at least.
  constexpr std::size_t least_rungs = 12;
  // The first widths are tried an octave apart, and in a call of their own. Later ones are four apart.
  constexpr std::size_t likely_widths = 6;
  constexpr std::size_t later_stride = 4;
  constexpr Eigen::Index later_terms = 14;
  const Blur blur = known.value_or(Blur::at(end));
  const EndSamples ladder(coefficients, end, side, halving_distances(blur, width));
  if (ladder.distances.size() < least_rungs) return {};
  const std::size_t last = ladder.distances.size() - least_rungs;
  std::size_t first = 0;
  for (std::size_t c = 0; c < coefficients.size(); ++c) {
    // A coefficient that overflows far from the end is fitted nearer to it.
    while (first < last && !usable(ladder.values[c][first])) ++first;
    first = std::min(first + PowerFitter(blur, ladder.distances[first], ladder, c).excess_octaves(), last);
  }
  std::array<std::vector<double>, 2> widths;
  for (std::size_t j = first; j < last; j += j < first + likely_widths ? 1 : later_stride)
    widths[j < first + likely_widths ? 0 : 1].push_back(
        std::ldexp(1.0, std::ilogb(width) - static_cast<int>(j)));
  widths[1].push_back(std::ldexp(1.0, std::ilogb(width) - static_cast<int>(last)));

  std::vector<double> within;
  for (const double s : checked) {
    if (ladder.distances.back() <= s && s < width) within.push_back(s);
  }
  const EndSamples checks(coefficients, end, side, std::move(within));
  std::optional<EndFit> rough;
  for (const std::vector<double>& group : widths) {
    std::vector<double> distances;
    for (const double stretch : group) {
      for (const double x : ChebyshevGrid::of(order).nodes())
        distances.push_back(std::max(stretch * (1 + x) / 2, ladder.distances.back()));
    }
    const EndSamples nodes(coefficients, end, side, std::move(distances));
    for (std::size_t k = 0; k < group.size(); ++k) {
      EndFit model{group[k], {}, true};
      bool finite = true;
      for (std::size_t c = 0; c < coefficients.size(); ++c) {
        PowerFitter fitter(blur, model.width, ladder, c);
        fitter.add(&nodes.distances[k * order], &nodes.values[c][k * order], order);
        model.fits[c] = fitter.best();
        // Next to an end other than 0, a long series passes for exact merely because the noise is allowed
        // for.
        const bool short_enough = &group == widths.data() || model.fits[c].rest.size() <= later_terms;
        model.exact = model.exact && short_enough && model.fits[c].misfit <= PowerFitter::allowed_misfit;
        finite = finite && std::isfinite(model.fits[c].misfit);
      }
      if (model.exact && meets(model, checks, blur, coefficients.size())) return model;
      model.exact = false;
      if (finite) rough = std::move(model);
    }
  }
  return rough;
}

}  // namespace phaseroots::detail::ode
