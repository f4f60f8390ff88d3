// Part of phaseroots::compiled.
#include "phaseroots/detail/classical/roots.ipp"
