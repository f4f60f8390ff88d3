// Part of phaseroots::compiled.
#include "phaseroots/detail/families/gauss_rule.ipp"
#include "phaseroots/detail/families/hermite.ipp"
#include "phaseroots/detail/families/jacobi.ipp"
#include "phaseroots/detail/families/laguerre.ipp"
#include "phaseroots/detail/families/radau_lobatto.ipp"
#include "phaseroots/detail/families/rule_access.ipp"
