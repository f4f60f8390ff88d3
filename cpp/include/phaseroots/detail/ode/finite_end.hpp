// Finds out what kind of end a finite one is, at which a coefficient seemed unbounded.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <functional>
#include <limits>
#include <optional>
#include <stdexcept>
#include <utility>
#include <vector>

#include "phaseroots/detail/ode/acceptance.hpp"
#include "phaseroots/detail/ode/end.hpp"
#include "phaseroots/detail/ode/problem.hpp"

namespace phaseroots::detail::ode {

/// s² q and s p from the models at an end, where p has the sign that it has in the variable s.
inline Euler modelled_euler(const End& end, std::size_t coefficients, double s) {
  const auto& fits = end.model.value().fits;
  return {coefficients > 1 ? -end.side * s * fits[1](s) : 0, s * (s * fits[0](s))};
}

/// Their limits.
inline Euler limiting_euler(const End& end, std::size_t coefficients) {
  const auto& [q, p, unused] = end.model.value().fits;
  return {coefficients > 1 && p.exponent == -1 ? -end.side * p.leading * p.width : 0,
          q.exponent == -2 ? q.leading * q.width * q.width : 0};
}

/// The size of what the limits leave out at a distance s, or only what no power series in s can hold.
inline double beyond_euler(const End& end, std::size_t coefficients, double s, bool fractional_only) {
  double sum = 0;
  for (std::size_t c = 0; c < coefficients; ++c) {
    const PowerFit& fit = end.model.value().fits[c];
    if (fractional_only && fit.whole_power()) continue;
    const double power = c == 0 ? 2 : 1;
    const double xi = s / fit.width;
    const double rest = (fit.exponent > -power ? std::abs(fit.leading) : 0) + xi * bound(fit.rest);
    sum += std::pow(fit.width, power) * std::pow(xi, fit.exponent + power) * rest;
  }
  return sum;
}

/// Nearer than this fraction of a model's stretch, or than this distance, its values could overflow.
inline double least_radius(const End& end) { return std::max(0x1p-330 * end.model.value().width, 1e-140); }

/// The greatest distance, from `start` down by halves, within which that is far below a rounding.
inline double euler_radius(const End& end, std::size_t coefficients, double start, bool fractional_only) {
  constexpr double negligible = epsilon / 256;
  double s = start;
  while (s > least_radius(end) && beyond_euler(end, coefficients, s, fractional_only) > negligible) s /= 2;
  return s;
}

class FiniteEnd {
 public:
  /// `length` is that of the part of the interval that is fitted.
  FiniteEnd(const Problem& problem, const Coefficients& coefficients, int side, double length)
      : problem_(&problem),
        coefficients_(&coefficients),
        end_{side, problem.whole.end(side)},
        length_(length),
        blur_(Blur::at(end_.place)) {
    if (problem.t0 && *problem.t0 != end_.place) nearest_ = std::abs(*problem.t0 - end_.place) / 2;
  }

  /// `room` is the distance to the first breakpoint. A model must meet the samples at the `checked`
  /// distances.
  End examine(double room, const std::vector<double>& checked) && {
    std::vector<double> distances = halving_distances(blur_, std::min(room, length_ / 2));
    const EndSamples ladder(*coefficients_, end_.place, end_.side, distances);
    const bool levels_off = bounded(ladder);
    if (levels_off && usable_rungs(ladder) == distances.size()) return std::move(end_);
    if (!levels_off) note_cancellation(ladder);
    distances.insert(distances.end(), checked.begin(), checked.end());
    std::sort(distances.begin(), distances.end(), std::greater<>());
    const bool walled = find_wall(std::move(distances));
    if (walled && end_.radius >= clean_ulps * blur_.grain) return std::move(end_);
    if (levels_off && !walled) return std::move(end_);

    std::optional<EndFit> model = best_model(std::min(room, length_ / 2), checked);
    if (walled && !(model && model->exact)) return std::move(end_);
    if (!model) reject_unresolved(ladder);
    end_.model = std::move(model);
    if (!end_.model.value().exact) widen_errors(ladder);
    place_edge();
    const auto& [q, p, unused] = end_.model.value().fits;
    q.exponent >= -2 && (count() == 1 || p.exponent >= -1) ? take_regular() : take_irregular();
    return std::move(end_);
  }

