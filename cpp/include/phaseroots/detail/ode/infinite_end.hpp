// Finds how far towards an infinite end the equation must be solved, and how the recessive solution goes on.
//
// With s the distance from a base point, the equation at each point of a ladder is read as Euler's. Its
// smaller exponent r is nearly s y'/y, so ∫ r d(ln s) tells how far y has fallen, and the gap between the
// exponents how fast a march towards the base forgets an error in its start. If r stops changing, y is
// exactly a power.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <optional>
#include <stdexcept>
#include <utility>
#include <vector>

#include "phaseroots/detail/ode/end.hpp"
#include "phaseroots/detail/ode/ladder.hpp"
#include "phaseroots/detail/ode/rungs.hpp"

namespace phaseroots::detail::ode {

class InfiniteEnd {
 public:
  /// `fall` is the logarithm of the factor that takes y out of the range of doubles. Where the coefficients
  /// stop being numbers long after y has died, they are replaced by ones that continue their trend.
  InfiniteEnd(const Problem& problem, Coefficients& coefficients, double fall)
      : coefficients_(&coefficients),
        side_(problem.recessive_side),
        end_{side_, problem.whole.end(side_), End::Kind::infinite},
        fall_(fall) {
    double base = side_ * problem.whole.end(-side_);
    if (problem.t0) base = std::max(base, side_ * *problem.t0);
    if (!problem.breakpoints.empty())
      base = std::max(base, side_ * (side_ > 0 ? problem.breakpoints.back() : problem.breakpoints.front()));
    climb(side_ * base, side_ * base == problem.whole.end(-side_));
    // Beyond 0, the ladder from there is the finer one.
    if (base < 0 && !rungs_.empty() && side_ * rungs_.back().t > 0) climb(0, false);
  }

  End examine() && {
    // Each pass narrows the gap in which the samples go from moderate to infinite by this factor.
    constexpr int parts = 64;
    constexpr int most_passes = 8;
    for (int pass = 0; pass < most_passes; ++pass) {
      if (rungs_.size() < trend_rungs) break;
      const std::size_t calm = last_calm();
      if (!stop_ && take_power(calm)) return std::move(end_);
      if (take_exit(calm)) return std::move(end_);
      if ((!stop_ || stop_->large) && take_critical(calm)) return std::move(end_);
      if (!stop_) return take_last(calm);
      if (stop_->large && take_power(calm)) return std::move(end_);
      if (!stop_.value().large && extend(calm)) continue;
      if (pass + 1 == most_passes) break;
      const Panel gap{rungs_.back().t, stop_.value().t};
      std::vector<double> points;
      for (int i = 1; i <= parts; ++i)
        points.push_back(i < parts ? gap.lo + gap.width() * i / parts : gap.hi);
      sample(points, false);
    }
    // Past this s² q, it is the growth of q that has ended the samples.
    constexpr double overflowing = 1e40;
    const bool broken = stop_ && !rungs_.empty() && rungs_.back().euler.c < overflowing;
    if (!rungs_.empty() && !broken && oscillates(rungs_.size() - 1)) reject_oscillation();
    if (!stop_) reject("interval", "one that ends at " + to_text(end_.base), "further from 1e100");
    (*coefficients_)[stop_->coefficient].reject_sample(stop_->t, stop_->value);
  }

 private:
  /// The first sample that could not be used.
  struct Stop {
    double t;
    double value;
    std::size_t coefficient;
    bool large;  // whether it is a float, but too large for s² q or s² p²
  };

  /// A start whose error is as large as y is forgotten after the gap has added up to this.
  static constexpr double forgetting = 45;
  /// After a fall by this logarithm, y counts as dead, and the coefficients need no longer be numbers.
  static constexpr double death = 100;
  /// Past these, squares would overflow.
  static constexpr double greatest_b = 1e140;
  static constexpr double greatest_c = 1e280;

  void climb(double base, bool from_end) {
    end_.base = base;
    rungs_.clear();
    std::vector<double> points = ladder_points(base, side_, greatest_end - side_ * base);
    points.back() = side_ * greatest_end;
    if (points.back() != base) sample(points, from_end);
    for (std::size_t c = 0; c < coefficients_->size() && !extended_; ++c) {
      const std::optional<std::size_t> last = UnderflowSearch(rungs_, c, stop_ && !stop_->large).last_sound();
      if (!last || *last + 1 == rungs_.size()) continue;
      stop_ = {rungs_[*last + 1].t, std::numeric_limits<double>::quiet_NaN(), c, false};
      rungs_.resize(*last + 1);
    }
  }

