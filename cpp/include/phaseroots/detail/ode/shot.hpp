// One real solution over a whole domain: how it starts, and how it meets each kind of end.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <iterator>
#include <optional>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "phaseroots/detail/ode/continuation.hpp"
#include "phaseroots/detail/ode/domain.hpp"
#include "phaseroots/detail/ode/march.hpp"

namespace phaseroots::detail::ode {

class Shot {
 public:
  /// With these initial values, or as the recessive solution, whose scale y0 sets if the problem has a t0.
  Shot(const Problem& problem, const Domain& domain, double y0, double dy0)
      : problem_(&problem), domain_(&domain), y0_(y0), dy0_(dy0) {
    if (problem.recessive_side != 0) {
      start_recessive(domain.end(problem.recessive_side));
      return;
    }
    const double t0 = problem.t0.value_or(0);
    for (const int side : {-1, 1}) {
      if (t0 != problem.whole.end(side) || domain.end(side).kind == End::Kind::ordinary) continue;
      start_singular(domain.end(side));
      return;
    }
    for (const int side : {-1, 1}) {
      if (t0 != problem.whole.end(side))
        go_on(March(problem, side, {y0, dy0, {}, 0}), domain.boundary_at(t0));
    }
  }

  /// The marches away from the start, to the left and to the right.
  [[nodiscard]] const std::array<Leg, 2>& outward() const { return outward_; }
  /// Those from a singular end that the solution turned out to be recessive at.
  [[nodiscard]] const std::array<Leg, 2>& inward() const { return inward_; }
  [[nodiscard]] const std::string& caution() const { return caution_; }

  /// By how much, as a logarithm, y falls short of leaving the range of doubles where its march starts.
  [[nodiscard]] double shortfall() const {
    // The logarithm of the least double, with room for the size of a normalised state.
    constexpr double out_of_range = 750;
    if (problem_->recessive_side == 0) return 0;
    const End& end = domain_->end(problem_->recessive_side);
    if (end.kind != End::Kind::infinite || std::isfinite(end.recessive.power)) return 0;
    const Frame& frame = frame_of(outward_[slot(-end.side)].segments.front());
    const double level = frame.log_scale(-frame.direction()).hi;
    if (end.recessive.power > 0) return out_of_range - level;
    return out_of_range + level - std::min(std::log(frame.panel().half()), 0.0);
  }

  /// Lays the legs end to end.
  Trajectory trajectory() && {
    Trajectory result;
    result.resolution = problem_->resolution;
    double waves = 0;
    const auto append = [&](Leg& leg) {
      if (leg.direction < 0) {
        std::reverse(leg.segments.begin(), leg.segments.end());
        std::reverse(leg.roots.begin(), leg.roots.end());
      }
      if (result.segments.empty()) result.segments.swap(leg.segments);
      std::move(leg.segments.begin(), leg.segments.end(), std::back_inserter(result.segments));
      result.roots.insert(result.roots.end(), leg.roots.begin(), leg.roots.end());
      waves += leg.wave_roots;
    };
    append(inward_[0]);
    append(outward_[0]);
    if (problem_->recessive_side == 0 && y0_ == 0)
      result.roots.push_back({problem_->t0.value_or(0), dy0_, 0});
    append(outward_[1]);
    append(inward_[1]);
    if (waves + static_cast<double>(result.roots.size()) > max_size) reject_root_count(problem_->whole.hi);
    result.interval = Interval{problem_->whole.lo, problem_->whole.hi};
    result.t0 = problem_->t0.value_or(0);
    result.y0 = y0_;
    result.dy0 = dy0_;
    if (problem_->recessive_side != 0) set_anchor(result);
    return result;
  }

 private:
  /// Initial values at a singular end must fit the equation to this, relative.
  static constexpr double slope_margin = 1e-8;
  /// A solution is taken for the recessive one if it differs by no more than this many times its error bound,
  /// provided that the bound is this small.
  static constexpr double recessive_margin = 2;
  static constexpr double telling_error = 1e-3;

  static std::size_t slot(int side) { return side > 0 ? 1 : 0; }
  [[nodiscard]] std::size_t coefficients() const { return problem_->coefficients.size(); }

  static DoubleDouble log_size(double value) { return log(DoubleDouble(std::abs(value))); }

