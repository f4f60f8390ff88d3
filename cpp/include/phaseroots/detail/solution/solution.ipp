// The definitions of ode/solution.hpp.
#pragma once

#include <cmath>
#include <utility>

#include "phaseroots/detail/solution/regions.hpp"
#include "phaseroots/detail/solution/solution_table.hpp"
#include "phaseroots/ode/solution.hpp"

namespace phaseroots {

PHASEROOTS_API Solution::Solution(detail::solution::Trajectory trajectory)
    : table_(std::make_shared<const detail::solution::SolutionTable>(std::move(trajectory))) {}

PHASEROOTS_API Interval Solution::interval() const { return table_->path().bounds(); }

PHASEROOTS_API double Solution::t0() const { return table_->path().t0; }

PHASEROOTS_API double Solution::y0() const { return table_->path().y0; }

PHASEROOTS_API double Solution::dy0() const { return table_->path().dy0; }

PHASEROOTS_API LazyArray Solution::roots() const { return LazyArray(table_->root_list().roots); }

PHASEROOTS_API LazyArray Solution::slopes() const { return LazyArray(table_->root_list().slopes); }

PHASEROOTS_API double Solution::operator()(double t) const {
  (*this)(&t, 1, &t);
  return t;
}

PHASEROOTS_API double Solution::derivative(double t) const {
  derivative(&t, 1, &t);
  return t;
}

PHASEROOTS_API double Solution::envelope(double t) const {
  envelope(&t, 1, &t);
  return t;
}

PHASEROOTS_API double Solution::log_abs(double t) const {
  log_abs(&t, 1, &t);
  return t;
}

PHASEROOTS_API double Solution::log_derivative(double t) const {
  log_derivative(&t, 1, &t);
  return t;
}

PHASEROOTS_API void Solution::operator()(const double* t, Index count, double* out, int threads) const {
  table_->evaluate(detail::solution::Depth::value, t, count, out, threads);
}

PHASEROOTS_API void Solution::derivative(const double* t, Index count, double* out, int threads) const {
  table_->evaluate(detail::solution::Depth::slope, t, count, out, threads);
}

PHASEROOTS_API void Solution::envelope(const double* t, Index count, double* out, int threads) const {
  table_->evaluate(detail::solution::Depth::envelope, t, count, out, threads);
}

PHASEROOTS_API void Solution::log_abs(const double* t, Index count, double* out, int threads) const {
  namespace solution = detail::solution;
  const auto use = [out](Index i, double point, const solution::Sample& y) {
    out[i] = solution::log_abs_of(std::abs(y.value), y.log_scale, point);
  };
  table_->for_each_sample(solution::Depth::value, t, count, threads, use);
}

PHASEROOTS_API void Solution::log_derivative(const double* t, Index count, double* out, int threads) const {
  namespace solution = detail::solution;
  const auto use = [out](Index i, double point, const solution::Sample& y) {
    const double ratio = y.slope / y.value;
    out[i] = y.slope_shift == 0 ? ratio : detail::math::plain_times_exp(ratio, y.slope_shift);
    if (std::isinf(y.log_scale.hi) || !std::isfinite(out[i])) solution::reject_overflow("y'/y", point);
  };
  table_->for_each_sample(solution::Depth::slope, t, count, threads, use);
}

PHASEROOTS_API Index Solution::count(double lo, double hi) const {
  if (!(lo <= hi)) {
    detail::reject("lo and hi", detail::to_text(lo) + " and " + detail::to_text(hi), "numbers with lo <= hi");
  }
  return roots_before(hi, true) - roots_before(lo, false);
}

PHASEROOTS_API double Solution::error_estimate() const { return table_->path().error_estimate; }

PHASEROOTS_API std::string Solution::warning() const {
  using detail::solution::Conditioning;
  const detail::solution::Trajectory& path = table_->path();
  if (!path.caution.empty() || path.conditioning == Conditioning::good) return path.caution;
  const std::string start = "the solution is ill-conditioned near t = " + detail::to_text(path.worst_place);
  if (path.conditioning == Conditioning::lost) {
    return start + ": it decays into a barrier until rounding decides its sign, so its values beyond are " +
           "unreliable and a root may be missing or spurious. Give y0 and dy0 where the solution is small, " +
           "or recessive_at the end towards which it decays";
  }
  return start + ": rounding is magnified there, so values and roots beyond have lost many digits";
}

PHASEROOTS_API std::vector<PhaseFunction> Solution::phases(const std::function<void()>& poll) const {
  std::vector<PhaseFunction> result;
  for (auto& table : detail::solution::Regions(table_->path(), poll).phases())
    result.emplace_back(std::move(table));
  return result;
}

PHASEROOTS_API void Solution::save(detail::panels::Writer& out) const { table_->path().save(out); }

PHASEROOTS_API Solution Solution::load(detail::panels::Reader& in) {
  return Solution(detail::solution::Trajectory::load(in));
}

PHASEROOTS_API Index Solution::roots_before(double t, bool inclusive) const {
  const LazyArray list = roots();
  Index first = 0;
  Index stop = list.size();
  if (t > interval().hi || (inclusive && t == interval().hi)) return stop;
  if (t < interval().lo || (!inclusive && t == interval().lo)) return first;
  while (first < stop) {
    const Index middle = first + (stop - first) / 2;
    const double root = list[middle];
    if (root < t || (inclusive && root == t)) {
      first = middle + 1;
    } else {
      stop = middle;
    }
  }
  return first;
}

}  // namespace phaseroots