 private:
  /// Past this discriminant, one solution gains e^(10^20) on the other in an octave, so nothing nearer the
  /// end can matter.
  static constexpr double overwhelming = 1e40;
  /// This many ulp from the end, samples have enough digits to be preferred to a model.
  static constexpr double clean_ulps = 0x1p32;
  /// Over the last four octaves, s^-0.07 and all stronger poles grow by more than this.
  static constexpr double bounded_growth = 1.2;
  /// If a pole lies over three ulp outside the interval, the growth slows by this factor at the last rungs.
  static constexpr double slowing = 0.3;
  /// A model that is not exact may miss s² q and s p by this much.
  static constexpr double poor_model = 0.05;
  /// An exponent that changes by less than this in an octave is that of a power.
  static constexpr double steady_change = 1e-9;

  [[nodiscard]] std::size_t count() const { return coefficients_->size(); }

  [[nodiscard]] bool usable_at(const EndSamples& samples, std::size_t j) const {
    return usable(samples.values[0][j]) && (count() == 1 || usable(samples.values[1][j]));
  }

  [[nodiscard]] std::size_t usable_rungs(const EndSamples& ladder) const {
    std::size_t rungs = 0;
    while (rungs < ladder.distances.size() && usable_at(ladder, rungs)) ++rungs;
    return rungs;
  }

  [[nodiscard]] Euler sampled_euler(const EndSamples& samples, std::size_t j) const {
    const double s = samples.distances[j];
    return {count() > 1 ? -end_.side * s * samples.values[1][j] : 0, s * (s * samples.values[0][j])};
  }

  /// Whether the coefficients level off at the last rungs at which they can be sampled.
  [[nodiscard]] bool bounded(const EndSamples& ladder) const {
    constexpr std::size_t lag = 4;
    const std::size_t rungs = usable_rungs(ladder);
    if (rungs <= 2 * lag + 1) return rungs == ladder.distances.size();
    for (std::size_t c = 0; c < count(); ++c) {
      const auto size = [&](std::size_t back) { return std::abs(ladder.values[c][rungs - 1 - back]); };
      if (size(0) <= bounded_growth * std::max(size(lag), size(2 * lag))) continue;
      const double growth = std::log(size(0) / size(1));
      if (!(growth >= 0 && growth < slowing * std::log(size(2 * lag) / size(2 * lag + 1)))) return false;
    }
    return true;
  }

  /// A pole that turns infinite all at once, short of the end, has a denominator that cancels to 0 there.
  void note_cancellation(const EndSamples& ladder) {
    // Fractions of the interval at which 1 - exp(-t) and 1 - cos(t) may vanish, with room for their scales.
    constexpr double first_order = 0x1p-38;
    constexpr double second_order = 0x1p-18;
    // Samples that overflow by their own growth are larger than this at the rung before.
    constexpr double moderate = 1e200;
    const std::size_t rungs = usable_rungs(ladder);
    if (rungs == 0 || rungs == ladder.distances.size()) return;
    const double grain = 2 * ladder.distances[rungs - 1];
    if (grain > second_order * length_ || std::abs(ladder.values[0][rungs - 1]) > moderate ||
        !(std::abs(sampled_euler(ladder, rungs - 1).discriminant()) < overwhelming)) {
      return;
    }
    blur_ = {grain, grain > std::max(first_order * length_, coarse_ulps * blur_.grain) ? 2 : 1};
  }

  /// A second power beside a strong pole, as in 1/t² + 1/t^1.8, fades slowly. At 0 it can be outrun.
  [[nodiscard]] std::optional<EndFit> best_model(double width, const std::vector<double>& checked) const {
    constexpr double deeper = 0x1p-100;
    constexpr double least_width = 1e-101;
    // Poles within this of the order of Euler's equation are strong.
    constexpr double strong = 0.5;
    std::optional<EndFit> model = fit_powers(*coefficients_, end_.place, end_.side, width, checked, blur_);
    while (model && !model->exact && blur_.grain == 0 && (width *= deeper) >= least_width &&
           (model->fits[0].exponent < strong - 2 || model->fits[1].exponent < strong - 1)) {
      std::optional<EndFit> next = fit_powers(*coefficients_, end_.place, end_.side, width, {}, blur_);
      if (!next) break;
      model = std::move(next);
    }
    return model;
  }

