// Binds Solution and PhaseFunction. The Python layer converts the arguments and allocates the results.
#include <pybind11/stl.h>

#include <algorithm>
#include <functional>
#include <stdexcept>
#include <utility>
#include <vector>

#include "bindings.hpp"
#include "phaseroots/detail/panels/archive.hpp"
#include "phaseroots/ode/solution.hpp"

namespace py = pybind11;
using namespace py::literals;
using phaseroots::Index;
using phaseroots::PhaseFunction;
using phaseroots::Solution;
namespace panels = phaseroots::detail::panels;

namespace {

/// Points between two looks for Ctrl-C. A value takes about a microsecond, and a count may have to fit
/// tables.
constexpr Index value_chunk = Index{1} << 15;
constexpr Index count_chunk = Index{1} << 6;

/// A method that applies a member function to each of an array of points.
template <class Owner>
auto pointwise(double (Owner::*member)(double) const) {
  return [member](const Owner& owner, const Contiguous<double>& points, Contiguous<double>& out) {
    if (points.size() != out.size()) throw std::invalid_argument("out must be as long as points");
    const double* const from = points.data();
    double* const to = out.mutable_data();
    in_chunks(out.size(), value_chunk, [&](Index first, Index last) {
      for (Index i = first; i < last; ++i) to[i] = (owner.*member)(from[i]);
    });
  };
}

Contiguous<Index> count(const Solution& solution, const Contiguous<double>& lo,
                        const Contiguous<double>& hi) {
  if (lo.size() != hi.size()) throw std::invalid_argument("hi must be as long as lo");
  Contiguous<Index> counts(lo.size());
  const double* const from = lo.data();
  const double* const to = hi.data();
  Index* const out = counts.mutable_data();
  in_chunks(lo.size(), count_chunk, [&](Index first, Index last) {
    for (Index i = first; i < last; ++i) out[i] = solution.count(from[i], to[i]);
  });
  return counts;
}

/// A method that gives a read-only view of a table, whose base is the phase function.
auto view(const std::vector<double>& (PhaseFunction::*table)() const) {
  return [table](const py::object& self) {
    const std::vector<double>& numbers = (self.cast<const PhaseFunction&>().*table)();
    Contiguous<double> array(static_cast<py::ssize_t>(numbers.size()), numbers.data(), self);
    array.attr("setflags")("write"_a = false);
    return array;
  };
}

/// What Solution and PhaseFunction share: an interval, and storage as a flat array.
template <class Owner>
py::class_<Owner> bind_tables(py::module_& module, const char* name) {
  return py::class_<Owner>(module, name)
      .def("interval", [](const Owner& owner) { return std::pair(owner.interval().lo, owner.interval().hi); })
      .def("save",
           [](const Owner& owner) {
             panels::Writer out;
             owner.save(out);
             return to_array(out.take());
           })
      .def_static("load", [](const Contiguous<double>& numbers) {
        panels::Reader in(to_vector(numbers), signal_check());
        const GilRelease release;
        Owner owner = Owner::load(in);
        in.finish();
        return owner;
      });
}

}  // namespace

void bind_solution(py::module_& parent) {
  py::module_ submodule = parent.def_submodule("solution");
  bind_tables<PhaseFunction>(submodule, "PhaseFunction")
      .def("order", &PhaseFunction::order)
      .def("alpha", pointwise(&PhaseFunction::alpha), "points"_a, "out"_a.noconvert())
      .def("alpha_prime", pointwise(&PhaseFunction::alpha_prime), "points"_a, "out"_a.noconvert())
      .def("inverse", pointwise(&PhaseFunction::inverse), "points"_a, "out"_a.noconvert())
      .def("breakpoints", view(&PhaseFunction::breakpoints))
      .def("alpha_table", view(&PhaseFunction::alpha_table))
      .def("alpha_prime_table", view(&PhaseFunction::alpha_prime_table))
      .def("inverse_table", view(&PhaseFunction::inverse_table));

  bind_tables<Solution>(submodule, "Solution")
      .def("t0", &Solution::t0)
      .def("y0", &Solution::y0)
      .def("dy0", &Solution::dy0)
      .def("roots", &Solution::roots)
      .def("slopes", &Solution::slopes)
      .def("error_estimate", &Solution::error_estimate)
      .def("warning", &Solution::warning)
      .def("value", pointwise(&Solution::operator()), "points"_a, "out"_a.noconvert())
      .def("derivative", pointwise(&Solution::derivative), "points"_a, "out"_a.noconvert())
      .def("envelope", pointwise(&Solution::envelope), "points"_a, "out"_a.noconvert())
      .def("count", &count, "lo"_a, "hi"_a)
      .def("phases", [](const Solution& solution) { return solution.phases(signal_check()); }, WithoutGil());
}
