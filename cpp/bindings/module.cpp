// The private extension module phaseroots._core.
#include "bindings.hpp"
#include "csv.hpp"
#include "phaseroots/simd_level.hpp"

PYBIND11_MODULE(_core, module) {
  // pybind11 finds NumPy at its first use, under a lock that a fork could leave held.
  pybind11::dtype::of<double>();

  module.attr("version") = PHASEROOTS_VERSION;
  module.def("simd_level", &phaseroots::simd_level,
             "The instructions in use: 'avx512', 'avx2' or 'baseline'. PHASEROOTS_SIMD caps the choice.");

  const auto& error = pybind11::register_exception<phaseroots::ConvergenceError>(module, "ConvergenceError",
                                                                                 PyExc_RuntimeError);
  error.attr("__module__") = "phaseroots";
  error.attr("__doc__") = "A problem that cannot be solved to accuracy. The message says where and why.";

  module.def("format_csv", &format_csv);

  bind_lazy_array(module);
  bind_rules(module);
  bind_zeros(module);
  bind_solution(module);
  bind_solve(module);
  bind_eigen(module);
}
