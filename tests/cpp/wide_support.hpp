// Relative errors against double-double values.
#pragma once

#include <cmath>

#include "phaseroots/detail/math/elementary.hpp"

namespace phaseroots::testing {

inline double relative_error(const detail::math::DoubleDouble& value,
                             const detail::math::DoubleDouble& exact) {
  return std::abs((value - exact).hi / exact.hi);
}

inline double ulp_error(double value, const detail::math::DoubleDouble& exact) {
  const double size = std::abs(exact.hi);
  return std::abs((exact - value).hi) / (std::nextafter(size, HUGE_VAL) - size);
}

}  // namespace phaseroots::testing
