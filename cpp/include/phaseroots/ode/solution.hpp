// A solution of y'' + p y' + q y = 0: its roots, its values and its phase functions.
#pragma once

#include <algorithm>
#include <cmath>
#include <memory>
#include <stdexcept>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "phaseroots/ode/regions.hpp"
#include "phaseroots/ode/trajectory.hpp"
#include "phaseroots/roots/lazy_array.hpp"

namespace phaseroots {

/// What `solve` returns. Copies share their tables, and any number of threads may read at once. A point
/// outside the interval throws std::invalid_argument, and a result too large for a double
/// std::overflow_error.
class Solution {
 public:
  explicit Solution(detail::ode::Trajectory trajectory)
      : path_(std::make_shared<const detail::ode::Trajectory>(std::move(trajectory))) {
    list_roots();
  }

  [[nodiscard]] Interval interval() const { return {path_->whole().lo, path_->whole().hi}; }
  [[nodiscard]] double t0() const { return path_->t0; }
  [[nodiscard]] double y0() const { return path_->y0; }
  [[nodiscard]] double dy0() const { return path_->dy0; }

  /// The roots in the closed interval, ascending, and y' there.
  [[nodiscard]] LazyArray roots() const { return roots_; }
  [[nodiscard]] LazyArray slopes() const { return slopes_; }

  double operator()(double t) const { return finite("y", t, sample(t).value, y0()); }
  [[nodiscard]] double derivative(double t) const { return finite("y'", t, sample(t).slope, dy0()); }

  /// The local amplitude of y, which is at least |y|.
  [[nodiscard]] double envelope(double t) const {
    const double amplitude = sample(t).envelope;
    return finite("the envelope", t, amplitude, std::max(amplitude, std::abs(y0())));
  }

  /// The number of elements of `roots` in [lo, hi], which may reach past the interval.
  [[nodiscard]] Index count(double lo, double hi) const {
    if (!(lo <= hi)) {
      detail::reject("lo and hi", detail::to_text(lo) + " and " + detail::to_text(hi),
                     "numbers with lo <= hi");
    }
    return roots_before(hi, true) - roots_before(lo, false);
  }

  /// An estimate from above of the absolute error of every root. It is the length of the interval if rounding
  /// may have added or removed a root.
  [[nodiscard]] double error_estimate() const { return path_->error_estimate; }

  /// Why and where the answer is ill-conditioned, or nothing if it is not.
  [[nodiscard]] std::string warning() const {
    using detail::ode::Conditioning;
    if (path_->conditioning == Conditioning::good) return {};
    const std::string start =
        "the solution is ill-conditioned near t = " + detail::to_text(path_->worst_place);
    if (path_->conditioning == Conditioning::lost) {
      return start + ": it decays into a barrier until rounding decides its sign, so its values beyond are " +
             "unreliable and a root may be missing or spurious. Give y0 and dy0 where the solution is small";
    }
    return start + ": rounding is magnified there, so values and roots beyond have lost many digits";
  }

  /// One phase function for each region in which the normal form of q is positive, ascending. They are built
  /// by each call. `poll` is called now and then, and may throw to stop it.
  [[nodiscard]] std::vector<PhaseFunction> phases(const std::function<void()>& poll = [] {}) const {
    return detail::ode::Regions(*path_, poll).phases();
  }

  /// Storage for the Python package.
  void save(detail::panels::Writer& out) const { path_->save(out); }
  static Solution load(detail::panels::Reader& in) { return Solution(detail::ode::Trajectory::load(in)); }

 private:
  /// Lays the stored roots and those of the waves end to end.
  void list_roots() {
    std::vector<detail::Run> roots;
    std::vector<detail::Run> slopes;
    auto next = path_->roots.begin();
    const auto store_through = [&](double t) {
      std::vector<double> points;
      std::vector<double> values;
      for (; next != path_->roots.end() && next->t <= t; ++next) {
        points.push_back(next->t);
        values.push_back(next->slope);
      }
      if (points.empty()) return;
      roots.push_back(detail::stored_run(std::move(points)));
      slopes.push_back(detail::stored_run(std::move(values)));
    };
    for (const detail::ode::Segment& segment : path_->segments) {
      const auto* wave = std::get_if<detail::ode::WaveSegment>(&segment);
      if (wave == nullptr || wave->root_count() == 0) continue;
      store_through(wave->panel().lo);
      auto runs = detail::ode::WaveSegment::runs({path_, wave}, t0());
      roots.push_back(std::move(runs.first));
      slopes.push_back(std::move(runs.second));
    }
    store_through(interval().hi);
    roots_ = LazyArray(std::move(roots));
    slopes_ =
        LazyArray(std::move(slopes), "; scale y0 and dy0 down, or give them where the solution is large");
  }

  [[nodiscard]] detail::ode::Sample sample(double t) const {
    namespace ode = detail::ode;
    ode::require_within("t", t, interval());
    const ode::Segment& segment =
        *std::partition_point(path_->segments.begin(), path_->segments.end(),
                              [t](const ode::Segment& s) { return panel_of(s).hi < t; });
    if (const auto* slow = std::get_if<ode::SlowSegment>(&segment))
      return slow->at(t, path_->whole().width());
    if (const auto* wave = std::get_if<ode::WaveSegment>(&segment)) return wave->at(t);
    if (const auto* barrier = std::get_if<ode::BarrierSegment>(&segment)) return barrier->at(t);
    return std::get<ode::EndSegment>(segment).at(t);
  }

  [[nodiscard]] double finite(const char* name, double t, double value, double at_t0) const {
    const double result = t == t0() ? at_t0 : value;
    if (std::isfinite(result)) return result;
    throw std::overflow_error(std::string(name) + " is too large for a double at t = " + detail::to_text(t));
  }

  [[nodiscard]] Index roots_before(double t, bool inclusive) const {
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

  std::shared_ptr<const detail::ode::Trajectory> path_;
  LazyArray roots_;
  LazyArray slopes_;
};

}  // namespace phaseroots
