// Binds Solution, ComplexSolution and PhaseFunction. The Python layer converts and allocates arrays.
#include <pybind11/complex.h>
#include <pybind11/stl.h>

#include <stdexcept>
#include <utility>
#include <vector>

#include "bindings.hpp"
#include "pages.hpp"
#include "phaseroots/detail/panels/archive.hpp"
#include "phaseroots/ode/complex_solution.hpp"
#include "phaseroots/ode/solution.hpp"

namespace py = pybind11;
using namespace py::literals;
using phaseroots::ComplexSolution;
using phaseroots::Index;
using phaseroots::PhaseFunction;
using phaseroots::Solution;
namespace panels = phaseroots::detail::panels;

namespace {

/// Counts between two looks for Ctrl-C. Each may have to fit tables.
constexpr Index count_chunk = Index{1} << 6;

/// Binds a member for arrays twice: for one float, which keeps the GIL, and for points and their results.
template <class Owner, class Result>
void def_pointwise(py::class_<Owner>& type, const char* name,
                   void (Owner::*member)(const double*, Index, Result*, int) const) {
  type.def(name, [member](const Owner& owner, double point) {
    Result result{};
    (owner.*member)(&point, 1, &result, 1);
    return result;
  });
  type.def(
      name,
      [member](const Owner& owner, const Contiguous<double>& points, Contiguous<Result>& out) {
        if (points.size() != out.size()) throw std::invalid_argument("out must be as long as points");
        const double* const from = points.data();
        Result* const to = out.mutable_data();
        map_pages(reinterpret_cast<double*>(to), out.nbytes() / static_cast<Index>(sizeof(double)));
        in_chunks(out.size(), scattered_chunk, [&](Index first, Index last) {
          (owner.*member)(from + first, last - first, to + first, 0);
        });
      },
      "points"_a, "out"_a.noconvert());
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

/// What all three classes share: an interval, and storage as a flat array.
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
      .def_static("load", [](const Contiguous<double>& numbers, int format) {
        panels::Reader in(to_vector(numbers), signal_check(), format);
        const GilRelease release;
        Owner owner = Owner::load(in);
        in.finish();
        return owner;
      });
}

/// What real and complex solutions share.
template <class Owner>
py::class_<Owner> bind_values(py::module_& module, const char* name) {
  py::class_<Owner> type = bind_tables<Owner>(module, name);
  def_pointwise(type, "value", &Owner::operator());
  def_pointwise(type, "derivative", &Owner::derivative);
  def_pointwise(type, "envelope", &Owner::envelope);
  def_pointwise(type, "log_abs", &Owner::log_abs);
  def_pointwise(type, "log_derivative", &Owner::log_derivative);
  return type.def("t0", &Owner::t0)
      .def("y0", &Owner::y0)
      .def("dy0", &Owner::dy0)
      .def("error_estimate", &Owner::error_estimate)
      .def("warning", &Owner::warning)
      .def("phases", [](const Owner& owner) { return owner.phases(signal_check()); }, WithoutGil());
}

}  // namespace

void bind_solution(py::module_& parent) {
  py::module_ submodule = parent.def_submodule("solution");
  submodule.attr("newest_format") = panels::newest_format;

  py::class_<PhaseFunction> phase = bind_tables<PhaseFunction>(submodule, "PhaseFunction");
  def_pointwise(phase, "alpha", &PhaseFunction::alpha);
  def_pointwise(phase, "alpha_prime", &PhaseFunction::alpha_prime);
  def_pointwise(phase, "inverse", &PhaseFunction::inverse);
  phase.def("order", &PhaseFunction::order)
      .def("breakpoints", view(&PhaseFunction::breakpoints))
      .def("alpha_table", view(&PhaseFunction::alpha_table))
      .def("alpha_prime_table", view(&PhaseFunction::alpha_prime_table))
      .def("inverse_table", view(&PhaseFunction::inverse_table));

  bind_values<Solution>(submodule, "Solution")
      .def("roots", &Solution::roots)
      .def("slopes", &Solution::slopes)
      .def("count", &count, "lo"_a, "hi"_a);
  bind_values<ComplexSolution>(submodule, "ComplexSolution");
}