  /// Adds rungs up to the first sample that cannot be used. Beside the finite end, those are passed over.
  void sample(const std::vector<double>& points, bool from_end) {
    stop_.reset();
    Pair<std::vector<double>> values{(*coefficients_)[0](points), std::vector<double>(points.size())};
    if (coefficients_->size() > 1) values[1] = (*coefficients_)[1](points);
    rungs_.reserve(rungs_.size() + points.size());
    for (std::size_t j = 0; j < points.size(); ++j) {
      const double s = std::abs(points[j] - end_.base);
      const Euler euler{side_ * s * values[1][j], s * (s * values[0][j])};
      const bool good_q = usable(values[0][j]) && std::abs(euler.c) <= greatest_c;
      if (good_q && std::abs(euler.b) <= greatest_b) {
        stop_.reset();
        if (!rungs_.empty() && s <= rungs_.back().s) continue;
        rungs_.push_back(
            {points[j], s, {values[0][j], values[1][j]}, euler, euler.exponent(-1, euler.rounding())});
        continue;
      }
      const std::size_t c = good_q ? 1 : 0;
      if (!stop_) stop_ = {points[j], values[c][j], c, usable(values[c][j])};
      if (!from_end || !rungs_.empty()) return;
    }
  }

  /// ln(s_j / s_(j-1)), to three digits.
  [[nodiscard]] double step(std::size_t j) const {
    return 2 * (rungs_[j].s - rungs_[j - 1].s) / (rungs_[j].s + rungs_[j - 1].s);
  }

  /// 1/4 - s² Q for the normal form Q, which adds half the rate of change of s p to the discriminant.
  [[nodiscard]] double barrier(std::size_t j) const {
    const std::size_t k = std::max<std::size_t>(j, 1);
    const double change = k < rungs_.size() ? rungs_[k].euler.b - rungs_[k - 1].euler.b : 0;
    const double tilt = change == 0 ? 0 : change / (2 * step(k));
    // Near the borderline both terms are blurred, so the more hopeful reading is taken.
    return rungs_[j].euler.discriminant() + rungs_[j].euler.rounding() + std::max(tilt * ladder_ratio, 0.0);
  }

  [[nodiscard]] bool oscillates(std::size_t j) const { return barrier(j) < 0; }

  /// The last rung at which y oscillates, or might in a valley between two rungs, or changes at its slowest.
  [[nodiscard]] std::size_t last_calm() const {
    // A parabola or a V that reaches 0 between two rungs leaves a sample this far below a neighbour.
    constexpr double valley_depth = 2.5;
    // More valleys than this are those of a periodic q, whose samples would have shown any change of sign.
    constexpr int most_valleys = 32;
    // Within this many times its rounding, the discriminant has valleys that are only noise.
    constexpr double blurred = 16;
    // An exponent is near the slowest if it is within this factor, and 1, of it.
    constexpr double near_slowest = 1.1;
    // Oscillation that goes on past this point is taken to go on for ever.
    constexpr double for_ever = 1e90;
    double slowest = std::numeric_limits<double>::infinity();
    for (const Rung& rung : rungs_) slowest = std::min(slowest, std::abs(rung.exponent));
    const auto height = [&](std::size_t j) {
      return rungs_[j].euler.discriminant() / rungs_[j].s / rungs_[j].s;
    };
    std::size_t calm = 0;
    std::size_t valley = 0;
    int valleys = 0;
    for (std::size_t j = 0; j < rungs_.size(); ++j) {
      if (oscillates(j) && std::abs(rungs_[j].t) > for_ever) reject_oscillation();
      if (oscillates(j) || std::abs(rungs_[j].exponent) <= near_slowest * slowest + 1) calm = j;
      if (j == 0 || j + 1 == rungs_.size()) continue;
      if (std::abs(rungs_[j + 1].euler.discriminant()) <= blurred * rungs_[j + 1].euler.rounding()) continue;
      const auto [lesser, greater] = std::minmax({height(j - 1), height(j + 1)});
      if (height(j) > lesser || valley_depth * height(j) >= greater) continue;
      valley = j + 1;
      ++valleys;
    }
    return valleys <= most_valleys ? std::max(calm, valley) : calm;
  }

