// Checks a request, and builds the tables that hold the eigenvalues that it asks for.
#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <stdexcept>
#include <string>
#include <utility>

#include "phaseroots/detail/eigen/outline.hpp"
#include "phaseroots/detail/eigen/search.hpp"

namespace phaseroots::detail::eigen {

struct Tabulation {
  Medium medium;
  Index size = 0;
};

inline void check_request(Request& request) {
  const Panel whole{request.interval.lo, request.interval.hi};
  const auto allowed = [](double end) { return std::isinf(end) || std::abs(end) <= greatest_distance / 2; };
  if (!(allowed(whole.lo) && allowed(whole.hi) && whole.width() >= 1 / greatest_distance &&
        std::nextafter(whole.lo, infinity) < whole.hi)) {
    reject("interval", "(" + to_text(whole.lo) + ", " + to_text(whole.hi) + ")",
           "(lo, hi) with hi - lo >= 1e-100, and ends that are infinite or within 5e99 of 0");
  }
  if (request.count && (*request.count < 0 || *request.count > max_size))
    reject("count", std::to_string(*request.count), "from 0 to 10^15");
  if (request.below && std::isnan(*request.below)) reject("below", "nan", "a number");
  for (const int side : {-1, 1}) {
    std::optional<Robin>& condition = side < 0 ? request.left : request.right;
    if (!condition) continue;
    const double size = std::max(std::abs(condition->a), std::abs(condition->b));
    if (!(std::isfinite(condition->a) && std::isfinite(condition->b) && size > 0)) {
      reject(side < 0 ? "left" : "right",
             "Robin(" + to_text(condition->a) + ", " + to_text(condition->b) + ")",
             "a condition with finite a and b that are not both 0");
    }
    condition =
        Robin{std::ldexp(condition->a, -std::ilogb(size)), std::ldexp(condition->b, -std::ilogb(size))};
  }
  std::vector<double>& points = request.breakpoints;
  if (std::any_of(points.begin(), points.end(), [](double x) { return std::isnan(x); }))
    reject("breakpoints", "nan", "numbers");
  points = with_ends(std::move(points), whole);
  points.pop_back();
  points.erase(points.begin());
  check_slab_count(points.size());
}

/// Sets a level under all eigenvalues. They exceed the least V, unless a boundary attracts the solution.
inline void find_bottom(Medium& medium, const Poll& poll) {
  double least = infinity;
  double length = 0;
  for (const Slab& slab : medium.slabs) {
    least = std::min(least, slab.least_level);
    length += slab.length;
  }
  const bool draws = medium.boundaries[-1].value * medium.boundaries[-1].flux < 0 ||
                     medium.boundaries[1].value * medium.boundaries[1].flux > 0;
  constexpr double step_ratio = 256;
  double margin = std::max(std::abs(least) / step_ratio, 1 / length / length);
  while (std::isfinite(least - margin) && draws && Trial(medium, least - margin, poll).angle.count() > 0)
    margin *= step_ratio;
  medium.bottom = least - margin;
  if (!(std::isfinite(medium.bottom) && margin > 0))
    throw std::invalid_argument("the eigenvalues are outside the range of doubles; rescale x, p or w");
}

/// The number of eigenvalues below a level. With `surely`, less one that the errors could put above it.
inline double count_below(const Medium& medium, double level, bool surely, const Poll& poll) {
  if (level <= medium.bottom) return 0;
  // Far more than can be held, and perhaps more than can be followed.
  if (const double turns = WkbPhase(medium, level).value / wide_pi().hi; !(turns < 16.0 * max_size))
    return infinity;
  const Trial trial(medium, level, poll);
  const double angle_error = surely ? std::min(trial.rayleigh.error * trial.rayleigh.norm, 0.1) : 0;
  return std::max(trial.angle.index + (trial.angle.remainder > angle_error ? 1 : 0), 0.0);
}

inline Tabulation counted(Medium medium, double below, double count) {
  if (count > max_size) reject("below", to_text(below), "a number with at most 10^15 eigenvalues under it");
  return {std::move(medium), static_cast<Index>(count)};
}

inline Tabulation tabulate_regular(const Request& request, const Chart& chart) {
  Medium medium;
  SlabFitter(chart, request.poll)
      .append(with_ends(request.breakpoints, {request.interval.lo, request.interval.hi}), medium);
  medium.boundaries = {{ordinary_boundary(request.interval.lo, request.left),
                        ordinary_boundary(request.interval.hi, request.right)}};
  medium.link_slabs();
  find_bottom(medium, request.poll);
  if (!request.below) return {std::move(medium), request.count.value_or(0)};
  const double count = count_below(medium, *request.below, false, request.poll);
  return counted(std::move(medium), *request.below, count);
}

/// The tables up to a level, and the number of eigenvalues below it.
inline std::pair<Medium, double> tabulate_to(const Outline& outline, const Outline::Reach& reach,
                                             const Poll& poll) {
  Medium medium = outline.medium(reach);
  find_bottom(medium, poll);
  const double count = count_below(medium, reach.top, reach.top == outline.edge(), poll);
  return {std::move(medium), count};
}

inline std::string blurred_edge(const Outline& outline) {
  return "p, q or w leaves the range of doubles so soon that a bound state above " + to_text(outline.edge()) +
         " would be missed; end the interval at a hard wall, or change the variable";
}

inline Tabulation tabulate_below(const Outline& outline, double below, const Poll& poll) {
  const std::string continuum = to_text(outline.continuum());
  if (below > outline.continuum() + outline.continuum_error()) {
    outline.reject_any_wall();
    reject("below", to_text(below), "at most " + continuum + ", where the continuous spectrum starts");
  }
  if (below == infinity) reject("below", to_text(below), "finite, as there are infinitely many eigenvalues");
  const bool all = below >= outline.edge();
  if (all && outline.binds_endlessly())
    reject("below", to_text(below),
           "less than " + continuum + ", as infinitely many eigenvalues gather there");
  // Tables for a level under the whole potential would be empty.
  const double least_top = std::min(outline.upper_level(0), outline.near_edge());
  auto [medium, count] =
      tabulate_to(outline, outline.reach(std::max(std::min(below, outline.edge()), least_top)), poll);
  if (below < least_top) count = count_below(medium, below, false, poll);
  if (all && outline.edge_is_blurred()) medium.warning = blurred_edge(outline);
  return counted(std::move(medium), below, count);
}

/// The guess of a top level is generous, so the samples may reach the wanted eigenvalues but not the guess.
inline std::optional<Tabulation> tabulate_within_reach(const Outline& outline, Index count, double top,
                                                       const Poll& poll) {
  constexpr int halvings = 24;
  const double ground = outline.upper_level(0);
  LevelBracket bracket{ground, top, outline.continuum()};
  if (!(ground < top && outline.reach(ground).found())) return {};
  for (int step = 0; step < halvings; ++step) {
    const double level = bracket.middle(std::abs(ground));
    (outline.reach(level).found() ? bracket.lo : bracket.hi) = level;
  }
  auto [medium, found] = tabulate_to(outline, outline.reach(bracket.lo), poll);
  if (found < static_cast<double>(count)) return {};
  return Tabulation{std::move(medium), count};
}

[[noreturn]] inline void reject_count(const Outline& outline, Index count, double found) {
  outline.reject_any_wall();
  const std::string number = std::to_string(static_cast<Index>(found));
  const std::string which =
      outline.binds_endlessly() ? "eigenvalues that doubles can tell from" : "bound states below";
  reject(
      "count", std::to_string(count) + (outline.edge_is_blurred() ? "; but " + blurred_edge(outline) : ""),
      "at most " + number + ", the number of " + which + " the continuum at " + to_text(outline.continuum()));
}

inline Tabulation tabulate_first(const Outline& outline, Index count, const Poll& poll) {
  // The guess of the top level seldom falls short. Each further try multiplies its count by `growth`.
  constexpr int most_tries = 12;
  constexpr double growth = 4;
  auto wanted = static_cast<double>(count);
  double top = -infinity;
  for (int attempt = 0; attempt < most_tries; ++attempt, wanted = growth * (wanted + 1)) {
    const double guess = outline.upper_level(wanted);
    top = guess < outline.edge()      ? std::max(top, guess)
          : top < outline.near_edge() ? outline.near_edge()
                                      : outline.edge();
    if (std::isinf(top)) break;
    const Outline::Reach reach = outline.reach(top);
    if (!reach.found()) {
      if (std::optional<Tabulation> tables = tabulate_within_reach(outline, count, top, poll))
        return std::move(*tables);
    }
    auto [medium, found] = tabulate_to(outline, reach, poll);
    if (found >= static_cast<double>(count)) return {std::move(medium), count};
    if (top >= outline.edge()) reject_count(outline, count, found);
  }
  throw ConvergenceError("cannot find a level with " + std::to_string(count) +
                         " eigenvalues below it within the range of doubles");
}

inline Tabulation tabulate(Request request) {
  check_request(request);
  const Chart chart(request.functions);
  const Sides<bool> ordinary = ordinary_ends(chart, {request.interval.lo, request.interval.hi});
  if (ordinary[-1] && ordinary[1]) return tabulate_regular(request, chart);
  const Outline outline(request, chart, ordinary);
  return request.below ? tabulate_below(outline, *request.below, request.poll)
                       : tabulate_first(outline, request.count.value_or(0), request.poll);
}

}  // namespace phaseroots::detail::eigen
