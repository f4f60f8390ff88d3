// The definitions of simd_level.hpp.
#pragma once

#include "phaseroots/detail/simd/dispatch.hpp"
#include "phaseroots/simd_level.hpp"

namespace phaseroots {

PHASEROOTS_API const char* simd_level() {
  return detail::simd::simd_names[static_cast<std::size_t>(detail::simd::active_simd_level())];
}

}  // namespace phaseroots
