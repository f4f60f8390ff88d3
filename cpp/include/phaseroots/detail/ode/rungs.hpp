// The equation at the points of a ladder towards infinity, read as Euler's in the distance s from a base.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <optional>
#include <vector>

#include "phaseroots/detail/ode/euler.hpp"
#include "phaseroots/detail/ode/problem.hpp"

namespace phaseroots::detail::ode {

struct Rung {
  double t;
  double s;
  Pair<double> values;
  Euler euler;
  double exponent;  // the smaller one
};

/// An octave.
inline constexpr std::size_t trend_rungs = 16;
/// A fall of y by this logarithm takes it below the rounding of what it was.
inline constexpr double fall_to_rounding = 37;
/// From this s on, powers of t such as t^12 leave the range of doubles.
inline constexpr double power_range = 1e25;

/// The trend of a coefficient at the last rung, as a power of the distance from a centre.
struct PowerLaw {
  double t = 0;
  double value = 0;
  double centre = 0;
  double power = 0;
  /// The rung from which the coefficient follows a whole power, or else the number of rungs.
  std::size_t first = 0;

  double operator()(double point) const { return value * std::pow((point - centre) / (t - centre), power); }

  /// About the base or about 0, whichever has held for longer.
  static PowerLaw of(const std::vector<Rung>& rungs, std::size_t c, double base) {
    const PowerLaw from_base = about(rungs, c, base);
    if (base == 0 || rungs.back().t * (rungs.back().t - base) <= 0) return from_base;
    const PowerLaw from_zero = about(rungs, c, 0);
    return from_zero.first < from_base.first ? from_zero : from_base;
  }

 private:
  static PowerLaw about(const std::vector<Rung>& rungs, std::size_t c, double centre) {
    // Of the coefficient, or of 1/s² for q and 1/s for p.
    constexpr double negligible = 1e-12;
    const Rung& last = rungs.back();
    const Rung& previous = rungs[rungs.size() - 2];
    const auto unit = [c](const Rung& rung) { return (c == 0 ? 1 / rung.s : 1) / rung.s; };
    const double power =
        std::log(last.values[c] / previous.values[c]) / std::log((last.t - centre) / (previous.t - centre));
    const PowerLaw rough{last.t, last.values[c], centre, std::isfinite(power) ? power : 0, rungs.size()};
    PowerLaw whole = rough;
    whole.power = std::nearbyint(rough.power);
    if (std::abs(rough.value) <= negligible * unit(last) && !(std::abs(power - whole.power) <= negligible))
      whole.value = whole.power = 0;
    const auto follows = [&](const Rung& rung) {
      return std::abs(rung.values[c] - whole(rung.t)) <= negligible * (std::abs(rung.values[c]) + unit(rung));
    };
    while (whole.first > 0 && follows(rungs[whole.first - 1])) --whole.first;
    return whole.first + trend_rungs <= rungs.size() ? whole : rough;
  }
};

/// 1/4 - s² Q for the normal form Q, which is Euler's discriminant plus half of db/d(ln s). Under damping
/// that is nearly critical the two cancel. The derivative is that of a cubic through p at the last four
/// rungs, and its last term serves as the error.
inline Estimate normal_barrier(const std::vector<Rung>& rungs, std::size_t j) {
  constexpr double error_of_last_term = 2;
  const Rung& here = rungs[j];
  Estimate result{here.euler.discriminant(), here.euler.rounding()};
  if (here.euler.b == 0) return result;
  const std::size_t points = std::min<std::size_t>(j + 1, 4);
  std::array<double, 4> differences{};
  for (std::size_t k = 0; k < points; ++k) differences[k] = rungs[j - k].values[1] / here.values[1];
  const auto x = [&](std::size_t k) { return rungs[j - k].s / here.s; };
  double term = here.euler.b / 2;
  double factor = term;
  result.value += term;
  for (std::size_t order = 1; order < points; ++order) {
    for (std::size_t k = 0; k + order < points; ++k)
      differences[k] = (differences[k] - differences[k + 1]) / (x(k) - x(k + order));
    term = factor * differences[0];
    result.value += term;
    factor *= 1 - x(order);
  }
  result.error += error_of_last_term * std::abs(term);
  return result;
}

/// A term of a coefficient may underflow long before the coefficient does, as t^-6 in t^-6 t^4. Its samples
/// then leave a constant or a power of s, lose their digits one by one, and end as 0 or not as numbers.
class UnderflowSearch {
 public:
  /// `stopped` tells that the sample after the last rung could not be used.
  UnderflowSearch(const std::vector<Rung>& rungs, std::size_t c, bool stopped)
      : rungs_(&rungs), c_(c), stopped_(stopped), nonzero_(rungs.size()) {
    while (nonzero_ > 0 && rungs[nonzero_ - 1].values[c] == 0) --nonzero_;
  }

  /// The last rung before that happens, if it does.
  [[nodiscard]] std::optional<std::size_t> last_sound() const {
    // A power from t^-3 on passes through the subnormal numbers in this many rungs.
    constexpr std::size_t power_rungs = 18 * trend_rungs;
    // An exponential does so in this many, with room for its factor.
    constexpr std::size_t exponential_rungs = 6;
    // Noise changes its sign this often at least, and a true feature does not.
    constexpr int noisy_turns = 4;
    const std::size_t size = rungs_->size();
    if (const auto j = last_steady(false, exponential_rungs);
        j && stopped_ && *j + exponential_rungs >= size) {
      const Euler& euler = (*rungs_)[*j].euler;
      if (-euler.exponent(-1) >= fall_to_rounding || euler.discriminant() >= std::pow(fall_to_rounding, 2))
        return j;
    }
    const auto j = last_steady(true, power_rungs);
    if (!j || *j + 1 == size || (*rungs_)[*j].s < power_range) return {};
    int turns = 0;
    for (std::size_t k = *j + 2; k < nonzero_; ++k)
      turns += (change(true, k, *j) > 0) != (change(true, k - 1, *j) > 0) ? 1 : 0;
    if (turns < noisy_turns && !(stopped_ && *j + 1 == nonzero_)) return {};
    return *j - trend_rungs;
  }

 private:
  /// From rung j to rung k, relative, of the coefficient or else of s² q or s p.
  [[nodiscard]] double change(bool power, std::size_t k, std::size_t j) const {
    const auto level = [&](const Rung& rung) {
      return !power ? rung.values[c_] : c_ == 0 ? rung.euler.c : rung.euler.b;
    };
    return level((*rungs_)[k]) / level((*rungs_)[j]) - 1;
  }

  /// The end of the last octave without change, at most `reach` rungs before the samples vanish. Those
  /// between must keep their first digit.
  [[nodiscard]] std::optional<std::size_t> last_steady(bool power, std::size_t reach) const {
    constexpr double steady = 16 * epsilon;
    constexpr double last_digit = 3;
    for (std::size_t end = nonzero_; end > trend_rungs && end + reach > nonzero_; --end) {
      const std::size_t j = end - 1;
      std::size_t k = j - trend_rungs;
      while (k < j && std::abs(change(power, k, j)) <= steady) ++k;
      if (k < j) continue;
      while (k < nonzero_ && std::abs(change(power, k, j)) <= last_digit) ++k;
      return k == nonzero_ ? std::optional(j) : std::nullopt;
    }
    return {};
  }

  const std::vector<Rung>* rungs_;
  std::size_t c_;
  bool stopped_;
  std::size_t nonzero_;  // the rungs up to the last at which the coefficient is not 0
};

}  // namespace phaseroots::detail::ode
