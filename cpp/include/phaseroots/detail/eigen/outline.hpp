// Decides from the survey how far the slabs must reach for eigenvalues up to some level.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include "phaseroots/detail/eigen/chain.hpp"
#include "phaseroots/detail/eigen/end_chart.hpp"
#include "phaseroots/detail/eigen/end_trend.hpp"
#include "phaseroots/detail/eigen/survey_fit.hpp"

namespace phaseroots::detail::eigen {

/// The boundary at an end where any condition can be set.
inline Boundary ordinary_boundary(double end, const std::optional<Robin>& condition) {
  const Robin robin = condition.value_or(dirichlet);
  Boundary boundary{Boundary::Kind::ordinary, end, robin.b, -robin.a};
  boundary.attractive = robin.b != 0;
  return boundary;
}

class Outline {
 public:
  /// The request has been checked, and its breakpoints ascend inside the interval.
  Outline(const Request& request, const Chart& chart, const Sides<bool>& ordinary)
      : request_(&request),
        chart_(chart),
        whole_{request.interval.lo, request.interval.hi},
        conditions_{{request.left, request.right}},
        models_{{model(-1, ordinary), model(1, ordinary)}},
        survey_(chart, whole_, ordinary, {{address(models_[-1]), address(models_[1])}}) {
    std::tie(ground_, home_) = survey_.upper_level(0);
    if (home_ < 0) reject_station(survey_.size() / 2);
    for (const int side : {-1, 1}) {
      std::ptrdiff_t last = home_;
      while (0 <= last + side && last + side < survey_.size() && survey_[last + side].usable()) last += side;
      if (const std::optional<double> held = survey_.hold_settled(last, side)) {
        chart_.hold_q(survey_.place(last), side, *held);
        last = survey_.ray_of(last).farthest;
      }
      last_[side] = last;
      if (ordinary[side]) continue;
      const EndTrend& trend = read_trend(side);
      check_condition(side, trend);
      if (trend.continuum() < continuum_) continuum_error_ = trend.continuum_error();
      continuum_ = std::min(continuum_, trend.continuum());
    }
    find_edge();
  }

  // The trends point into the survey, and that into the models.
  Outline(const Outline&) = delete;
  Outline& operator=(const Outline&) = delete;

  [[nodiscard]] double continuum() const { return continuum_; }
  [[nodiscard]] double continuum_error() const { return continuum_error_; }
  /// The highest level that can be told from the continuum.
  [[nodiscard]] double edge() const { return edge_; }
  /// A lower one, for which the slabs need not reach so far.
  [[nodiscard]] double near_edge() const { return near_edge_; }
  /// Whether the samples give out so soon that bound states could hide between the edge and the continuum.
  [[nodiscard]] bool edge_is_blurred() const { return blurred_; }
  [[nodiscard]] double upper_level(double count) const {
    return count == 0 ? ground_ : survey_.upper_level(count).first;
  }

  [[nodiscard]] bool binds_endlessly() const {
    return std::any_of(trends_.both.begin(), trends_.both.end(), [&](const std::optional<EndTrend>& trend) {
      return trend && trend->continuum() == continuum_ && trend->binds_endlessly();
    });
  }

  /// An infinite q far out is ignored as an overflow. If more is asked than that leaves, it is a wall.
  void reject_any_wall() const {
    for (const int side : {-1, 1}) {
      const std::optional<EndTrend>& trend = trends_[side];
      if (trend && std::isfinite(trend->continuum()) && walled(side)) reject_station(last_[side] + side);
    }
  }

  /// The station at which the slabs end on one side, and how.
  using Stop = std::pair<std::ptrdiff_t, Boundary>;

  /// Where the solutions at a level have died or become powers, if the samples go that far.
  struct Reach {
    double top;
    Sides<std::optional<Stop>> stops;

    [[nodiscard]] bool found() const { return stops[-1] && stops[1]; }
  };

  [[nodiscard]] Reach reach(double top) const { return {top, {{stop(-1, top), stop(1, top)}}}; }

  /// The tables for every λ up to that level.
  [[nodiscard]] Medium medium(const Reach& reach) const {
    const double top = reach.top;
    Medium result;
    result.continuum = continuum_;
    result.ceiling = top;
    Sides<std::ptrdiff_t> stops{};
    for (const int side : {-1, 1}) {
      const std::optional<Stop>& found = reach.stops[side];
      if (!found) reject_level(side, top);
      std::tie(stops[side], result.boundaries[side]) = *found;
    }
    SurveyFitter(*request_, chart_, survey_).append(stops, result);
    result.link_slabs();
    return result;
  }

