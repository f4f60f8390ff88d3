// Part of phaseroots::compiled.
#include "phaseroots/detail/solution/solution.ipp"
#include "phaseroots/detail/panels/phase_function.ipp"