  /// Looks for a distance within which the barrier is overwhelming at all of these, or the samples overflow.
  bool find_wall(std::vector<double> distances) {
    // Each pass narrows the gap in which the samples go from moderate to infinite by this factor.
    constexpr int parts = 64;
    constexpr int most_passes = 8;
    const double least = coarse_ulps * blur_.grain;
    distances.erase(std::remove_if(distances.begin(), distances.end(), [&](double s) { return s < least; }),
                    distances.end());
    for (int pass = 0; pass < most_passes && distances.size() > 1; ++pass) {
      const EndSamples samples(*coefficients_, end_.place, end_.side, distances);
      std::size_t j = distances.size();
      const auto within = [&](std::size_t k) {
        return samples.distances[k] <= nearest_ &&
               (!usable_at(samples, k) || sampled_euler(samples, k).discriminant() >= overwhelming);
      };
      while (j > 1 && within(j - 1)) --j;
      if (j == distances.size()) return false;
      if (usable_at(samples, j)) {
        end_.kind = End::Kind::irregular;
        end_.radius = samples.distances[j];
        end_.edge = end_.place - end_.side * end_.radius;
        set_trends(sampled_euler(samples, j), sampled_euler(samples, j - 1));
        return true;
      }
      const Panel gap{samples.distances[j], samples.distances[j - 1]};
      distances.clear();
      for (int i = parts; i >= 0; --i) distances.push_back(gap.lo + gap.width() * i / parts);
    }
    return false;
  }

  /// From the equation where the cells stop, and a little further from the end.
  void set_trends(const Euler& here, const Euler& before) {
    for (const int side : {-1, 1}) {
      Trend& trend = side > 0 ? end_.recessive : end_.dominant;
      trend.exponent = here.exponent(side);
      const double change = std::abs(trend.exponent - before.exponent(side));
      Estimate power{trend.exponent, change + epsilon * std::abs(trend.exponent)};
      power.snap(2);
      const bool steady = change <= steady_change * (1 + std::abs(trend.exponent));
      trend.power =
          steady ? power.value : std::copysign(std::numeric_limits<double>::infinity(), trend.exponent);
      trend.error = change / std::sqrt(here.discriminant());
    }
  }

  /// Makes the errors of a model that is not exact cover its residuals, and refuses one that is useless.
  void widen_errors(const EndSamples& ladder) {
    for (std::size_t c = 0; c < count(); ++c) {
      PowerFit& fit = end_.model.value().fits[c];
      for (std::size_t j = 0; j < usable_rungs(ladder); ++j) {
        const double s = ladder.distances[j];
        if (s > fit.width || s < fit.width / coarse_ulps * 16) continue;
        const double miss = std::abs(fit(s) - ladder.values[c][j]);
        fit.leading_error = std::max(fit.leading_error, miss * std::pow(s / fit.width, -fit.exponent));
        const double scale = std::pow(s, c == 0 ? 2 : 1);
        if (!(miss * scale <= poor_model * std::max(1.0, std::abs(ladder.values[c][j]) * scale)))
          reject_unresolved(ladder);
      }
    }
  }

  /// The edge is a double whose distance from the end is one too.
  void place_edge() {
    // A model is at its best in this fraction of its stretch.
    constexpr double trusted = 0.25;
    // The windowed method is to have all but a sliver of the interval.
    constexpr double windowed_sliver = 0x1p-40;
    double cut = trusted * end_.model.value().width;
    if (problem_->method == Method::windowed)
      cut = std::min(cut, std::max(windowed_sliver * cut, coarse_ulps * blur_.grain));
    while (end_.place != 0 && cut > std::abs(end_.place) / 2) cut /= 2;
    end_.edge = end_.place - end_.side * cut;
    end_.radius = std::ldexp(1.0, std::ilogb(std::min(end_.cut(), nearest_)));
  }

