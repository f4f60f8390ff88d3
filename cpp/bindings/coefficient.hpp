// A Python function of an array, as a coefficient of an equation.
#pragma once

#include <algorithm>
#include <stdexcept>
#include <vector>

#include "bindings.hpp"
#include "phaseroots/ode/options.hpp"

/// The function must outlive the result.
inline phaseroots::detail::ode::BatchFunction batched(const pybind11::function& function) {
  return [&function](const std::vector<double>& points, double* values) {
    const GilAcquire acquire;
    const auto result = call_python(function, to_array(points)).cast<Contiguous<double>>();
    if (static_cast<std::size_t>(result.size()) != points.size()) {
      throw std::invalid_argument("a coefficient must return one value for each point");
    }
    std::copy_n(result.data(), points.size(), values);
  };
}