  /// How far y falls, at least, from one rung to the next. It is negative for growth.
  [[nodiscard]] double fall(std::size_t j) const {
    const auto [least, most] = std::minmax(rungs_[j - 1].exponent, rungs_[j].exponent);
    return -std::clamp(0.0, least, most) * step(j);
  }

  void set_edge(std::size_t edge, std::size_t kept, std::size_t calm) {
    end_.edge = rungs_[edge].t;
    end_.kept = rungs_[kept].t;
    end_.calm = rungs_[std::min(calm, kept)].t;
    end_.recessive.exponent = rungs_[edge].exponent;
  }

  /// The least rate, in ln s, at which a march from rung j to the one before forgets its start.
  [[nodiscard]] double least_gap(std::size_t j) const {
    const Estimate before = normal_barrier(rungs_, j - 1);
    const Estimate after = normal_barrier(rungs_, j);
    return 2 * std::sqrt(std::max(0.0, std::min(before.value - before.error, after.value - after.error)));
  }

  /// Under damping that tends to the critical, Q is lost in the rounding of q and p²/4 before a march could
  /// forget its start. So it starts from the exponent of the normal form, at the rung where the error of that
  /// matters least. As at a pole, a Q that is within rounding of 0 is 0.
  bool take_critical(std::size_t calm) {
    constexpr double greatest_error = 1e-7;
    const Estimate last = normal_barrier(rungs_, rungs_.size() - 1);
    if (last.error <= 1 || last.value > last.error || last.value < -2 * last.error) return false;
    std::size_t kept = calm;
    double fallen = 0;
    while (kept + 1 < rungs_.size() && std::abs(fallen) < fall_) fallen += fall(++kept);
    double least = greatest_error;
    double forgotten = 0;
    for (std::size_t j = kept + 1; j < rungs_.size(); ++j) {
      Estimate here = normal_barrier(rungs_, j);
      if (here.value < -2 * here.error) reject_oscillation();
      if (std::abs(here.value - 0.25) <= here.error) here.value = 0.25;
      forgotten += least_gap(j) * step(j);
      const double drift = std::abs(here.value - normal_barrier(rungs_, j - 1).value) / step(j);
      const double root = std::sqrt(std::max(here.value, 0.0));
      const double error = (here.error + drift) / (root + std::sqrt(here.error + drift));
      if (!(error * std::exp(-forgotten) < least)) continue;
      least = error * std::exp(-forgotten);
      set_edge(j, kept, calm);
      end_.recessive = {rungs_[j].euler.mean() - root,
                        -std::copysign(std::numeric_limits<double>::infinity(), fallen), error};
    }
    if (least < greatest_error) return true;
    throw ConvergenceError("cannot tell the recessive solution towards t = " + to_text(end_.place) +
                           ": q and p^2/4 cancel there to rounding. Solve for y exp(integral of p/2), whose "
                           "equation has no p and the coefficient q - p^2/4 - p'/2");
  }

  /// Tries for a rung beyond which y stays out of the range of doubles.
  bool take_exit(std::size_t calm) {
    double fallen = 0;
    double forgotten = 0;
    std::optional<std::size_t> kept;
    std::optional<std::size_t> edge;
    for (std::size_t j = calm + 1; j < rungs_.size(); ++j) {
      fallen += fall(j);
      if (std::abs(fallen) < fall_) {
        kept = edge = std::nullopt;
      } else if (!kept) {
        kept = j;
        forgotten = 0;
      } else if (!edge) {
        forgotten += least_gap(j) * step(j);
        if (forgotten >= forgetting) edge = j;
      }
    }
    if (!kept || !edge) return false;
    set_edge(*edge, *kept, calm);
    end_.recessive.power = -std::copysign(std::numeric_limits<double>::infinity(), fallen);
    return true;
  }

