// The instructions that the library uses on this machine.
#pragma once

#include "phaseroots/types.hpp"

namespace phaseroots {

/// "avx512", "avx2" or "baseline": the best that the processor has, capped by the variable PHASEROOTS_SIMD.
const char* simd_level();

}  // namespace phaseroots

#if !defined(PHASEROOTS_COMPILED)
#include "phaseroots/detail/hide_macros.hpp"
#include "phaseroots/detail/simd/simd_level.ipp"
#include "phaseroots/detail/restore_macros.hpp"
#endif
