// Binds solve. The Python layer converts the arguments.
#include "phaseroots/ode/solve.hpp"

#include <pybind11/complex.h>
#include <pybind11/stl.h>

#include <complex>
#include <cstddef>
#include <optional>
#include <utility>

#include "coefficient.hpp"
#include "phaseroots/detail/panels/chebyshev.hpp"

namespace py = pybind11;
using phaseroots::SolveOptions;
namespace ode = phaseroots::detail::ode;

namespace {

using Value = std::optional<std::complex<double>>;

/// A Solution, or a ComplexSolution if `complex_result`.
py::object solve(const py::object& q, const py::object& p, double lo, double hi, const Value& y0,
                 const Value& dy0, bool complex_result, std::optional<double> t0,
                 std::optional<double> recessive_at, const std::optional<Contiguous<double>>& breakpoints,
                 bool windowed, std::optional<int> order, std::optional<double> tol,
                 std::optional<std::size_t> most_cells) {
  SolveOptions options;
  options.t0 = t0;
  options.recessive_at = recessive_at;
  if (breakpoints) options.breakpoints = to_vector(*breakpoints);
  options.method = windowed ? phaseroots::Method::windowed : phaseroots::Method::automatic;
  options.order = order.value_or(options.order);
  options.tol = tol;
  ode::Equation equation{batched(q), p.is_none() ? nullptr : batched(p), signal_check()};
  equation.most_cells = most_cells.value_or(equation.most_cells);
  ode::SolutionParts parts;
  {
    const GilRelease release;
    parts = ode::solve_batched(std::move(equation), {lo, hi}, {y0, dy0}, options);
  }
  return complex_result ? py::cast(ode::both_parts(std::move(parts)))
                        : py::cast(ode::real_part(std::move(parts)));
}

}  // namespace

void bind_solve(py::module_& parent) {
  py::module_ module = parent.def_submodule("solve");
  module.attr("least_order") = phaseroots::detail::panels::least_order;
  module.attr("greatest_order") = phaseroots::detail::panels::greatest_order;
  module.def("solve", &solve);
}
