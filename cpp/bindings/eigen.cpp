// Binds SturmLiouville and its front ends. The Python layer converts the arguments.
#include <pybind11/stl.h>

#include <algorithm>
#include <array>
#include <optional>
#include <utility>

#include "coefficient.hpp"
#include "phaseroots/detail/panels/archive.hpp"
#include "phaseroots/eigen/prolate.hpp"

namespace py = pybind11;
namespace eigen = phaseroots::detail::eigen;
namespace panels = phaseroots::detail::panels;
using phaseroots::Index;
using phaseroots::ProlateZeros;
using phaseroots::SturmLiouville;

namespace {

using Condition = std::optional<std::pair<double, double>>;

std::optional<phaseroots::Robin> robin(const Condition& condition) {
  if (!condition) return {};
  return phaseroots::Robin{condition->first, condition->second};
}

SturmLiouville build(const std::array<py::object, 3>& coefficients, double lo, double hi,
                     std::optional<Index> count, std::optional<double> below, const Condition& left,
                     const Condition& right, const std::optional<Contiguous<double>>& breakpoints) {
  eigen::Request request;
  std::transform(coefficients.begin(), coefficients.end(), request.functions.begin(), batched);
  request.interval = {lo, hi};
  request.count = count;
  request.below = below;
  request.left = robin(left);
  request.right = robin(right);
  if (breakpoints) request.breakpoints = to_vector(*breakpoints);
  request.poll = signal_check();
  const GilRelease release;
  return SturmLiouville(std::move(request));
}

Contiguous<double> save(const SturmLiouville& problem) {
  panels::Writer out;
  problem.save(out);
  return to_array(out.take());
}

SturmLiouville load(const Contiguous<double>& numbers) {
  panels::Reader in(to_vector(numbers), signal_check());
  const GilRelease release;
  SturmLiouville problem = SturmLiouville::load(in);
  in.finish();
  return problem;
}

}  // namespace

void bind_eigen(py::module_& parent) {
  py::module_ module = parent.def_submodule("eigen");
  py::class_<SturmLiouville>(module, "SturmLiouville")
      .def("size", &SturmLiouville::size)
      .def("interval",
           [](const SturmLiouville& self) { return std::pair(self.interval().lo, self.interval().hi); })
      .def("eigenvalues", &SturmLiouville::eigenvalues)
      .def(
          "eigenfunction",
          [](const SturmLiouville& self, Index k) { return self.eigenfunction(k, signal_check()); },
          WithoutGil())
      .def(
          "error_estimate",
          [](const SturmLiouville& self, Index k) { return self.error_estimate(k, signal_check()); },
          WithoutGil())
      .def("continuum", &SturmLiouville::continuum)
      .def("warning", &SturmLiouville::warning)
      .def("potential",
           [](const SturmLiouville& self, double x) { return eigen::tabulated_potential(self.medium(), x); })
      .def("edges", [](const SturmLiouville& self) { return to_array(eigen::slab_edges(self.medium())); })
      .def("save", &save)
      .def_static("load", &load);
  py::class_<ProlateZeros>(module, "ProlateZeros")
      .def("eigenvalue", &ProlateZeros::eigenvalue)
      .def("function", &ProlateZeros::function);

  module.attr("max_degree") = static_cast<Index>(eigen::max_degree);
  module.def("build", &build);
  module.def("prolate", [](Index n, double c, Index m) { return ProlateZeros(n, c, m); }, WithoutGil());
  module.def("spheroidal_value", &eigen::spheroidal_value, WithoutGil());
  module.def("mathieu_value", &eigen::mathieu_value, WithoutGil());
}
