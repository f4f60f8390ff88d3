// Part of phaseroots::compiled.
#include "phaseroots/detail/bessel/robin_zeros.ipp"
