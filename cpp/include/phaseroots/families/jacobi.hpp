// Gauss-Jacobi and Gauss-Legendre rules.
#pragma once

#include "phaseroots/families/gauss_rule.hpp"

namespace phaseroots {

/// The n-point Gauss rule for the weight function (hi - x)^a (x - lo)^b, with -1 < a, b <= 1e5.
class GaussJacobi : public GaussRule {
 public:
  GaussJacobi(Index n, double a, double b, Interval interval = {-1, 1});
};

/// The n-point Gauss rule for the weight function 1.
class GaussLegendre : public GaussRule {
 public:
  explicit GaussLegendre(Index n, Interval interval = {-1, 1});
};

}  // namespace phaseroots

#if !defined(PHASEROOTS_COMPILED)
#include "phaseroots/detail/hide_macros.hpp"
#include "phaseroots/detail/families/jacobi.ipp"
#include "phaseroots/detail/restore_macros.hpp"
#endif
