// Part of phaseroots::compiled.
#include "phaseroots/detail/families/zeros.ipp"

#include "phaseroots/detail/bessel/bessel_modes.ipp"
#include "phaseroots/detail/families/airy.ipp"
#include "phaseroots/detail/families/bessel.ipp"
