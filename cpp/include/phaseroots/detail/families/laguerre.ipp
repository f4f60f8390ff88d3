// The definitions of families/laguerre.hpp.
#pragma once

#include "phaseroots/detail/families/laguerre.hpp"
#include "phaseroots/families/laguerre.hpp"

namespace phaseroots {

PHASEROOTS_API GaussLaguerre::GaussLaguerre(Index n, double a)
    : GaussRule(detail::families::laguerre_rule(n, a)) {}

}  // namespace phaseroots