 private:
  /// A level within this many roundings of the continuum cannot be told from it.
  static constexpr double edge_roundings = 16;
  /// The e-foldings that the samples must show beyond a bound state.
  static constexpr double least_depth = 25;
  /// The share of a well's depth that the first try leaves out.
  static constexpr double shallow_share = 0x1p-12;
  /// An infinite q that leaves this share of it in doubt is no overflow far out.
  static constexpr double wall_share = 1.0 / 16;
  /// The powers are taken to hold where the equation departs from theirs by this little. Past a worse
  /// departure an eigenvalue is refused.
  static constexpr double exact_departure = epsilon / 16;
  static constexpr double worst_departure = 1e-7;
  /// With a condition, ∫ 1/p and ∫ w over the rest must each be below rounding, and not only their product.
  static constexpr double conditioned_departure = 0x1p-100;
  /// A V that is strongest nearer to the last sample than this many stations is a tail, and not a well.
  static constexpr std::ptrdiff_t far_stations = 4 * stations_per_octave;

  static const Chart* address(const std::optional<Chart>& chart) { return chart ? &*chart : nullptr; }

  [[nodiscard]] std::optional<Chart> model(int side, const Sides<bool>& ordinary) const {
    const double end = whole_.end(side);
    if (ordinary[side] || end == 0 || std::isinf(end)) return {};
    return end_chart(*request_, chart_, side);
  }

  [[noreturn]] void reject_station(std::ptrdiff_t i) const {
    const Station& at = survey_[i];
    throw std::invalid_argument(
        "where an eigenfunction lives, q must be finite and p and w between 1e-280 and 1e280, but at x = " +
        to_text(survey_.place(i)) + " q is " + to_text(at.q) + ", p is " + to_text(at.p) + " and w is " +
        to_text(at.w) + ". End the interval at a hard wall, or change the variable");
  }

  /// Whether the usable stations end at one where q is infinite.
  [[nodiscard]] bool walled(int side) const {
    return !complete(side) && survey_[last_[side] + side].q == infinity;
  }

  const EndTrend& read_trend(int side) {
    try {
      return trends_[side].emplace(survey_, last_[side], side, whole_.end(side));
    } catch (const std::invalid_argument&) {
      // What the trend would do past a wall is no cause.
      if (walled(side)) reject_station(last_[side] + side);
      throw;
    }
  }

  /// Keeps a condition only at an integrable end, and only if it differs from the recessive one.
  void check_condition(int side, const EndTrend& trend) {
    std::optional<Robin>& condition = conditions_[side];
    if (!condition || (trend.integrable() && condition->b != 0)) return;
    const auto [value, flux] = trend.vanishing();
    if (!trend.integrable() && ((condition->a != 0 && !value) || (condition->b != 0 && !flux))) {
      throw std::invalid_argument(
          std::string(side < 0 ? "left" : "right") +
          " must be left out: 1/p, q or w is not integrable up to x = " + to_text(whole_.end(side)) +
          ", so the solution there is the recessive one, which does not meet this condition");
    }
    condition.reset();
  }

  void find_edge() {
    if (std::isinf(continuum_)) return;
    double depth = 0;
    double strongest = 0;
    std::optional<std::ptrdiff_t> well;
    for (std::ptrdiff_t i = last_[-1]; i <= last_[1]; ++i) {
      const double below = continuum_ - survey_[i].potential();
      if (below <= edge_roundings * epsilon * std::abs(continuum_) ||
          below * survey_[i].inertia() <= strongest)
        continue;
      strongest = below * survey_[i].inertia();
      depth = below;
      well = i;
    }
    const double rounding = edge_roundings * epsilon * std::abs(continuum_);
    double margin = std::max(rounding, continuum_error_);
    for (const int side : {-1, 1}) {
      const std::optional<EndTrend>& trend = trends_[side];
      if (!trend || std::isinf(trend->continuum())) continue;
      // In Liouville's variable, from the last sample to the well or the start of the ray.
      double length = 0;
      const std::ptrdiff_t inner =
          well && !binds_endlessly() && std::abs(last_[side] - *well) > far_stations ? *well : last_[-side];
      for (std::ptrdiff_t i = last_[side]; i != inner && survey_[i - side].ray == survey_[last_[side]].ray;
           i -= side) {
        if (std::isfinite(whole_.end(side)) &&
            survey_[i].inertia() < survey_[last_[side]].inertia() * epsilon)
          break;
        length += std::sqrt(survey_[i].w / survey_[i].p) * survey_.gap(i, i - side);
      }
      margin = std::max(margin, std::pow(2 * least_depth / length, 2) - (trend->continuum() - continuum_));
    }
    if (margin > rounding && margin > wall_share * depth) reject_any_wall();
    edge_ = continuum_ - margin;
    near_edge_ = std::min(edge_, continuum_ - shallow_share * depth);
    blurred_ = margin > rounding && margin > std::max(epsilon * depth, 1 / greatest_distance);
    // A tail that is rounding beside the well need not be resolved.
    const bool uniform =
        survey_[last_[-1]].w == survey_[last_[1]].w && survey_[home_].w == survey_[last_[1]].w;
    if (uniform && strongest < 1 / epsilon && !binds_endlessly())
      chart_.coefficients[of_q].floor = epsilon / 8 * depth * survey_[home_].w;
  }

