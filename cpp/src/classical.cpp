// Part of phaseroots::compiled.
#include "phaseroots/detail/classical/march.ipp"
#include "phaseroots/detail/classical/matched.ipp"
#include "phaseroots/detail/classical/roots.ipp"
