// The problems on which other libraries are timed. Each library's file compiles apart from our headers.
#pragma once

#include <functional>
#include <map>
#include <string>

namespace bench {

constexpr double jacobi_a = -0.3;
constexpr double jacobi_b = 0.25;
constexpr double laguerre_a = 0.5;
constexpr double bessel_order = 10;

/// Writes n nodes or zeros, and a rule's weights, starting from nothing.
using Compute = std::function<void(int n, double* nodes, double* weights)>;

/// What a library offers, by the family's name.
using Library = std::map<std::string, Compute>;

Library gsl_library();
Library boost_library();

}  // namespace bench
