// The definitions of eigen/prolate.hpp. Each equation is symmetric, so it is solved on half of its interval
// with a condition at the centre. That parts the pairs of nearly equal eigenvalues, and keeps the relative
// accuracy of the zeros near 0.
#pragma once

#include <algorithm>
#include <cmath>
#include <string>
#include <utility>

#include "phaseroots/detail/eigen/eigenfunction.hpp"
#include "phaseroots/eigen/prolate.hpp"

namespace phaseroots {
namespace detail::eigen {

/// The coefficients for s = x - origin, where the origin is 0 or 1. Then 1 - x is exact. (DLMF 30.2.1)
inline Functions spheroidal_functions(double square, double order, double origin) {
  const auto p = [origin](double s) { return ((1 - origin) - s) * ((1 + origin) + s); };
  const auto q = [=](double s) { return square * (origin + s) * (origin + s) + order * order / p(s); };
  const auto batched = [](auto function) {
    return [function](const std::vector<double>& points, double* values) {
      std::transform(points.begin(), points.end(), values, function);
    };
  };
  return {batched(q), batched(p), {}};
}

/// The problem on (0, 1) whose last eigenvalue is the wanted one.
inline SturmLiouville half_spheroidal(Index m, Index n, double c, bool oblate) {
  if (m < 0 || m > max_spheroidal_order) reject("m", std::to_string(m), "from 0 to 10^9");
  if (n < m || n > max_degree) reject("n", std::to_string(n), "from m to 10^12");
  if (!(0 <= c && c <= max_bandwidth)) reject("c", to_text(c), "from 0 to 1e12");
  const double square = oblate ? -c * c : c * c;
  Request request;
  request.functions = spheroidal_functions(square, static_cast<double>(m), 0);
  request.at_right_end = spheroidal_functions(square, static_cast<double>(m), 1);
  request.interval = {0, 1};
  request.count = (n - m) / 2 + 1;
  request.left = (n - m) % 2 == 0 ? neumann : dirichlet;
  return SturmLiouville(std::move(request));
}

inline double last_eigenvalue(const SturmLiouville& problem) {
  return problem.eigenvalues()[problem.size() - 1];
}

PHASEROOTS_API double spheroidal_value(Index m, Index n, double c, bool oblate) {
  return last_eigenvalue(half_spheroidal(m, n, c, oblate));
}

/// Table 28.2.2 of the DLMF gives the conditions at 0 and π/2.
PHASEROOTS_API double mathieu_value(Index m, double q, bool odd) {
  if (m < (odd ? 1 : 0) || m > max_degree)
    reject("m", std::to_string(m), odd ? "from 1 to 10^12" : "from 0 to 10^12");
  if (!(std::abs(q) <= max_bandwidth)) reject("q", to_text(q), "from -1e12 to 1e12");
  SturmLiouvilleOptions options;
  options.left = odd ? dirichlet : neumann;
  options.right = odd == (m % 2 == 0) ? dirichlet : neumann;
  const auto potential = [q](double x) { return 2 * q * std::cos(2 * x); };
  return last_eigenvalue(
      SturmLiouville(potential, {0, wide_pi().hi / 2}, (odd ? m - 1 : m) / 2 + 1, options));
}

inline Trajectory prolate_function(Index n, double c, Index m, double& lambda) {
  const SturmLiouville half = half_spheroidal(m, n, c, false);
  const Poll poll = [] {};
  const Index k = half.size() - 1;
  const Eigenvalue eigenvalue = find_eigenvalue(half.medium(), k, poll);
  lambda = eigenvalue.value;
  // Each half comes positive beside its left end.
  Trajectory left = eigenfunction(half.medium().reflected(), k, eigenvalue, 0.5, poll);
  Trajectory right = eigenfunction(half.medium(), k, eigenvalue, 0.5, poll);
  const bool odd = (n - m) % 2 != 0;
  if (odd) left.rescale(-1, 0.0);
  if (k % 2 != 0) right.rescale(-1, 0.0);
  const solution::Sample centre = right.at(0);
  if (odd) left.roots.push_back({0, centre.dy(), 0});
  Trajectory whole = Trajectory::join(std::move(left), std::move(right));
  whole.t0 = 0;
  whole.y0 = odd ? 0 : centre.y();
  whole.dy0 = odd ? centre.dy() : 0;
  return whole;
}

}  // namespace detail::eigen

PHASEROOTS_API ProlateZeros::ProlateZeros(Index n, double c, Index m)
    : function_(detail::eigen::prolate_function(n, c, m, eigenvalue_)) {}

}  // namespace phaseroots
