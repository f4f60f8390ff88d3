// Binds the Gauss rules.
#include <stdexcept>
#include <utility>

#include "bindings.hpp"
#include "pages.hpp"
#include "phaseroots/detail/families/hermite.hpp"
#include "phaseroots/detail/families/jacobi.hpp"
#include "phaseroots/detail/math/compensated_sum.hpp"
#include "phaseroots/families/hermite.hpp"
#include "phaseroots/families/jacobi.hpp"
#include "phaseroots/families/laguerre.hpp"
#include "phaseroots/families/radau_lobatto.hpp"

namespace py = pybind11;
using namespace py::literals;
namespace pr = phaseroots;
using pr::GaussRule;
using pr::Index;

namespace {

/// A parameter given as two terms whose sum must not be rounded.
using Terms = std::pair<double, double>;

void compute(const GaussRule& rule, Index start, Contiguous<double>& nodes, Contiguous<double>& weights,
             int threads) {
  if (nodes.size() != weights.size()) throw std::invalid_argument("weights must be as long as nodes");
  double* const x = nodes.mutable_data();
  double* const w = weights.mutable_data();
  in_chunks(nodes.size(), range_chunk, [&](Index first, Index last) {
    map_pages(x + first, last - first);
    map_pages(w + first, last - first);
    rule.compute(start + first, start + last, x + first, w + first, threads);
  });
}

/// Adds the product of the weights with each row of values to that row of totals, a (high, low) pair.
void add_products(const Contiguous<double>& weights, const Contiguous<double>& values,
                  Contiguous<double>& totals) {
  const auto weight = weights.unchecked<1>();
  const auto value = values.unchecked<2>();
  auto total = totals.mutable_unchecked<2>();
  if (value.shape(1) != weight.shape(0) || total.shape(0) != value.shape(0) || total.shape(1) != 2) {
    throw std::invalid_argument("the shapes of weights, values and totals must agree");
  }
  const GilRelease release;
  for (py::ssize_t row = 0; row < value.shape(0); ++row) {
    const pr::detail::math::DoubleDouble sum =
        pr::detail::math::add_products({total(row, 0), total(row, 1)}, weights.data(),
                                       values.data() + row * weight.shape(0), weight.shape(0));
    total(row, 0) = sum.hi;
    total(row, 1) = sum.lo;
  }
}

template <class Rule>
GaussRule finite_rule(Index n, double a, double b, double lo, double hi) {
  return Rule(n, a, b, {lo, hi});
}

GaussRule unrounded_jacobi(Index n, Terms a, Terms b, double lo, double hi) {
  using pr::detail::math::two_sum;
  return GaussRule(
      pr::detail::families::jacobi_rule(n, two_sum(a.first, a.second), two_sum(b.first, b.second), {lo, hi}));
}

}  // namespace

void bind_rules(py::module_& parent) {
  py::module_ module = parent.def_submodule("rules");
  py::class_<GaussRule>(module, "GaussRule")
      .def("nodes", &GaussRule::nodes)
      .def("weights", &GaussRule::weights)
      .def("scaled_weights", &GaussRule::scaled_weights)
      .def("normalized_weights", &GaussRule::normalized_weights)
      .def("log_weights", &GaussRule::log_weights)
      .def("angles", &GaussRule::angles)
      .def("mass", &GaussRule::mass)
      .def("log_mass", &GaussRule::log_mass)
      .def("compute", &compute, "start"_a, "nodes"_a.noconvert(), "weights"_a.noconvert(), "threads"_a);

  module.attr("max_exponent") = pr::detail::families::max_exponent;
  module.def(
      "legendre", [](Index n, double lo, double hi) -> GaussRule { return pr::GaussLegendre(n, {lo, hi}); },
      WithoutGil());
  module.def("jacobi", &finite_rule<pr::GaussJacobi>, WithoutGil());
  module.def("radau", &finite_rule<pr::GaussRadau>, WithoutGil());
  module.def("lobatto", &finite_rule<pr::GaussLobatto>, WithoutGil());
  module.def(
      "laguerre", [](Index n, double a) -> GaussRule { return pr::GaussLaguerre(n, a); }, WithoutGil());
  module.def(
      "hermite", [](Index n, double rate) { return GaussRule(pr::detail::families::hermite_rule(n, rate)); },
      WithoutGil());
  module.def("unrounded_jacobi", &unrounded_jacobi, WithoutGil());
  module.def("add_products", &add_products, "weights"_a, "values"_a, "totals"_a.noconvert());
}
