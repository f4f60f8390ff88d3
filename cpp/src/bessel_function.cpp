// Part of phaseroots::compiled.
#include "phaseroots/detail/bessel/bessel_function.ipp"
