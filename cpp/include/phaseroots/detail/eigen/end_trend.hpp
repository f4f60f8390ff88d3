// How the equation behaves towards a singular or infinite end, from the last usable stations of the survey.
//
// In τ = ln d, where d is the distance along the ray, the equation is y_ττ + (α - 1) y_τ = (c - λ m) y, with
// α = d ln p / dτ, c = d² q / p and the inertia m = d² w / p. There are three cases.
//
// - m tends to 0. Then λ drops out, the solutions are the powers d^r with r (r + α - 1) = c, and the
//   spectrum is discrete. If r is not real, there is no lowest eigenvalue.
// - Otherwise the end is infinitely far in Liouville's variable, and the potential U of his normal form
//   decides (DLMF 1.13(viii)). If U tends to infinity, the spectrum is discrete.
// - If U has a limit, the continuous spectrum starts there.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <stdexcept>
#include <string>

#include "phaseroots/detail/eigen/survey.hpp"

namespace phaseroots::detail::eigen {

class EndTrend {
 public:
  /// `last` is the last usable station on this side, and `end` the end itself.
  EndTrend(const Survey& survey, std::ptrdiff_t last, int side, double end)
      : survey_(&survey), last_(last), side_(side), end_(end) {
    const std::ptrdiff_t inner = last - side * history;
    const bool long_enough = 0 <= inner && inner < survey.size() && survey[inner].ray == survey[last].ray &&
                             survey[inner].usable();
    // If the samples give out soon, or on a ray that leads away from this end, only a barrier can help.
    if (!long_enough || std::isinf(end) != (survey.ray_of(last).direction == side)) return;
    outward_ = std::isinf(end) ? 1 : -1;
    if (std::abs(std::log2(station(0).distance / station(history).distance) -
                 outward_ * history / double{stations_per_octave}) > 0.01)
      return;
    // The inertia may have underflowed.
    if (station(0).inertia() == 0 ||
        station(0).inertia() < least_fall * station(stations_per_octave).inertia()) {
      find_powers();
    } else {
      find_limit();
    }
  }

  /// Where the continuous spectrum starts because of this end, and how well that is known.
  [[nodiscard]] double continuum() const { return continuum_; }
  [[nodiscard]] double continuum_error() const { return continuum_error_; }
  [[nodiscard]] bool has_powers() const { return has_powers_; }
  [[nodiscard]] std::ptrdiff_t last() const { return last_; }

  /// Whether V nears the continuum from below more slowly than -1/4d², as Coulomb's potential does.
  [[nodiscard]] bool binds_endlessly() const {
    // V - continuum has three digits at this many roundings.
    constexpr double visible = 1e3 * epsilon;
    if (std::isinf(continuum_) || continuum_error_ > visible * std::abs(continuum_)) return false;
    const auto depth = [&](std::ptrdiff_t back) { return continuum_ - station(back).potential(); };
    const std::ptrdiff_t room = std::abs(last_ - survey_->ray_of(last_).nearest) - history;
    std::ptrdiff_t back = 0;
    while (back < room && std::abs(depth(back)) <= visible * std::abs(continuum_)) ++back;
    if (back >= room || (back > 0 && depth(back - 1) < depth(back) / 2)) return false;
    const auto strength = [&](std::ptrdiff_t at) {
      return (continuum_ - station(at).threshold()) * station(at).inertia();
    };
    return strength(back) > 0 && strength(back + history) > 0 &&
           strength(back) > 0.9 * strength(back + history);
  }

  /// How far the equation at a station is from the one whose solutions are powers, for |λ| up to `size`.
  [[nodiscard]] double departure(std::ptrdiff_t i, double size) const {
    const Station& here = (*survey_)[i];
    const std::ptrdiff_t back = std::abs(last_ - i);
    const double local = back < stations_per_octave ? exponent(&Point::p, back, 1)
                                                    : exponent(&Point::p, back - stations_per_octave, 1);
    const double rounding = limit_roundings * epsilon * (1 + std::abs(alpha_) + std::abs(strength_));
    const double shape = std::abs(local - alpha_) + std::abs(pole_strength(here) - strength_);
    return size * here.inertia() + (strength_ == 0 ? std::abs(pole_strength(here)) : 0) +
           std::max(shape - rounding, 0.0);
  }

  /// Whether 1/p, q and w are integrable up to the end, so that any condition can be set there.
  [[nodiscard]] bool integrable() const {
    return has_powers_ && converges(-alpha_) && coefficients_integrable();
  }

  /// Whether the recessive solution has y = 0 at the end, and whether it has p y' = 0.
  [[nodiscard]] std::pair<bool, bool> vanishing() const {
    if (outward_ == 0) return {true, true};
    if (has_powers_ && steady_) {
      const double power = recessive_power();
      return {outward_ * power < 0,
              power == 0 ? coefficients_integrable() : outward_ * (power + alpha_ - 1) < 0};
    }
    // In a barrier that V makes, both do. In one that p makes, y p^½ decays.
    const bool raised = station(0).potential() > station(history).potential() || std::isfinite(continuum_);
    const double growth = station(0).p / station(history).p;
    return {raised || growth > 1, raised || growth < 1};
  }