  /// A floating march of the recessive solution from an end. Where y follows a power, its state is the
  /// solution that is asymptotic to s^r, over radius^r.
  [[nodiscard]] March recessive_march(const End& end) const {
    if (end.kind == End::Kind::ordinary) return {*problem_, -end.side, {0, -1.0 * end.side, {}, 0}, true};
    const bool infinite = end.kind == End::Kind::infinite;
    const double offset = infinite ? end.edge - end.base : -end.side * end.radius;
    State start{1, end.recessive.exponent / offset, {}, 0};
    if (end.kind == End::Kind::regular)
      start = PowerSegment(end_frame(end, end.radius, {}), end.recessive.power, end.series).edge();
    const double rounding = handover_roundings * epsilon * std::abs(start.value * start.slope);
    start.wronskian_error = rounding + end.recessive.error * start.value * start.value / std::abs(offset);
    March march(*problem_, -end.side, start, true);
    if (infinite) {
      march.cross(domain_->cells(), domain_->outer_boundary(end.side), domain_->boundary_at(end.kept));
      march.forget();
    }
    const Series terms =
        end.kind == End::Kind::regular ? Series(end.series) : constant_series(march.state().value);
    if (auto segment = continuation(end, end.recessive, terms, {})) march.append(std::move(*segment));
    return march;
  }

  [[nodiscard]] std::size_t first_boundary(const End& end) const {
    return end.kind == End::Kind::infinite ? domain_->boundary_at(end.kept)
                                           : domain_->outer_boundary(end.side);
  }

  /// Gives a march from a finite end, which has not yet moved, the scale at which y / s^r tends to `factor`.
  static void anchor_at_end(March& march, const End& end, double factor) {
    const double power = end.kind == End::Kind::ordinary ? 0 : end.recessive.power;
    const DoubleDouble log_scale = power == 0 ? DoubleDouble() : log_size(end.radius) * power;
    march.anchor(std::copysign(1.0, factor), log_scale + log_size(factor));
  }

  void start_recessive(const End& end) {
    March march = recessive_march(end);
    std::size_t boundary = first_boundary(end);
    const bool power = end.kind != End::Kind::infinite && std::isfinite(end.recessive.power);
    if (problem_->t0 == end.place) {
      if (end.kind == End::Kind::ordinary || end.recessive.power != 0) reject_scale(end.place);
      anchor_at_end(march, end, y0_);
    } else if (!problem_->t0 && power) {
      anchor_at_end(march, end, 1);
    } else {
      const double t0 = problem_->t0.value_or(0);
      if (problem_->t0 && t0 == problem_->whole.end(-end.side) &&
          domain_->end(-end.side).kind != End::Kind::ordinary)
        return scale_at_far_end(std::move(march), boundary);
      const std::size_t anchor = problem_->t0 ? domain_->boundary_at(t0) : calm_boundary(end);
      if (problem_->t0 && meet_before_t0(march, boundary, anchor)) return;
      march.cross(domain_->cells(), boundary, anchor);
      boundary = anchor;
      problem_->t0 ? scale_at_t0(march, anchor)
                   : march.anchor(1, -log_size(amplitude(march.state(), anchor)));
    }
    go_on(std::move(march), boundary);
  }

  /// The amplitude of y at a boundary, in the units of the state.
  [[nodiscard]] double amplitude(const State& state, std::size_t boundary) const {
    return std::hypot(state.value, state.slope / domain_->rate(boundary));
  }

  /// A boundary near which a solution that is recessive at an end is neither tiny nor huge.
  [[nodiscard]] std::size_t calm_boundary(const End& end) const {
    std::size_t boundary = domain_->first_turn(end.side);
    if (boundary == domain_->outer_boundary(-end.side) &&
        domain_->end(-end.side).kind != End::Kind::ordinary) {
      if (end.kind == End::Kind::infinite) {
        boundary = domain_->boundary_at(end.calm);
      } else {
        for (std::size_t i = 0; i <= domain_->cells().size(); ++i)
          boundary = domain_->rate(i) < domain_->rate(boundary) ? i : boundary;
      }
    }
    return end.side > 0 ? std::min(boundary, first_boundary(end)) : std::max(boundary, first_boundary(end));
  }

  [[noreturn]] static void reject_scale(double t0) {
    reject("t0", to_text(t0), "away from this end, at which the recessive solution is 0 or infinite");
  }

  void scale_at_t0(March& march, std::size_t boundary) {
    const State& state = march.state();
    const double size = amplitude(state, boundary);
    const double error = state.wronskian_error / (domain_->rate(boundary) * size) + epsilon * size;
    const std::string t0 = to_text(problem_->t0.value_or(0));
    if (!(error < Verdict::lost_loss * std::abs(state.value)))
      reject("t0", t0, "away from the roots of the recessive solution, since y0 sets its scale there");
    if (size > Verdict::sensitive_gain * std::abs(state.value)) {
      caution_ = "t0 = " + t0 +
                 " is so near a root of the recessive solution that the scale that y0 sets has " +
                 "lost many digits. Give y0 where the solution is large";
    }
    march.anchor(std::copysign(1.0, y0_) * std::copysign(1.0, state.value),
                 log_size(y0_) - log_size(state.value));
  }

