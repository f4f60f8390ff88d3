// The whole library. Each of these headers may also be included alone, which compiles faster.
#pragma once

#include "phaseroots/eigen/prolate.hpp"
#include "phaseroots/eigen/sturm_liouville.hpp"
#include "phaseroots/families/airy.hpp"
#include "phaseroots/families/bessel.hpp"
#include "phaseroots/families/bessel_function.hpp"
#include "phaseroots/families/bessel_modes.hpp"
#include "phaseroots/families/hermite.hpp"
#include "phaseroots/families/jacobi.hpp"
#include "phaseroots/families/laguerre.hpp"
#include "phaseroots/families/radau_lobatto.hpp"
#include "phaseroots/families/robin_zeros.hpp"
#include "phaseroots/ode/complex_solution.hpp"
#include "phaseroots/ode/solve.hpp"
#include "phaseroots/simd_level.hpp"