  /// Tries for a rung beyond which the exponent is constant, and the base is lost in the rounding of t.
  bool take_power(std::size_t calm) {
    constexpr double roundings = 16;
    constexpr double far_from_base = 0x1p54;
    const Rung& last = rungs_.back();
    const double gap = std::sqrt(std::max(last.euler.discriminant(), 0.0));
    const double blur =
        roundings * epsilon * (1 + std::abs(last.exponent)) +
        (gap * gap > last.euler.rounding() ? std::abs(last.euler.c) * roundings * epsilon / gap : 0);
    const double least = end_.base != 0 ? far_from_base * std::abs(end_.base) : 1;
    std::size_t first = rungs_.size() - 1;
    double deviations = 0;
    while (first > 0 && rungs_[first - 1].s >= least && !oscillates(first - 1) &&
           std::abs(rungs_[first - 1].exponent - last.exponent) <= blur) {
      deviations += rungs_[--first].exponent - last.exponent;
    }
    if (first + trend_rungs > rungs_.size()) return false;
    // At the first of these rungs the exponent may still be a few roundings off its limit.
    const std::size_t edge = std::min(first + 3 * trend_rungs, rungs_.size() - trend_rungs);
    set_edge(edge, edge, calm);
    end_.calm = end_.base + side_ * std::min(std::max(std::abs(end_.base), 1.0), rungs_[edge].s);
    Estimate power{last.exponent + deviations / static_cast<double>(rungs_.size() - first), blur / roundings};
    power.snap(2);
    end_.recessive = {power.value, power.value, power.error};
    return true;
  }

  /// Starts at the last rung, from which the trend is taken to go on.
  End take_last(std::size_t calm) {
    const std::size_t last = rungs_.size() - 1;
    set_edge(last, last, calm);
    end_.calm = end_.base + side_ * std::max(std::abs(end_.base), 1.0);
    const double change = std::abs(rungs_[last].exponent - rungs_[last - 1].exponent) / step(last);
    end_.recessive.power = rungs_[last].exponent;
    end_.recessive.error = std::min(change / std::sqrt(barrier(last)), std::sqrt(change));
    return std::move(end_);
  }

  /// Continues the coefficients as powers past their last samples. Either y is dead by then, or they have
  /// long been whole powers: since a term of theirs faded, as 1 / cosh² t does before it overflows, or up to
  /// where powers do, or while y fell to its rounding.
  bool extend(std::size_t calm) {
    constexpr double lasting = 8;
    double fallen = 0;
    for (std::size_t j = calm + 1; j < rungs_.size(); ++j) fallen += fall(j);
    const Rung last = rungs_.back();
    const Rung& earlier = rungs_[rungs_.size() - trend_rungs];
    Pair<PowerLaw> laws{};
    std::size_t first = 0;
    for (std::size_t c = 0; c < coefficients_->size(); ++c) {
      laws[c] = PowerLaw::of(rungs_, c, end_.base);
      first = std::max(first, laws[c].first);
    }
    const bool steady = first < rungs_.size() && last.s > lasting * rungs_[first].s &&
                        (first > 0 || fallen >= fall_to_rounding || last.s >= power_range / lasting);
    // Beside a wall, an overflow is the true size of a coefficient, and there is more to be seen before it.
    const bool wall =
        std::isinf(stop_.value().value) &&
        std::abs(last.exponent) > last.s / earlier.s * last.s / earlier.s * std::abs(earlier.exponent);
    if (extended_ || last.s < 1.5 * earlier.s || wall || !(steady || fallen >= death)) return false;
    extended_ = true;
    for (std::size_t c = 0; c < coefficients_->size(); ++c) {
      BatchFunction& function = (*coefficients_)[c].function;
      function = [given = std::move(function), side = side_, law = laws[c]](const std::vector<double>& points,
                                                                            double* values) {
        std::vector<double> inside = points;
        for (double& t : inside) t = side * std::min(side * t, side * law.t);
        given(inside, values);
        for (std::size_t i = 0; i < points.size(); ++i) {
          if (inside[i] != points[i]) values[i] = law(points[i]);
        }
      };
    }
    climb(end_.base, true);
    return true;
  }

  [[noreturn]] void reject_oscillation() const {
    throw std::invalid_argument(
        "the solution may have infinitely many roots towards t = " + to_text(end_.place) +
        ": q, in normal form, keeps returning above 1/(4 t^2). End the interval at a finite point");
  }

  Coefficients* coefficients_;
  int side_;
  End end_;
  double fall_;
  std::vector<Rung> rungs_;
  std::optional<Stop> stop_;
  bool extended_ = false;
};

}  // namespace phaseroots::detail::ode
