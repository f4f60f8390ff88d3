// Binds the zeros of Bessel and Airy functions.
#include "bindings.hpp"
#include "phaseroots/detail/families/bessel.hpp"
#include "phaseroots/families/airy.hpp"
#include "phaseroots/families/bessel.hpp"

namespace py = pybind11;
namespace pr = phaseroots;
using pr::Index;
using pr::Zeros;

namespace {

pr::BesselOptions bessel_options(bool second_kind, bool derivative, bool spherical) {
  return {second_kind ? pr::BesselKind::Y : pr::BesselKind::J, derivative, spherical};
}

Zeros bessel_zeros(double nu, Index count, bool second_kind, bool derivative, bool spherical) {
  return pr::BesselZeros(nu, count, bessel_options(second_kind, derivative, spherical));
}

Zeros bessel_zeros_below(double nu, double bound, bool second_kind, bool derivative, bool spherical) {
  return pr::BesselZeros::below(nu, bound, bessel_options(second_kind, derivative, spherical));
}

Zeros airy_zeros(Index count, bool second_kind, bool derivative) {
  return pr::AiryZeros(count, second_kind ? pr::AiryKind::Bi : pr::AiryKind::Ai, derivative);
}

}  // namespace

void bind_zeros(py::module_& parent) {
  py::module_ module = parent.def_submodule("zeros");
  py::class_<Zeros>(module, "Zeros")
      .def("size", &Zeros::size)
      .def("roots", &Zeros::roots)
      .def("slopes", &Zeros::slopes)
      .def("values", &Zeros::values);

  module.attr("max_order") = pr::detail::families::max_bessel_order;
  module.def("bessel_zeros", &bessel_zeros, WithoutGil());
  module.def("bessel_zeros_below", &bessel_zeros_below, WithoutGil());
  module.def("airy_zeros", &airy_zeros, WithoutGil());
}
