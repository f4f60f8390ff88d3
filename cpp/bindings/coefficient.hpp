// A Python function of an array, as a coefficient of an equation.
#pragma once

#include <algorithm>
#include <stdexcept>
#include <vector>

#include "bindings.hpp"
#include "phaseroots/ode/options.hpp"

/// From a float, or a function that must outlive the result.
inline phaseroots::detail::ode::BatchFunction batched(const pybind11::object& function) {
  if (pybind11::isinstance<pybind11::float_>(function)) {
    return [value = function.cast<double>()](const std::vector<double>& points, double* values) {
      std::fill_n(values, points.size(), value);
    };
  }
  return [&function](const std::vector<double>& points, double* values) {
    const GilAcquire acquire;
    const auto result = call_python(function, to_array(points)).cast<Contiguous<double>>();
    if (static_cast<std::size_t>(result.size()) != points.size()) {
      throw std::invalid_argument("a coefficient must return one value for each point");
    }
    std::copy_n(result.data(), points.size(), values);
  };
}
