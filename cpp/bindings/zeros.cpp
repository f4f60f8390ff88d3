// Binds the zeros of Bessel and Airy functions, and the values of Bessel functions.
#include <memory>
#include <stdexcept>
#include <utility>

#include "bindings.hpp"
#include "pages.hpp"
#include "phaseroots/detail/bessel/limits.hpp"
#include "phaseroots/families/airy.hpp"
#include "phaseroots/families/bessel.hpp"
#include "phaseroots/families/bessel_function.hpp"
#include "phaseroots/families/bessel_modes.hpp"
#include "phaseroots/families/robin_zeros.hpp"

namespace py = pybind11;
using namespace py::literals;
namespace pr = phaseroots;
using pr::Index;
using pr::Zeros;

namespace {

pr::BesselOptions bessel_options(bool second_kind, bool derivative, bool spherical) {
  return {second_kind ? pr::BesselKind::Y : pr::BesselKind::J, derivative, spherical};
}

pr::AiryKind airy_kind(bool second_kind) { return second_kind ? pr::AiryKind::Bi : pr::AiryKind::Ai; }

/// The zeros of a family with these parameters. `extent` is their count if it is an int, or else their bound.
template <class Family, class Options, class... Parameters>
Zeros zeros_of(const py::object& extent, const Options& options, Parameters... parameters) {
  const bool counted = py::isinstance<py::int_>(extent);
  const Index count = counted ? extent.cast<Index>() : 0;
  const double bound = counted ? 0 : extent.cast<double>();
  const GilRelease release;
  return counted ? Family(parameters..., count, options) : Family::below(parameters..., bound, options);
}

Zeros bessel_zeros(double nu, const py::object& extent, bool second_kind, bool derivative, bool spherical) {
  return zeros_of<pr::BesselZeros>(extent, bessel_options(second_kind, derivative, spherical), nu);
}

Zeros dini_zeros(double nu, double h, const py::object& extent, bool spherical) {
  return zeros_of<pr::DiniZeros>(extent, pr::DiniOptions{spherical}, nu, h);
}

Zeros cross_zeros(double nu, double ratio, const py::object& extent, bool derivative, bool spherical) {
  return zeros_of<pr::BesselCrossZeros>(extent, pr::BesselCrossOptions{derivative, spherical}, nu, ratio);
}

Zeros airy_zeros(Index count, bool second_kind, bool derivative) {
  return pr::AiryZeros(count, airy_kind(second_kind), derivative);
}

void write_rows(const double* orders, Index order_count, Contiguous<double>& out,
                const pr::BesselOptions& options) {
  if (order_count == 0) return;
  double* const rows = out.mutable_data();
  const Index size = out.size();
  const GilRelease release;
  map_pages(rows, size);
  pr::detail::families::write_bessel_zeros(orders, order_count, size / order_count, options, rows,
                                           signal_check());
}

void write_bessel_zeros(double nu, Contiguous<double>& out, bool second_kind, bool derivative,
                        bool spherical) {
  write_rows(&nu, 1, out, bessel_options(second_kind, derivative, spherical));
}

void write_bessel_rows(const Contiguous<double>& orders, Contiguous<double>& out, bool second_kind,
                       bool derivative, bool spherical) {
  write_rows(orders.data(), orders.size(), out, bessel_options(second_kind, derivative, spherical));
}

bool write_few_airy_zeros(Contiguous<double>& roots, Contiguous<double>& others, bool second_kind,
                          bool derivative) {
  if (roots.size() != others.size()) throw std::invalid_argument("others must be as long as roots");
  return pr::detail::families::write_few_airy_zeros(roots.size(), airy_kind(second_kind), derivative,
                                                    roots.mutable_data(), others.mutable_data());
}

double bessel_value(double nu, double x, bool second_kind, bool derivative, bool spherical) {
  return pr::BesselFunction(nu, bessel_options(second_kind, derivative, spherical))(x);
}

void write_bessel_values(const Contiguous<double>& orders, const Contiguous<Index>& starts,
                         const Contiguous<double>& x, Contiguous<double>& out, bool second_kind,
                         bool derivative, bool spherical) {
  const Index order_count = orders.size();
  const Index size = x.size();
  const Index* const first = starts.data();
  if (starts.size() != order_count + 1 || out.size() != size || first[0] != 0 || first[order_count] != size ||
      !std::is_sorted(first, first + order_count + 1)) {
    throw std::invalid_argument("starts must divide x and out among the orders");
  }
  double* const values = out.mutable_data();
  const GilRelease release;
  map_pages(values, size);
  pr::detail::bessel::evaluate_orders(orders.data(), first, order_count,
                                      bessel_options(second_kind, derivative, spherical), x.data(), values, 0,
                                      signal_check());
}

/// An array that takes over the vector's memory.
template <class T>
Contiguous<T> adopted(std::vector<T>&& numbers) {
  auto owned = std::make_unique<std::vector<T>>(std::move(numbers));
  const py::capsule owner(owned.get(), [](void* vector) { delete static_cast<std::vector<T>*>(vector); });
  const std::vector<T>* const kept = owned.release();
  return Contiguous<T>(static_cast<py::ssize_t>(kept->size()), kept->data(), owner);
}

py::tuple first_modes(double bound, Index most, bool derivative, bool spherical) {
  pr::BesselModes modes;
  {
    const GilRelease release;
    modes = pr::detail::bessel::first_modes(bound, most, bessel_options(false, derivative, spherical), 0,
                                            signal_check());
  }
  return py::make_tuple(adopted(std::move(modes.roots)), adopted(std::move(modes.orders)),
                        adopted(std::move(modes.indices)));
}

}  // namespace

void bind_zeros(py::module_& parent) {
  py::module_ module = parent.def_submodule("zeros");
  py::class_<Zeros>(module, "Zeros")
      .def("size", &Zeros::size)
      .def("roots", &Zeros::roots)
      .def("slopes", &Zeros::slopes)
      .def("values", &Zeros::values);

  module.attr("max_order") = pr::detail::bessel::max_order;
  module.def("bessel_zeros", &bessel_zeros);
  module.def("dini_zeros", &dini_zeros);
  module.def("cross_zeros", &cross_zeros);
  module.def("airy_zeros", &airy_zeros, WithoutGil());
  module.def("write_bessel_zeros", &write_bessel_zeros, "nu"_a, "out"_a.noconvert(), "second_kind"_a,
             "derivative"_a, "spherical"_a);
  module.def("write_bessel_rows", &write_bessel_rows, "orders"_a, "out"_a.noconvert(), "second_kind"_a,
             "derivative"_a, "spherical"_a);
  module.def("write_few_airy_zeros", &write_few_airy_zeros, "roots"_a.noconvert(), "others"_a.noconvert(),
             "second_kind"_a, "derivative"_a);
  module.def("bessel_value", &bessel_value);
  module.def("write_bessel_values", &write_bessel_values, "orders"_a, "starts"_a, "x"_a, "out"_a.noconvert(),
             "second_kind"_a, "derivative"_a, "spherical"_a);
  module.def("bound_for_modes", &pr::detail::bessel::bound_for_modes);
  module.def("first_modes", &first_modes);
}