  /// The start at a station of the recessive solution, or of one that meets an integrable end's condition.
  [[nodiscard]] Boundary boundary(std::ptrdiff_t i, std::optional<Robin> condition, double size) const {
    const Station& here = (*survey_)[i];
    const int direction = survey_->ray_of(i).direction;
    const double power = recessive_power();
    Boundary result{Boundary::Kind::power, end_};
    result.exponents = {power, power};
    result.error = departure(i, size);
    result.attractive = condition.has_value();
    // A recessive solution that tends to a constant has a small z, which still decides its slope.
    if (!condition && power == 0 && coefficients_integrable()) condition = neumann;
    if (!condition) {
      result.value = 1;
      result.flux = direction * power * here.p / here.distance;
      return result;
    }
    // The first terms of y = y₀ + ∫ z / p and z = z₀ + ∫ (q - λ w) y, with each coefficient a power of d.
    const std::ptrdiff_t back = std::max<std::ptrdiff_t>(std::abs(last_ - i) - stations_per_octave, 0);
    const auto integral = [&](double Point::* of, double value, double sign) {
      return value == 0 || station(back).*of == 0
                 ? 0
                 : value * here.distance / std::abs(1 + sign * exponent(of, back, 1));
    };
    result.value =
        condition->b + (condition->a == 0 ? 0 : side_ * condition->a * integral(&Point::p, 1 / here.p, -1));
    result.flux = -condition->a - side_ * condition->b * integral(&Point::q, here.q, 1);
    result.mass = integral(&Point::w, here.w, 1);
    const auto of = std::abs(here.q) > size * here.w ? &Point::q : &Point::w;
    result.exponents = {0, condition->a != 0 ? 1 - alpha_ : snapped(2 - alpha_ + exponent(of, back, 1))};
    return result;
  }

 private:
  /// The trend is read from this many stations.
  static constexpr std::ptrdiff_t history = 4 * stations_per_octave;
  /// What falls by less than this in an octave is taken not to tend to 0.
  static constexpr double least_fall = 0.999;
  /// The roundings of α and c.
  static constexpr double limit_roundings = 8;

  [[nodiscard]] const Station& station(std::ptrdiff_t back) const { return (*survey_)[last_ - side_ * back]; }
  static double pole_strength(const Station& at) { return at.distance * (at.q / at.p) * at.distance; }
  [[nodiscard]] double recessive_power() const { return (1 - alpha_) / 2 - outward_ * spread_; }
  /// Whether d^power is integrable up to the end.
  [[nodiscard]] bool converges(double power) const { return outward_ * (power + 1) < std::log2(least_fall); }
  [[nodiscard]] bool coefficients_integrable() const {
    return (station(0).q == 0 || converges(exponent(&Point::q, 0, 1))) &&
           converges(exponent(&Point::w, 0, 1));
  }

  /// The power of d that a coefficient follows over some octaves.
  [[nodiscard]] double exponent(double Point::* of, std::ptrdiff_t back, int octaves) const {
    const Station& outer = station(back);
    const Station& inner = station(back + octaves * stations_per_octave);
    return std::log2(std::abs(outer.*of / inner.*of)) / std::log2(outer.distance / inner.distance);
  }

  /// A power that is a simple fraction but for rounding.
  static double snapped(double power) {
    constexpr double denominator = 840;
    const double simple = std::round(power * denominator) / denominator;
    return std::abs(simple - power) <= 4 * limit_roundings * epsilon * (1 + std::abs(power)) ? simple : power;
  }

  [[noreturn]] void reject_unbounded(const std::string& cause) const {
    throw std::invalid_argument("the spectrum has no lowest eigenvalue: towards x = " + to_text(end_) + ", " +
                                cause);
  }

  void find_powers() {
    constexpr double steady_change = 1e-6;
    has_powers_ = true;
    alpha_ = snapped(exponent(&Point::p, 0, history / stations_per_octave));
    const double outer = pole_strength(station(0));
    const double inner = pole_strength(station(history));
    strength_ = std::abs(outer) < least_fall * std::abs(inner) && std::abs(outer) < epsilon ? 0 : outer;
    steady_ = std::abs(outer - inner) <= steady_change * (1 + std::abs(outer)) &&
              std::abs(exponent(&Point::p, 0, 1) - alpha_) <= steady_change;
    const double square = (1 - alpha_) * (1 - alpha_) / 4 + strength_;
    const Chart* const model = survey_->ray_of(last_).model;
    const double rounding =
        (2 * limit_roundings * epsilon + (model != nullptr ? model->error : 0)) * std::abs(strength_);
    // Where p is no power, α and c hold only locally, and the survey's own measure of the barrier decides.
    constexpr double local_error = 0.01;
    const Station& sample = station(2);
    const double local = pole_strength(sample) + sample.distance * sample.bend * sample.distance;
    if (square < -rounding && (steady_ || local < -local_error * std::abs(strength_)))
      reject_unbounded("q is so strongly negative that every solution oscillates without end");
    spread_ = strength_ == 0 ? std::abs(1 - alpha_) / 2 : square <= rounding ? 0 : std::sqrt(square);
  }

