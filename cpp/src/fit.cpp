// Part of phaseroots::compiled.
#include "phaseroots/detail/ode/fit.ipp"
