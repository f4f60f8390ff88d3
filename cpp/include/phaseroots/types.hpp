// The types that every part of the library shares.
#pragma once

#include <cstdint>
#include <functional>
#include <stdexcept>

// Marks a definition in an .ipp file. Header-only, its header includes that file. With PHASEROOTS_COMPILED,
// which the target phaseroots::compiled defines, only the library's own sources do.
#if defined(PHASEROOTS_COMPILED)
#define PHASEROOTS_API
#else
#define PHASEROOTS_API inline
#endif

namespace phaseroots {

/// A position in a lazy array, or its length.
using Index = std::int64_t;

/// The greatest length of a lazy array. Quarters of an index are still exact doubles there.
inline constexpr Index max_size = 1'000'000'000'000'000;

/// The closed interval [lo, hi].
struct Interval {
  double lo;
  double hi;
};

/// Called now and then during long work, on the thread that asked for the work. It may throw to stop it.
using Poll = std::function<void()>;

/// A problem that cannot be solved to accuracy. The message says where and why.
class ConvergenceError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace phaseroots