  /// U = V + (μ'' + μ'² - μ' ν') / m, with derivatives in τ of μ = ln(p w) / 4 and ν = ln(m) / 2.
  [[nodiscard]] double liouville_potential(std::ptrdiff_t back, bool powers) const {
    // Central differences of the eighth order.
    constexpr std::array<double, 4> first{4.0 / 5, -1.0 / 5, 4.0 / 105, -1.0 / 280};
    constexpr std::array<double, 4> second{8.0 / 5, -1.0 / 5, 8.0 / 315, -1.0 / 560};
    const double step = -outward_ * wide_ln2().hi / stations_per_octave;
    const Station& here = station(back);
    std::array<double, 2> slopes{};
    double curvature = 0;
    for (const std::size_t c : {0, 1}) {
      const auto of = c == 0 ? &Point::p : &Point::w;
      if (powers) slopes[c] = snapped(exponent(of, 0, history / stations_per_octave));
      for (std::ptrdiff_t j = 1; !powers && j <= 4; ++j) {
        const double ahead = std::log(station(back + j).*of / here.*of);
        const double behind = std::log(station(back - j).*of / here.*of);
        slopes[c] += first[j - 1] * (ahead - behind) / step;
        curvature += second[j - 1] * (ahead + behind) / (4 * step * step);
      }
    }
    const double mu = (slopes[0] + slopes[1]) / 4;
    return here.potential() + (curvature + mu * (mu - 1 - (slopes[1] - slopes[0]) / 2)) / here.inertia();
  }

  void find_limit() {
    constexpr double difference_error = 1e-10;
    constexpr std::ptrdiff_t margin = 4;  // for the differences
    constexpr std::ptrdiff_t octave = stations_per_octave;
    const auto is_power = [&](double Point::* of) {
      return std::abs(exponent(of, 0, 1) - exponent(of, history - octave, 1)) <= difference_error;
    };
    const bool powers = is_power(&Point::p) && is_power(&Point::w);
    std::vector<double> levels;
    for (std::ptrdiff_t back = margin; back <= history - margin; ++back)
      levels.push_back(liouville_potential(back, powers));
    const auto [outer_least, outer_most] = std::minmax_element(levels.begin(), levels.begin() + octave);
    const auto [inner_least, inner_most] = std::minmax_element(levels.end() - octave, levels.end());
    const double size = std::max(-*outer_least, *outer_most);
    const double noise = (powers ? limit_roundings * epsilon : difference_error) * size;
    const double last_change = levels[0] - levels[octave];
    const double ratio = last_change / (levels[octave] - levels[2 * octave]);
    const bool monotonic =
        std::is_sorted(levels.begin(), levels.end()) || std::is_sorted(levels.rbegin(), levels.rend());

    if (std::max(*outer_most, *inner_most) - std::min(*outer_least, *inner_least) <= noise) {
      std::nth_element(levels.begin(), levels.begin() + octave, levels.end());
      continuum_ = levels[octave];
      continuum_error_ = noise;
    } else if (monotonic && ratio < least_fall) {
      // Aitken's extrapolation, which is exact for a power of d.
      const double rest = last_change * ratio / (1 - ratio);
      const bool to_zero = std::abs(levels[0] + rest) <= std::abs(levels[0]) / 16;
      continuum_ = to_zero ? 0 : levels[0] + rest;
      continuum_error_ = to_zero ? 0 : noise + std::abs(rest) / 16;
    } else if (size <= std::max(-*inner_least, *inner_most) / 2 &&
               std::abs(levels[0]) < epsilon * typical_size()) {
      continuum_ = 0;
    } else if (*outer_most < *inner_least) {
      reject_unbounded("q / w falls without bound");
    } else if (*outer_least <= *inner_most) {
      throw std::invalid_argument(
          "q / w must have a limit, or grow without bound, towards x = " + to_text(end_) +
          ". If it is periodic, the spectrum is made of bands; end the interval to get their eigenvalues");
    }
  }

  /// The largest |V| on the ray.
  [[nodiscard]] double typical_size() const {
    double size = 0;
    for (std::ptrdiff_t i = last_; 0 <= i && i < survey_->size() && (*survey_)[i].usable(); i -= side_)
      size = std::max(size, std::abs((*survey_)[i].potential()));
    return size;
  }

  const Survey* survey_;
  std::ptrdiff_t last_;
  int side_;
  double end_;
  int outward_ = 0;  // the sign of dτ towards the end, or 0 if there is no trend
  bool has_powers_ = false;
  bool steady_ = false;  // whether α and c have limits
  double alpha_ = 0;
  double strength_ = 0;  // the limit of c
  double spread_ = 0;    // half the difference of the two powers
  double continuum_ = infinity;
  double continuum_error_ = 0;
};

}  // namespace phaseroots::detail::eigen
