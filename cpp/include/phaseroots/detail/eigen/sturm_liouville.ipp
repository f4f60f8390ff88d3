// The definitions of eigen/sturm_liouville.hpp.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <stdexcept>
#include <utility>

#include "phaseroots/detail/eigen/eigenfunction.hpp"
#include "phaseroots/detail/eigen/spectrum.hpp"
#include "phaseroots/detail/eigen/tabulate.hpp"
#include "phaseroots/eigen/sturm_liouville.hpp"

namespace phaseroots {
namespace detail::eigen {

/// The request refers to q and to the functions of the options.
inline Request stated(const std::function<double(double)>& q, const Interval& interval,
                      const SturmLiouvilleOptions& options, std::optional<Index> count,
                      std::optional<double> below) {
  if (!q) reject("q", "an empty function", "callable");
  Request request;
  request.functions[of_q] = ode::batched(q);
  if (options.p) request.functions[of_p] = ode::batched(options.p);
  if (options.w) request.functions[of_w] = ode::batched(options.w);
  request.interval = interval;
  request.count = count;
  request.below = below;
  request.left = options.left;
  request.right = options.right;
  request.breakpoints = options.breakpoints;
  return request;
}

inline Poll or_nothing(const Poll& poll) {
  return poll ? poll : [] {};
}

inline void check_index(Index k, Index size) {
  if (0 <= k && k < size) return;
  throw std::out_of_range("index " + std::to_string(k) + " is outside the " + std::to_string(size) +
                          " eigenvalues that are held");
}

PHASEROOTS_API double tabulated_potential(const Medium& medium, double x) {
  const auto slab = std::partition_point(medium.slabs.begin(), medium.slabs.end(),
                                         [x](const Slab& s) { return s.origin + s.panel.hi < x; });
  if (slab == medium.slabs.end() || !(x - slab->origin >= slab->panel.lo))
    return std::numeric_limits<double>::quiet_NaN();
  return slab->potential_at(x - slab->origin);
}

PHASEROOTS_API std::vector<double> slab_edges(const Medium& medium) {
  const auto bound = [&](int side) {
    const Boundary& boundary = medium.boundaries[side];
    return boundary.kind == Boundary::Kind::ordinary ? boundary.end
                                                     : std::nextafter(boundary.end, -side * infinity);
  };
  const auto place = [&](const Slab& slab, int side) {
    return std::clamp(slab.origin + slab.panel.end(side), bound(-1), bound(1));
  };
  std::vector<double> edges{place(medium.slabs.front(), -1)};
  for (const Slab& slab : medium.slabs) edges.push_back(place(slab, 1));
  return edges;
}

}  // namespace detail::eigen

PHASEROOTS_API SturmLiouville::SturmLiouville(const std::function<double(double)>& q,
                                              const Interval& interval, Index count,
                                              const SturmLiouvilleOptions& options)
    : SturmLiouville(detail::eigen::stated(q, interval, options, count, {})) {}

PHASEROOTS_API SturmLiouville SturmLiouville::below(const std::function<double(double)>& q,
                                                    const Interval& interval, double bound,
                                                    const SturmLiouvilleOptions& options) {
  return SturmLiouville(detail::eigen::stated(q, interval, options, {}, bound));
}

PHASEROOTS_API SturmLiouville::SturmLiouville(detail::eigen::Request request) {
  detail::eigen::Tabulation tables = detail::eigen::tabulate(std::move(request));
  hold(std::move(tables.medium), tables.size);
}

PHASEROOTS_API void SturmLiouville::hold(detail::eigen::Medium medium, Index count) {
  medium_ = std::make_shared<const detail::eigen::Medium>(std::move(medium));
  eigenvalues_ = LazyArray(detail::eigen::eigenvalue_runs(medium_, count));
}

PHASEROOTS_API Index SturmLiouville::size() const { return eigenvalues_.size(); }

PHASEROOTS_API Interval SturmLiouville::interval() const {
  return {medium_->boundaries[-1].end, medium_->boundaries[1].end};
}

PHASEROOTS_API LazyArray SturmLiouville::eigenvalues() const { return eigenvalues_; }

PHASEROOTS_API Solution SturmLiouville::eigenfunction(Index k, const Poll& poll) const {
  namespace eigen = detail::eigen;
  eigen::check_index(k, size());
  const eigen::Eigenvalue eigenvalue = eigen::find_eigenvalue(*medium_, k, eigen::or_nothing(poll));
  return Solution(eigen::eigenfunction(*medium_, k, eigenvalue, 1, eigen::or_nothing(poll)));
}

PHASEROOTS_API double SturmLiouville::error_estimate(Index k, const Poll& poll) const {
  detail::eigen::check_index(k, size());
  const detail::eigen::Eigenvalue alone =
      detail::eigen::find_eigenvalue(*medium_, k, detail::eigen::or_nothing(poll));
  double held = 0;
  eigenvalues_.read(k, k + 1, &held, 1, poll);
  return alone.error + std::abs(held - alone.value);
}

PHASEROOTS_API double SturmLiouville::continuum() const { return medium_->continuum; }

PHASEROOTS_API std::string SturmLiouville::warning() const { return medium_->warning; }

PHASEROOTS_API void SturmLiouville::save(detail::panels::Writer& out) const {
  out.write(static_cast<double>(size()));
  medium_->save(out);
}

PHASEROOTS_API SturmLiouville SturmLiouville::load(detail::panels::Reader& in) {
  const double count = in.number();
  detail::panels::Reader::require(0 <= count && count <= max_size && count == std::floor(count),
                                  "a count is out of range");
  SturmLiouville result;
  result.hold(detail::eigen::Medium::load(in), static_cast<Index>(count));
  return result;
}

}  // namespace phaseroots
