// The definitions of families/radau_lobatto.hpp.
#pragma once

#include "phaseroots/detail/families/jacobi.hpp"
#include "phaseroots/families/radau_lobatto.hpp"

namespace phaseroots {

PHASEROOTS_API GaussRadau::GaussRadau(Index n, double a, double b, Interval interval, FixedEnd fixed)
    : GaussRule(detail::families::jacobi_rule(n, a, b, interval,
                                              detail::families::FixedEnds::one(fixed == FixedEnd::right))) {}

PHASEROOTS_API GaussLobatto::GaussLobatto(Index n, double a, double b, Interval interval)
    : GaussRule(detail::families::jacobi_rule(n, a, b, interval, detail::families::FixedEnds::both())) {}

}  // namespace phaseroots
