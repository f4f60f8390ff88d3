// The library's exception, and the wording of its messages.
#pragma once

#include <array>
#include <cstdio>
#include <cstdlib>
#include <stdexcept>
#include <string>

namespace phaseroots {

/// A problem that cannot be solved to accuracy. The message says where and why.
class ConvergenceError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

namespace detail {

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

}  // namespace detail
}  // namespace phaseroots
