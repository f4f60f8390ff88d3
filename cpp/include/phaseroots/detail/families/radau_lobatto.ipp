// The definitions of families/radau_lobatto.hpp.
#pragma once

#include "phaseroots/detail/families/radau_lobatto.hpp"
#include "phaseroots/families/radau_lobatto.hpp"

namespace phaseroots {

PHASEROOTS_API GaussRadau::GaussRadau(Index n, double a, double b, Interval interval)
    : GaussRule(detail::families::fixed_end_rule(n, {a, b, interval}, false)) {}

PHASEROOTS_API GaussLobatto::GaussLobatto(Index n, double a, double b, Interval interval)
    : GaussRule(detail::families::fixed_end_rule(n, {a, b, interval}, true)) {}

}  // namespace phaseroots
