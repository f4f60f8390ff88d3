// The definitions of families/hermite.hpp.
#pragma once

#include "phaseroots/detail/families/hermite.hpp"
#include "phaseroots/families/hermite.hpp"

namespace phaseroots {

PHASEROOTS_API GaussHermite::GaussHermite(Index n) : GaussRule(detail::families::hermite_rule(n, 1.0)) {}

PHASEROOTS_API GaussNormal::GaussNormal(Index n, double mean, double deviation)
    : GaussRule(detail::families::normal_rule(n, mean, deviation)) {}

}  // namespace phaseroots