  /// Whether V may dip below a level between a station's neighbours, as a parabola through the three does.
  [[nodiscard]] bool dips(std::ptrdiff_t i, double level) const {
    const double here = survey_[i].potential();
    const double left = survey_[i - 1].potential() - here;
    const double right = survey_[i + 1].potential() - here;
    if (left < 0 || right < 0 || left + right <= edge_roundings * epsilon * std::abs(here)) return false;
    const double fall = (left - right) * ((left - right) / (8 * (left + right)));
    return here - level < 2 * fall || here - level < std::min(left, right) / 4;
  }

  /// The last station towards a side at which an eigenfunction can be large, or past which a breakpoint lies.
  [[nodiscard]] std::ptrdiff_t outermost_live(int side, double top) const {
    // Dips that go on to the last octaves are oscillations that the stations alias, and not wells.
    constexpr std::ptrdiff_t last_octaves = 10 * stations_per_octave;
    const std::vector<double>& given = request_->breakpoints;
    bool aliased = false;
    for (std::ptrdiff_t i = last_[side]; i != last_[-side]; i -= side) {
      if (survey_[i].potential() < top && survey_[i].threshold() < top) return i;
      if (!given.empty() && (survey_.place(i) - (side > 0 ? given.back() : given.front())) * side <= 0)
        return i;
      if (i == home_ && ground_ < top) return i;
      if (aliased || i == last_[side] || !dips(i, top)) continue;
      aliased = std::isinf(whole_.end(side)) && std::abs(last_[side] - i) < last_octaves &&
                survey_[i].distance > std::sqrt(greatest_distance);
      if (!aliased) return i;
    }
    // Only a weak well or a boundary can bind. The slabs then start at a centre.
    const Ray& ray = survey_.ray_of(last_[side]);
    return std::isinf(whole_.end(side)) ? std::clamp(ray.nearest, last_[-1], last_[1])
                                        : std::clamp(ray.farthest, last_[-1], last_[1]);
  }

  /// Whether every station is usable up to the end.
  [[nodiscard]] bool complete(int side) const { return last_[side] == (side < 0 ? 0 : survey_.size() - 1); }

  [[noreturn]] void reject_level(int side, double top) const {
    if (!complete(side)) reject_station(last_[side] + side);
    throw ConvergenceError(
        "at the level " + to_text(top) +
        " the solutions have neither died nor become powers at x = " + to_text(survey_.place(last_[side])) +
        ", where the samples end; ask for fewer eigenvalues, or change the variable");
  }

  [[nodiscard]] std::optional<Stop> stop(int side, double top) const {
    const std::ptrdiff_t last = last_[side];
    const std::optional<EndTrend>& trend = trends_[side];
    if (!trend && (complete(side) || conditions_[side].value_or(dirichlet).b != 0))
      return Stop{last, ordinary_boundary(whole_.end(side), conditions_[side])};

    std::ptrdiff_t limit = last;
    const double size = std::max(std::abs(top), std::abs(ground_));
    const bool powers = trend && trend->has_powers() && trend->departure(last, size) <= worst_departure;
    const bool conditioned = trend && conditions_[side];
    if (trend && powers && std::isfinite(whole_.end(side))) {
      const double allowed = conditioned ? conditioned_departure : exact_departure;
      const Ray& ray = survey_.ray_of(last);
      const auto room = [&](std::ptrdiff_t i) {
        return (i - ray.farthest) * side > 4 * stations_per_octave &&
               (i - last_[-side]) * side > 4 * stations_per_octave;
      };
      const auto free = [&](std::ptrdiff_t i) {
        return ray.model == nullptr || ray.modelled(2 * survey_[i].distance);
      };
      while (room(limit) && free(limit - side) && trend->departure(limit - side, size) <= allowed)
        limit -= side;
    }
    if (trend && conditioned) return Stop{limit, trend->boundary(limit, conditions_[side], size)};

    double decay = 0;
    std::ptrdiff_t i = outermost_live(side, top);
    for (; (limit - i) * side > 0 && decay < underflow_depth; i += side) decay += survey_.decay(i, side, top);
    if (trend && powers && decay < underflow_depth) return Stop{limit, trend->boundary(limit, {}, size)};
    if (decay >= least_depth) return Stop{i, Boundary{Boundary::Kind::barrier, whole_.end(side)}};
    return {};
  }

  const Request* request_;
  Chart chart_;
  Panel whole_;
  Sides<std::optional<Robin>> conditions_;
  Sides<std::optional<Chart>> models_;
  Survey survey_;
  double ground_ = 0;             // a level above the lowest eigenvalue
  std::ptrdiff_t home_ = 0;       // a station where that says so
  Sides<std::ptrdiff_t> last_{};  // of the usable stations around it
  Sides<std::optional<EndTrend>> trends_;
  double continuum_ = infinity;
  double continuum_error_ = 0;
  double edge_ = infinity;
  double near_edge_ = infinity;
  bool blurred_ = false;
};

}  // namespace phaseroots::detail::eigen
