// The statement of a problem for y'' + p y' + q y = 0, and its limits.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <complex>
#include <cstddef>
#include <functional>
#include <optional>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "phaseroots/detail/config.hpp"
#include "phaseroots/detail/ode/coefficient.hpp"
#include "phaseroots/detail/solution/state.hpp"
#include "phaseroots/ode/options.hpp"

namespace phaseroots::detail::ode {

using namespace solution;

/// q, then p.
template <class T>
using Pair = std::array<T, 2>;

/// Within these, no product of a width and a coefficient leaves the range of a double unnoticed.
inline constexpr double greatest_end = 1e100;
inline constexpr double least_width = 1e-100;
/// Below the first, a tolerance is under the rounding of q. Above the second, roots could be miscounted.
inline constexpr double least_tolerance = 1e-16;
inline constexpr double greatest_tolerance = 1e-3;
/// Cells of this many points in all take about 500 MB and some seconds. Each breakpoint allows a few more.
inline constexpr std::size_t most_points = std::size_t{24} * 400'000;
inline constexpr std::size_t cells_per_breakpoint = 16;
inline constexpr std::size_t most_breakpoints = 1'000'000;

/// Near rounding, or the paper's value for its method. At a low order it is what about a thousand panels
/// reach.
inline double default_tolerance(const SolveOptions& options) {
  constexpr double near_rounding = 1e-15;
  constexpr double of_the_paper = 1e-13;
  constexpr double narrowest_panel = 1e-3;
  // From this term on, that panel's coefficients are below either.
  constexpr double negligible_term = 6;
  const bool windowed = options.method == Method::windowed;
  const double first_tested = windowed ? std::ceil(options.order / 2.0) : options.order - 2.0;
  return std::max(windowed ? of_the_paper : near_rounding,
                  first_tested < negligible_term ? std::pow(narrowest_panel, first_tested) : 0);
}

/// A checked problem.
struct Problem {
  Coefficients coefficients;  // q, and p if there is one
  std::function<void()> poll;
  Panel whole;
  /// -1 if the solution is recessive at the left end, 1 at the right, and 0 if it has initial values.
  int recessive_side = 0;
  std::optional<double> t0;  // absent only for a recessive solution without a scale
  std::complex<double> y0;
  std::complex<double> dy0;
  std::vector<double> breakpoints;  // ascending, and inside the interval
  Method method;
  Resolution resolution;
  std::size_t most_cells;

  Problem(Equation equation, const Interval& interval, const InitialValues& values,
          const SolveOptions& options)
      : poll(std::move(equation.poll)),
        whole{std::min(interval.lo, interval.hi), std::max(interval.lo, interval.hi)},
        t0(options.t0),
        y0(values.y0.value_or(0)),
        dy0(values.dy0.value_or(0)),
        method(options.method),
        resolution{options.order, options.tol ? *options.tol : default_tolerance(options)} {
    coefficients.reserve(2);
    coefficients.push_back({"q", 2, std::move(equation.q)});
    if (equation.p) coefficients.push_back({"p", 1, std::move(equation.p)});
    check_interval(interval, options.recessive_at);
    if (recessive_side == 0) t0 = t0.value_or(interval.lo);
    if (t0) t0 = onto_interval(*t0);
    check_values(values);
    if (resolution.order < least_order || resolution.order > greatest_order) {
      reject("order", std::to_string(resolution.order), "from 4 to 64");
    }
    require_within("tol", resolution.tolerance, {least_tolerance, greatest_tolerance});
    take_breakpoints(options.breakpoints);
    most_cells = most_points / std::max(resolution.order, SolveOptions().order) +
                 cells_per_breakpoint * breakpoints.size();
    most_cells = std::min(most_cells, equation.most_cells);
  }

 private:
  /// Whether only rounding, as in 0.1 * 3, keeps a point from being an end.
  [[nodiscard]] bool means_end(double t, int side) const {
    constexpr double rounding = 0x1p-50;
    const double end = whole.end(side);
    return t == end || (std::isfinite(end) && std::abs(t - end) <= rounding * std::abs(end));
  }

  [[nodiscard]] double onto_interval(double t) const {
    return t < whole.lo && means_end(t, -1) ? whole.lo : t > whole.hi && means_end(t, 1) ? whole.hi : t;
  }

  void check_interval(const Interval& interval, const std::optional<double>& recessive_at) {
    const auto text = [&] { return "(" + to_text(interval.lo) + ", " + to_text(interval.hi) + ")"; };
    if (std::isnan(interval.lo) || std::isnan(interval.hi) || !(whole.width() >= least_width))
      reject("interval", text(), "two different numbers, at least 1e-100 apart");
    if (recessive_at) {
      recessive_side =
          std::abs(*recessive_at - whole.lo) < std::abs(*recessive_at - whole.hi) || *recessive_at == whole.lo
              ? -1
              : 1;
      if (!means_end(*recessive_at, recessive_side))
        reject("recessive_at", to_text(*recessive_at), "an end of the interval " + text());
    }
    for (const int side : {-1, 1}) {
      const double size = std::abs(whole.end(side));
      if (size <= greatest_end || (std::isinf(size) && side == recessive_side)) continue;
      reject("interval", text(),
             "finite and within 1e100 of 0, but for one infinite end that is recessive_at (cut any other "
             "short)");
    }
  }

  void check_values(const InitialValues& values) const {
    const auto require_finite = [](const char* name, const std::complex<double>& value) {
      for (const double part : {value.real(), value.imag()}) {
        if (!std::isfinite(part)) reject(name, to_text(part), "finite");
      }
    };
    require_finite("y0", y0);
    require_finite("dy0", dy0);
    if (t0) require_within("t0", *t0, {std::max(whole.lo, -greatest_end), std::min(whole.hi, greatest_end)});
    if (recessive_side == 0) {
      if (!values.y0 || !values.dy0) throw std::invalid_argument("give y0 and dy0, or else recessive_at");
      if (y0 == 0.0 && dy0 == 0.0)
        reject("y0 or dy0", "0 for both",
               "nonzero, or every point is a root (for the solution that is regular at a pole, give "
               "recessive_at in their place)");
      return;
    }
    if (values.dy0)
      throw std::invalid_argument("dy0 must be left out with recessive_at, which fixes y'/y everywhere");
    if (values.y0.has_value() != t0.has_value())
      throw std::invalid_argument(
          "with recessive_at, y0 and t0 set the scale together: give both or neither");
    if (t0 && y0 == 0.0) reject("y0", "0", "nonzero with recessive_at, since it sets the scale");
  }

  void take_breakpoints(const std::vector<double>& given) {
    for (const double t : given) {
      if (std::isnan(t)) reject("breakpoints", "nan", "numbers");
      if (whole.lo < t && t < whole.hi && std::abs(t) < greatest_end) breakpoints.push_back(t);
    }
    if (!std::is_sorted(breakpoints.begin(), breakpoints.end()))
      std::sort(breakpoints.begin(), breakpoints.end());
    breakpoints.erase(std::unique(breakpoints.begin(), breakpoints.end()), breakpoints.end());
    if (breakpoints.size() > most_breakpoints) {
      reject("breakpoints", std::to_string(breakpoints.size()),
             "at most 1000000 points inside the interval, with the knots of q and p");
    }
  }
};

[[noreturn]] inline void reject_root_count(double t) {
  throw std::invalid_argument("the solution must have at most 10^15 roots, but q is so large near t = " +
                              to_text(t) + " that it has more, or infinitely many; shorten the interval");
}

}  // namespace phaseroots::detail::ode
