// Part of phaseroots::compiled.
#include "phaseroots/detail/solution/solution.ipp"

#include "phaseroots/detail/solution/complex_solution.ipp"
#include "phaseroots/detail/solution/phase_function.ipp"
