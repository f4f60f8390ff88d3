// Binds the Gauss rules.
#include <cmath>
#include <stdexcept>

#include "bindings.hpp"
#include "pages.hpp"
#include "phaseroots/detail/families/rule_access.hpp"
#include "phaseroots/families/hermite.hpp"
#include "phaseroots/families/jacobi.hpp"
#include "phaseroots/families/laguerre.hpp"
#include "phaseroots/families/radau_lobatto.hpp"

namespace py = pybind11;
using namespace py::literals;
namespace pr = phaseroots;
using pr::GaussRule;
using pr::Index;
using pr::detail::families::RuleAccess;

namespace {

/// Up to this many nodes need no look at the free memory, and take less time than a wait for the GIL.
constexpr Index short_rule = 4096;

/// With the logarithm of its mass within this size, no weight of a rule overflows and not all underflow.
constexpr double ordinary_log_mass = 700;

bool has_ordinary_mass(const GaussRule& rule) { return std::abs(rule.log_mass()) < ordinary_log_mass; }

/// A new array, without the vectors of shape and strides that pybind11's constructors allocate.
Contiguous<double> new_array(Index size) {
  const auto& numpy = py::detail::npy_api::get();
  const Py_intptr_t length = size;
  PyObject* const type = numpy.PyArray_DescrFromType_(py::detail::npy_api::NPY_DOUBLE_);
  PyObject* const array =
      numpy.PyArray_NewFromDescr_(numpy.PyArray_Type_, type, 1, &length, nullptr, nullptr, 0, nullptr);
  if (array == nullptr) throw py::error_already_set();
  return py::reinterpret_steal<Contiguous<double>>(array);
}

/// The pair (nodes, weights) of a short rule whose mass is ordinary, and None for any other.
py::object short_arrays(const GaussRule& rule) {
  const Index size = rule.size();
  if (size > short_rule || !has_ordinary_mass(rule)) return py::none();
  auto nodes = new_array(size);
  auto weights = new_array(size);
  rule.compute(0, size, nodes.mutable_data(), weights.mutable_data(), 1);
  return py::make_tuple(std::move(nodes), std::move(weights));
}

/// Binds a family, and under `arrays_name` its `short_arrays` in one call, which makes no Python object of
/// the rule. Building a rule takes microseconds, so both keep the GIL.
template <class... Parameters>
void bind_family(py::module_& module, const char* name, const char* arrays_name,
                 GaussRule (*build)(Index, Parameters...)) {
  module.def(name, build);
  module.def(arrays_name, [build](Index n, Parameters... parameters) {
    return n > short_rule ? py::none() : short_arrays(build(n, parameters...));
  });
}

void compute(const GaussRule& rule, Index start, Contiguous<double>& nodes, Contiguous<double>& weights,
             int threads, bool normalized) {
  if (nodes.size() != weights.size()) throw std::invalid_argument("weights must be as long as nodes");
  double* const x = nodes.mutable_data();
  double* const w = weights.mutable_data();
  in_chunks(nodes.size(), range_chunk, [&](Index first, Index last) {
    map_pages(x + first, last - first);
    map_pages(w + first, last - first);
    RuleAccess::compute(rule, normalized, start + first, start + last, x + first, w + first, threads);
  });
}

/// Adds the product of the weights with each row of values to that row of totals, a (high, low) pair. Returns
/// whether all the totals are finite.
bool add_products(const Contiguous<double>& weights, const Contiguous<double>& values,
                  Contiguous<double>& totals) {
  const auto weight = weights.unchecked<1>();
  const auto value = values.unchecked<2>();
  auto total = totals.mutable_unchecked<2>();
  if (value.shape(1) != weight.shape(0) || total.shape(0) != value.shape(0) || total.shape(1) != 2) {
    throw std::invalid_argument("the shapes of weights, values and totals must agree");
  }
  const GilRelease release;
  bool finite = true;
  for (py::ssize_t row = 0; row < value.shape(0); ++row) {
    const RuleAccess::Terms sum =
        RuleAccess::add_products({total(row, 0), total(row, 1)}, weights.data(),
                                 values.data() + row * weight.shape(0), weight.shape(0));
    total(row, 0) = sum.first;
    total(row, 1) = sum.second;
    finite = finite && std::isfinite(sum.first);
  }
  return finite;
}

GaussRule jacobi(Index n, double a, double b, double lo, double hi) {
  return pr::GaussJacobi(n, a, b, {lo, hi});
}

GaussRule unrounded_jacobi(Index n, RuleAccess::Terms a, RuleAccess::Terms b, double lo, double hi) {
  return RuleAccess::jacobi(n, a, b, {lo, hi});
}

GaussRule radau(Index n, double a, double b, double lo, double hi, bool right) {
  return pr::GaussRadau(n, a, b, {lo, hi}, right ? pr::FixedEnd::right : pr::FixedEnd::left);
}

GaussRule lobatto(Index n, double a, double b, double lo, double hi) {
  return pr::GaussLobatto(n, a, b, {lo, hi});
}

GaussRule laguerre(Index n, double a) { return pr::GaussLaguerre(n, a); }

GaussRule hermite(Index n) { return pr::GaussHermite(n); }

GaussRule normal(Index n, double mean, double deviation) { return pr::GaussNormal(n, mean, deviation); }

}  // namespace

void bind_rules(py::module_& parent) {
  py::module_ module = parent.def_submodule("rules");
  py::class_<GaussRule>(module, "GaussRule")
      .def("size", &GaussRule::size)
      .def("nodes", &GaussRule::nodes)
      .def("weights", &RuleAccess::weights)
      .def("scaled_weights", &GaussRule::scaled_weights)
      .def("normalized_weights", &GaussRule::normalized_weights)
      .def("log_weights", &GaussRule::log_weights)
      .def("barycentric_weights", &GaussRule::barycentric_weights)
      .def("angles", &GaussRule::angles)
      .def("mass", &GaussRule::mass)
      .def("log_mass", &GaussRule::log_mass)
      .def("has_ordinary_mass", &has_ordinary_mass)
      .def("support", &RuleAccess::support, WithoutGil())
      .def("short_arrays", &short_arrays)
      .def("compute", &compute, "start"_a, "nodes"_a.noconvert(), "weights"_a.noconvert(), "threads"_a,
           "normalized"_a);

  bind_family(module, "jacobi", "jacobi_arrays", &jacobi);
  bind_family(module, "laguerre", "laguerre_arrays", &laguerre);
  bind_family(module, "hermite", "hermite_arrays", &hermite);
  bind_family(module, "wide_hermite", "wide_hermite_arrays", &RuleAccess::wide_hermite);
  module.def("unrounded_jacobi", &unrounded_jacobi);
  module.def("radau", &radau);
  module.def("lobatto", &lobatto);
  module.def("normal", &normal);
  module.def("add_products", &add_products, "weights"_a, "values"_a, "totals"_a.noconvert());
  module.attr("max_exponent") = RuleAccess::greatest_exponent();
}
