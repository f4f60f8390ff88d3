// The definitions of ode/solution.hpp.
#pragma once

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <utility>
#include <variant>

#include "phaseroots/detail/solution/regions.hpp"
#include "phaseroots/detail/solution/trajectory.hpp"
#include "phaseroots/ode/solution.hpp"

namespace phaseroots {

PHASEROOTS_API Solution::Solution(detail::solution::Trajectory trajectory)
    : path_(std::make_shared<const detail::solution::Trajectory>(std::move(trajectory))) {
  list_roots();
}

PHASEROOTS_API Interval Solution::interval() const { return {path_->whole().lo, path_->whole().hi}; }

PHASEROOTS_API double Solution::t0() const { return path_->t0; }

PHASEROOTS_API double Solution::y0() const { return path_->y0; }

PHASEROOTS_API double Solution::dy0() const { return path_->dy0; }

PHASEROOTS_API LazyArray Solution::roots() const { return roots_; }

PHASEROOTS_API LazyArray Solution::slopes() const { return slopes_; }

PHASEROOTS_API double Solution::operator()(double t) const { return finite("y", t, sample(t).value, y0()); }

PHASEROOTS_API double Solution::derivative(double t) const { return finite("y'", t, sample(t).slope, dy0()); }

PHASEROOTS_API double Solution::envelope(double t) const {
  const double amplitude = sample(t).envelope;
  return finite("the envelope", t, amplitude, std::max(amplitude, std::abs(y0())));
}

PHASEROOTS_API Index Solution::count(double lo, double hi) const {
  if (!(lo <= hi)) {
    detail::reject("lo and hi", detail::to_text(lo) + " and " + detail::to_text(hi), "numbers with lo <= hi");
  }
  return roots_before(hi, true) - roots_before(lo, false);
}

PHASEROOTS_API double Solution::error_estimate() const { return path_->error_estimate; }

PHASEROOTS_API std::string Solution::warning() const {
  using detail::solution::Conditioning;
  if (path_->conditioning == Conditioning::good) return {};
  const std::string start = "the solution is ill-conditioned near t = " + detail::to_text(path_->worst_place);
  if (path_->conditioning == Conditioning::lost) {
    return start + ": it decays into a barrier until rounding decides its sign, so its values beyond are " +
           "unreliable and a root may be missing or spurious. Give y0 and dy0 where the solution is small";
  }
  return start + ": rounding is magnified there, so values and roots beyond have lost many digits";
}

PHASEROOTS_API std::vector<PhaseFunction> Solution::phases(const std::function<void()>& poll) const {
  std::vector<PhaseFunction> result;
  for (auto& table : detail::solution::Regions(*path_, poll).phases()) result.emplace_back(std::move(table));
  return result;
}

PHASEROOTS_API void Solution::save(detail::panels::Writer& out) const { path_->save(out); }

PHASEROOTS_API Solution Solution::load(detail::panels::Reader& in) {
  return Solution(detail::solution::Trajectory::load(in));
}

PHASEROOTS_API void Solution::list_roots() {
  std::vector<detail::table::Run> roots;
  std::vector<detail::table::Run> slopes;
  auto next = path_->roots.begin();
  const auto store_through = [&](double t) {
    std::vector<double> points;
    std::vector<double> values;
    for (; next != path_->roots.end() && next->t <= t; ++next) {
      points.push_back(next->t);
      values.push_back(next->slope);
    }
    if (points.empty()) return;
    roots.push_back(detail::table::stored_run(std::move(points)));
    slopes.push_back(detail::table::stored_run(std::move(values)));
  };
  for (const detail::solution::Segment& segment : path_->segments) {
    const auto* wave = std::get_if<detail::solution::WaveSegment>(&segment);
    if (wave == nullptr || wave->root_count() == 0) continue;
    store_through(wave->panel().lo);
    auto runs = detail::solution::WaveSegment::runs({path_, wave}, t0());
    roots.push_back(std::move(runs.first));
    slopes.push_back(std::move(runs.second));
  }
  store_through(interval().hi);
  roots_ = LazyArray(detail::table::joined_ascending(std::move(roots)));
  slopes_ = LazyArray(detail::table::joined(
      std::move(slopes), "; scale y0 and dy0 down, or give them where the solution is large"));
}

PHASEROOTS_API detail::solution::Sample Solution::sample(double t) const {
  namespace solution = detail::solution;
  detail::require_within("t", t, interval());
  const solution::Segment& segment =
      *std::partition_point(path_->segments.begin(), path_->segments.end(),
                            [t](const solution::Segment& s) { return panel_of(s).hi < t; });
  if (const auto* slow = std::get_if<solution::SlowSegment>(&segment))
    return slow->at(t, path_->whole().width());
  if (const auto* wave = std::get_if<solution::WaveSegment>(&segment)) return wave->at(t);
  if (const auto* barrier = std::get_if<solution::BarrierSegment>(&segment)) return barrier->at(t);
  return std::get<solution::EndSegment>(segment).at(t);
}

PHASEROOTS_API double Solution::finite(const char* name, double t, double value, double at_t0) const {
  const double result = t == t0() ? at_t0 : value;
  if (std::isfinite(result)) return result;
  throw std::overflow_error(std::string(name) + " is too large for a double at t = " + detail::to_text(t));
}

PHASEROOTS_API Index Solution::roots_before(double t, bool inclusive) const {
  Index first = 0;
  Index stop = roots_.size();
  if (t > interval().hi || (inclusive && t == interval().hi)) return stop;
  if (t < interval().lo || (!inclusive && t == interval().lo)) return first;
  while (first < stop) {
    const Index middle = first + (stop - first) / 2;
    const double root = roots_[middle];
    if (root < t || (inclusive && root == t)) {
      first = middle + 1;
    } else {
      stop = middle;
    }
  }
  return first;
}

}  // namespace phaseroots
