// Part of phaseroots::compiled.
#include "phaseroots/detail/ode/solve.ipp"
