// Part of phaseroots::compiled.
#include "phaseroots/detail/eigen/prolate.ipp"
#include "phaseroots/detail/eigen/sturm_liouville.ipp"
