// The options of a Sturm-Liouville problem.
#pragma once

#include <array>
#include <functional>
#include <optional>
#include <vector>

#include "phaseroots/ode/options.hpp"
#include "phaseroots/types.hpp"

namespace phaseroots {

/// The condition a y + b p y' = 0, with the same signs at both ends.
struct Robin {
  double a;
  double b;
};

inline constexpr Robin dirichlet{1, 0};
inline constexpr Robin neumann{0, 1};

struct SturmLiouvilleOptions {
  /// Positive inside the interval. They are 1 by default.
  std::function<double(double)> p;
  std::function<double(double)> w;
  /// By default the solution is the recessive one, which at an ordinary end has y = 0.
  std::optional<Robin> left;
  std::optional<Robin> right;
  /// Points at which the coefficients have kinks, jumps or narrow features, in any order.
  std::vector<double> breakpoints;
};

namespace detail::eigen {

/// q, p and w for many points at a time. An empty p or w is 1.
using Functions = std::array<ode::BatchFunction, 3>;

/// A problem as it is stated, not yet checked.
struct Request {
  Functions functions;
  Interval interval{};
  /// Exactly one of these says which eigenvalues are wanted.
  std::optional<Index> count;
  std::optional<double> below;
  std::optional<Robin> left;
  std::optional<Robin> right;
  std::vector<double> breakpoints;
  /// The coefficients as functions of x less the right end, if they are known. They then need no model there.
  std::optional<Functions> at_right_end;
  Poll poll = [] {};
};

}  // namespace detail::eigen
}  // namespace phaseroots