  /// t0 is the other end, which is singular, so y0 is the limit of y there.
  void scale_at_far_end(March march, std::size_t from) {
    const int side = march.direction();
    if (domain_->end(side).kind != End::Kind::regular) reject_scale(domain_->end(side).place);
    const std::size_t anchor = calm_boundary(domain_->end(-side));
    march.cross(domain_->cells(), from, anchor);
    march.anchor(1, -log_size(amplitude(march.state(), anchor)));
    go_on(std::move(march), anchor);
    scale_last_ = true;
  }

  /// A solution that is recessive at both ends loses digits on its way into the second, so a t0 there must
  /// not set the scale of this march. Tries to meet one from that end first, and moves `from` on.
  bool meet_before_t0(March& march, std::size_t& from, std::size_t t0) {
    const End& ahead = domain_->end(march.direction());
    if (ahead.kind != End::Kind::regular || domain_->end(-ahead.side).kind == End::Kind::infinite)
      return false;
    const std::size_t turn = domain_->first_turn(ahead.side);
    if (ahead.side > 0 ? turn <= from || t0 <= turn : turn >= from || t0 >= turn) return false;
    march.cross(domain_->cells(), std::exchange(from, turn), turn);
    if (!meet_recessive(march.state(), ahead, turn)) return false;
    march.anchor(1, march.state().log_scale);
    outward_[slot(ahead.side)] = march.take();
    return scale_last_ = true;
  }

  /// Initial values at a regular singular end determine a solution if no nonzero one has y = y' = 0 there, so
  /// r₊ <= 1. They are those of s^r₊ if r₊ is 0 or 1, or else those of s^r₋ for r₋ = 0.
  void start_singular(const End& end) {
    if (end.kind != End::Kind::regular) return start_irregular(end);
    const double inward_slope = -end.side * dy0_;
    const double upper = end.recessive.power;
    const double radius = euler_radius(end, coefficients(), end.radius, false);
    const EndModel model = sliver_model(end, radius);
    // With q of the order 1/s, y' tends to a multiple of y. With a stronger singularity it is infinite.
    const bool simple_pole = model.weight != 0 && model.power == 1;
    const bool bounded_slope = model.weight == 0 || model.power >= 1;
    const double residue = 1 - upper - model.lower;  // of p
    const double implied = simple_pole && residue != 0 ? -y0_ * model.weight / radius / residue : 0;
    const bool follows =
        bounded_slope && std::abs(inward_slope - implied) <= slope_margin * std::abs(implied);
    if ((upper == 1 && y0_ == 0) || (upper == 0 && follows)) {
      March march = recessive_march(end);
      anchor_at_end(march, end, upper == 1 ? inward_slope : y0_);
      return go_on(std::move(march), first_boundary(end));
    }
    const bool free_slope = upper == 1 && (model.weight == 0 || model.power > 1 + EndSegment::power_margin);
    if (model.lower != 0 || y0_ == 0 || !(free_slope || (upper < 1 && follows))) reject_start(end);
    State start{y0_, free_slope ? inward_slope : 0, {}, 0};
    start.normalize(radius);
    EndSegment sliver = EndSegment::from_end(end_frame(end, radius, start.log_scale), model, start.value,
                                             start.slope * radius);
    March march(*problem_, -end.side, sliver.edge());
    march.append(std::move(sliver));
    cross_modelled(march, end, radius);
    go_on(std::move(march), first_boundary(end));
  }

  /// Where a strong pole of p leaves one solution bounded, that has y'/y = -q/p.
  void start_irregular(const End& end) {
    const double implied = -end.side * y0_ * end.recessive.exponent / end.radius;
    const double margin = slope_margin * (std::abs(implied) + std::abs(y0_) / problem_->whole.width());
    if (end.recessive.power != 0 || !(end.dominant.power < 0 && std::abs(dy0_ - implied) <= margin))
      reject_start(end);
    March march = recessive_march(end);
    anchor_at_end(march, end, y0_);
    go_on(std::move(march), first_boundary(end));
  }

  [[noreturn]] static void reject_start(const End& end) {
    throw std::invalid_argument(
        "t0 must be away from this singular end, where no one solution has the given y0 and dy0, got " +
        to_text(end.place) + ". For the solution that is regular or smallest there, give recessive_at = " +
        to_text(end.place) + " in place of y0 and dy0");
  }

  [[nodiscard]] EndModel sliver_model(const End& end, double radius) const {
    const PowerFit& q = end.model.value().fits[0];
    const double weight = q.exponent > -2 ? modelled_euler(end, coefficients(), radius).c : 0;
    return {end.dominant.power, end.recessive.power, weight, q.exponent + 2};
  }