  void take_regular() {
    end_.kind = End::Kind::regular;
    const auto& [q, p, unused] = end_.model.value().fits;
    const Euler limit = limiting_euler(end_, count());
    const double b_error = limit.b != 0 ? p.leading_error * p.width : 0;
    const double c_error = limit.c != 0 ? q.leading_error * q.width * q.width : 0;
    const double error = c_error + std::abs(limit.mean()) * b_error;
    const double blur = limit.rounding() + 2 * error;
    if (limit.discriminant() < -blur) reject_oscillation();
    const double gap = limit.exponent(1, blur) - limit.exponent(-1, blur);
    for (const int side : {-1, 1}) {
      Estimate exponent{limit.exponent(side, blur), b_error + (gap > 0 ? blur / gap : 0)};
      if (std::abs(exponent.value) >= 0.5) exponent.snap(1);
      const double uncertain = limit.c == 0 || gap == 0 ? b_error : b_error + error / gap;
      (side > 0 ? end_.recessive : end_.dominant) = {exponent.value, exponent.value, uncertain};
    }
    end_.radius = euler_radius(end_, count(), end_.radius, true);
    end_.recessive.error += beyond_euler(end_, count(), end_.radius, true);
    while (true) {
      const Series b =
          count() > 1 ? Series(-end_.side * taylor_terms(p, 1, end_.radius)) : constant_series(0);
      const Series c = taylor_terms(q, 2, end_.radius);
      const auto series = frobenius_series(b, c, end_.recessive.exponent, gap);
      if (series) {
        end_.series = *series;
        end_.normal = normal_terms(b, c, end_.recessive.power - end_.dominant.power);
        break;
      }
      if (end_.radius < least_radius(end_)) reject_root_count(end_.place);
      end_.radius /= 2;
    }
    // Next to 0, samples are as good as the model.
    if (blur_.grain == 0 && q.whole_power() && p.whole_power()) end_.edge = -end_.side * end_.radius;
  }

  void take_irregular() {
    end_.kind = End::Kind::irregular;
    const auto euler = [&](double s) { return modelled_euler(end_, count(), s); };
    // An oscillation may give way to a stronger barrier further in, which the models' exponents tell.
    const auto& [q, p, unused] = end_.model.value().fits;
    const double p_order = count() > 1 ? std::min(2 * (p.exponent + 1), 0.0) : 0;
    if (q.leading > 0 && q.exponent + 2 < p_order) reject_oscillation();
    while (end_.radius > least_radius(end_) && euler(end_.radius).discriminant() < overwhelming &&
           usable(q(end_.radius / 2))) {
      end_.radius /= 2;
    }
    if (!(euler(end_.radius).discriminant() > 0)) reject_oscillation();
    set_trends(euler(end_.radius), euler(2 * end_.radius));
  }

  [[noreturn]] void reject_oscillation() const {
    throw std::invalid_argument(
        "the solution has infinitely many roots near the end t = " + to_text(end_.place) +
        ", where q is too singular: at a distance s from an end, the normal form of q "
        "must stay below 1/(4 s^2). End the interval before that point");
  }

  [[noreturn]] void reject_unresolved(const EndSamples& ladder) const {
    const std::size_t rungs = usable_rungs(ladder);
    if (rungs > 0 && sampled_euler(ladder, rungs - 1).discriminant() <= -overwhelming) reject_oscillation();
    for (std::size_t c = 0; c < count() && rungs < ladder.distances.size(); ++c) {
      // Within this fraction of the interval, it is the rounding of a pole that makes a sample infinite.
      constexpr double rounded_pole = 0x1p-20;
      if (!usable(ladder.values[c][rungs]) && ladder.distances[rungs] > rounded_pole * length_)
        (*coefficients_)[c].reject_sample(end_.place - end_.side * ladder.distances[rungs],
                                          ladder.values[c][rungs]);
    }
    throw ConvergenceError("cannot resolve the equation at the singular end t = " + to_text(end_.place) +
                           ": q or p follows no power of the distance from it. Write them so that nothing "
                           "cancels there, as sin(t)^2 for 1 - cos(t)^2, or move the end to 0");
  }

  const Problem* problem_;
  const Coefficients* coefficients_;
  End end_;
  double length_;  // of the part of the interval that is fitted
  Blur blur_;
  double nearest_ = std::numeric_limits<double>::infinity();  // the cells must come this near, to reach t0
};

}  // namespace phaseroots::detail::ode
