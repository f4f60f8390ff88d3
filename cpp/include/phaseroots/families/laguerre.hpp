// Gauss-Laguerre rules.
#pragma once

#include "phaseroots/families/gauss_rule.hpp"

namespace phaseroots {

/// The n-point Gauss rule for the weight function x^a e^-x on [0, ∞), with -1 < a <= 1e5.
class GaussLaguerre : public GaussRule {
 public:
  explicit GaussLaguerre(Index n, double a = 0);
};

}  // namespace phaseroots

#if !defined(PHASEROOTS_COMPILED)
#include "phaseroots/detail/hide_macros.hpp"
#include "phaseroots/detail/families/laguerre.ipp"
#include "phaseroots/detail/restore_macros.hpp"
#endif