  /// Crosses the cells between the radius of a regular end and a sliver of this width.
  void cross_modelled(March& march, const End& end, double sliver) const {
    if (sliver == end.radius) return;
    const std::vector<Cell> cells = domain_->modelled_cells(end, sliver, end.radius);
    march.cross(cells, march.direction() > 0 ? 0 : cells.size(), march.direction() > 0 ? cells.size() : 0);
  }

  /// Marches from a boundary to the end that lies ahead.
  void go_on(March march, std::size_t from) {
    const End& end = domain_->end(march.direction());
    const std::size_t last = domain_->outer_boundary(end.side);
    if (end.kind == End::Kind::regular) {
      const std::size_t turn = domain_->first_turn(end.side);
      const std::size_t meeting = end.side > 0 ? std::max(turn, from) : std::min(turn, from);
      march.cross(domain_->cells(), from, meeting);
      if (!meet_recessive(march.state(), end, meeting)) {
        const double radius = euler_radius(end, coefficients(), end.radius, false);
        march.cross(domain_->cells(), meeting, last);
        cross_modelled(march, end, radius);
        const State entry = march.state();
        march.finish({end_frame(end, radius, entry.log_scale), sliver_model(end, radius), entry},
                     beyond_euler(end, coefficients(), radius, false));
      }
    } else {
      march.cross(domain_->cells(), from, last);
      if (end.kind == End::Kind::ordinary) {
        march.close(domain_->place(from));
      } else if (auto segment = continuation(end, end.dominant, constant_series(march.state().value),
                                             march.state().log_scale)) {
        march.append(std::move(*segment));
      }
    }
    outward_[slot(end.side)] = march.take();
  }

  /// Marching into a singular end magnifies the rounding of a recessive solution without bound. So if the
  /// state at this boundary is that solution's, to within its error, the rest is marched from the end.
  bool meet_recessive(State state, const End& end, std::size_t boundary) {
    March march = recessive_march(end);
    march.cross(domain_->cells(), first_boundary(end), boundary);
    const double length = 1 / domain_->rate(boundary);
    State other = march.state();
    state.normalize(length);
    other.normalize(length);
    const double size = amplitude(state, boundary);
    const double other_size = amplitude(other, boundary);
    const double angle =
        (state.value * other.slope - state.slope * other.value) * length / (size * other_size);
    const double error = handover_roundings * epsilon + state.wronskian_error * length / (size * size) +
                         other.wronskian_error * length / (other_size * other_size);
    // Each march owns a root at its exit, so they must not meet at one.
    const bool clear = std::abs(other.value) > recessive_margin * error * other_size;
    if (!(std::abs(angle) <= recessive_margin * error && error <= telling_error && clear)) return false;
    const double factor = (state.value * other.value + state.slope * length * (other.slope * length)) /
                          (other_size * other_size);
    march.anchor(std::copysign(1.0, factor), log_size(factor) + (state.log_scale - other.log_scale));
    inward_[slot(end.side)] = march.take();
    return true;
  }

  /// Sets t0, y0 and dy0 of a recessive solution.
  void set_anchor(Trajectory& result) const {
    if (scale_last_) {
      const Sample y = result.at(result.t0, Depth::value);
      if (std::isinf(y.log_scale.hi) || y.value == 0) reject_scale(result.t0);
      result.rescale(std::copysign(1.0, y0_) * std::copysign(1.0, y.value),
                     log_size(y0_) - log_size(y.value) - y.log_scale);
    }
    if (problem_->t0) {
      result.y0 = y0_;
      result.dy0 = result.at(result.t0).dy();
      if (std::isfinite(result.dy0)) return;
      reject("t0", to_text(result.t0), "a point at which y' is a finite float for this y0");
    }
    const End& end = domain_->end(problem_->recessive_side);
    const auto anchored = [&](double t) {
      if (t < result.whole().lo || t > result.whole().hi) return false;
      result.set_anchor(t);
      return std::isnormal(result.y0) && std::isfinite(result.dy0);
    };
    if (anchored(domain_->place(calm_boundary(end)))) return;
    // y / s^r tends to 1, so y is moderate at s = 1, or else where its scale passes through 1.
    if (anchored(end.place - end.side)) return;
    for (const Segment& segment : result.segments) {
      const Frame& frame = frame_of(segment);
      if (std::abs(frame.log_scale(0.0).hi) < exponent_limit && anchored(frame.span().middle())) return;
    }
    result.set_anchor(end.place);
    if (std::isfinite(result.y0) && std::isfinite(result.dy0)) return;
    throw std::invalid_argument("the recessive solution is too large for a float everywhere: give y0 and t0");
  }

  const Problem* problem_;
  const Domain* domain_;
  double y0_;
  double dy0_;
  std::array<Leg, 2> outward_;
  std::array<Leg, 2> inward_;
  bool scale_last_ = false;  // whether y0 sets the scale only once the legs are joined
  std::string caution_;
};

}  // namespace phaseroots::detail::ode
