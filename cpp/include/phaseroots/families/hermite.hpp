// Gauss-Hermite rules.
#pragma once

#include "phaseroots/families/gauss_rule.hpp"

namespace phaseroots {

/// The n-point Gauss rule for the weight function e^(-x²) on the real line.
class GaussHermite : public GaussRule {
 public:
  explicit GaussHermite(Index n);
};

}  // namespace phaseroots

#if !defined(PHASEROOTS_COMPILED)
#include "phaseroots/detail/hide_macros.hpp"
#include "phaseroots/detail/families/hermite.ipp"
#include "phaseroots/detail/restore_macros.hpp"
#endif
