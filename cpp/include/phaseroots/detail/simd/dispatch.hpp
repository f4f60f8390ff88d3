// The choice of SIMD level at run time, and the entry points that compile generic code for each level.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstdlib>
#include <string>

#include "phaseroots/detail/errors.hpp"
#include "phaseroots/detail/once.hpp"
#include "phaseroots/detail/simd/pack.hpp"

namespace phaseroots::detail::simd {

enum class SimdLevel : std::uint8_t { baseline, avx2, avx512 };

inline constexpr std::array<const char*, 3> simd_names = {"baseline", "avx2", "avx512"};

inline SimdLevel best_simd_level() {
#if defined(PHASEROOTS_X86_DISPATCH)
  __builtin_cpu_init();
  if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma")) return SimdLevel::baseline;
  const bool wide = __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq");
  return wide ? SimdLevel::avx512 : SimdLevel::avx2;
#else
  return SimdLevel::baseline;
#endif
}

/// The best level that the processor has and that `cap`, the text of PHASEROOTS_SIMD or null, allows.
inline SimdLevel capped_simd_level(const char* cap) {
  if (cap == nullptr || *cap == '\0') return best_simd_level();
  const std::string name = cap;
  for (std::size_t level = 0; level < simd_names.size(); ++level) {
    if (name == simd_names[level]) return std::min(static_cast<SimdLevel>(level), best_simd_level());
  }
  reject("PHASEROOTS_SIMD", "'" + name + "'", "avx512, avx2 or baseline");
}

/// Throws if the optimiser was allowed to reorder sums, which destroys double-double arithmetic.
inline void require_ieee_sums() {
  const volatile double hidden = 0x1p60;
  const double large = hidden;
  if ((large + 1) - large == 0) return;
  throw std::logic_error("phaseroots needs IEEE arithmetic: compile without -funsafe-math-optimizations");
}

/// The level in use. Tests and benchmarks may lower it while no table is being read.
inline SimdLevel& active_simd_level() {
  static Once<SimdLevel> level;
  return level.get([] {
    require_ieee_sums();
    return capped_simd_level(std::getenv("PHASEROOTS_SIMD"));
  });
}

#if defined(PHASEROOTS_X86_DISPATCH)
#define PHASEROOTS_FLATTEN __attribute__((flatten, noinline))

template <class Body>
PHASEROOTS_AVX512 PHASEROOTS_FLATTEN void run_avx512(const Body& body) {
  body(Avx512{});
}

template <class Body>
PHASEROOTS_AVX2 PHASEROOTS_FLATTEN void run_avx2(const Body& body) {
  body(Avx2{});
}

template <class Body>
PHASEROOTS_FLATTEN void run_baseline(const Body& body) {
  body(Baseline{});
}
#endif

/// Calls body(isa) compiled for the active level. Mark the lambda PHASEROOTS_INLINED, and keep allocation and
/// error messages out of it: all that it calls is inlined, once a level.
template <class Body>
void with_simd(const Body& body) {
  [[maybe_unused]] const SimdLevel level = active_simd_level();
#if defined(PHASEROOTS_X86_DISPATCH)
  if (level == SimdLevel::avx512) {
    run_avx512(body);
  } else if (level == SimdLevel::avx2) {
    run_avx2(body);
  } else {
    run_baseline(body);
  }
#else
  body(Baseline{});
#endif
}

}  // namespace phaseroots::detail::simd
