// Binds solve. The Python layer converts the arguments.
#include "phaseroots/ode/solve.hpp"

#include <pybind11/stl.h>

#include <optional>
#include <utility>

#include "coefficient.hpp"
#include "phaseroots/detail/panels/chebyshev.hpp"

namespace py = pybind11;
using phaseroots::Solution;
using phaseroots::SolveOptions;
namespace ode = phaseroots::detail::ode;

namespace {

Solution solve(const py::function& q, const std::optional<py::function>& p, double lo, double hi, double y0,
               double dy0, std::optional<double> t0, const Contiguous<double>& breakpoints, bool windowed,
               std::optional<int> order, std::optional<double> tol) {
  SolveOptions options;
  options.t0 = t0;
  options.breakpoints = to_vector(breakpoints);
  options.method = windowed ? phaseroots::Method::windowed : phaseroots::Method::automatic;
  options.order = order.value_or(options.order);
  options.tol = tol;
  ode::Equation equation{batched(q), p ? batched(*p) : nullptr, signal_check()};
  const GilRelease release;
  return ode::solve_batched(std::move(equation), {lo, hi}, y0, dy0, options);
}

}  // namespace

void bind_solve(py::module_& parent) {
  py::module_ module = parent.def_submodule("solve");
  module.attr("least_order") = phaseroots::detail::panels::least_order;
  module.attr("greatest_order") = phaseroots::detail::panels::greatest_order;
  module.def("solve", &solve);
}
