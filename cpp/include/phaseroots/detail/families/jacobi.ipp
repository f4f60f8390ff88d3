// The definitions of families/jacobi.hpp.
#pragma once

#include "phaseroots/detail/families/jacobi.hpp"
#include "phaseroots/families/jacobi.hpp"

namespace phaseroots {

PHASEROOTS_API GaussJacobi::GaussJacobi(Index n, double a, double b, Interval interval)
    : GaussRule(detail::families::jacobi_rule(n, a, b, interval)) {}

PHASEROOTS_API GaussLegendre::GaussLegendre(Index n, Interval interval)
    : GaussRule(detail::families::jacobi_rule(n, 0.0, 0.0, interval)) {}

}  // namespace phaseroots
