// The wording of the library's errors.
#pragma once

#include <array>
#include <cstdio>
#include <cstdlib>
#include <stdexcept>
#include <string>

#include "phaseroots/types.hpp"

namespace phaseroots::detail {

/// A short decimal form that reads back as the same double.
inline std::string to_text(double value) {
  std::array<char, 32> text{};
  for (int digits = 15; digits <= 17; ++digits) {
    std::snprintf(text.data(), text.size(), "%.*g", digits, value);
    if (std::strtod(text.data(), nullptr) == value) break;
  }
  return text.data();
}

/// Throws std::invalid_argument with the argument's name, its value and what is allowed.
[[noreturn]] inline void reject(const std::string& name, const std::string& value,
                                const std::string& allowed) {
  throw std::invalid_argument(name + " must be " + allowed + ", got " + value);
}

/// Rejects a value outside a closed interval, and NaN.
inline void require_within(const char* name, double value, const Interval& range) {
  if (range.lo <= value && value <= range.hi) return;
  reject(name, to_text(value), "in [" + to_text(range.lo) + ", " + to_text(range.hi) + "]");
}

}  // namespace phaseroots::detail
