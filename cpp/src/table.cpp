// Part of phaseroots::compiled.
#include "phaseroots/detail/simd/simd_level.ipp"
#include "phaseroots/detail/table/lazy_array.ipp"
