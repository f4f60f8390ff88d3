// Gauss-Hermite rules.
#pragma once

#include "phaseroots/families/gauss_rule.hpp"

namespace phaseroots {

/// The n-point Gauss rule for the weight function e^(-x²) on the real line.
class GaussHermite : public GaussRule {
 public:
  explicit GaussHermite(Index n);
};

/// The n-point Gauss rule for the density of a normal distribution, whose standard deviation is from 1e-200
/// to 1e200 and whose mean is at most 1e200 in size.
class GaussNormal : public GaussRule {
 public:
  explicit GaussNormal(Index n, double mean = 0, double deviation = 1);
};

}  // namespace phaseroots

#if !defined(PHASEROOTS_COMPILED)
#include "phaseroots/detail/hide_macros.hpp"
#include "phaseroots/detail/families/hermite.ipp"
#include "phaseroots/detail/restore_macros.hpp"
#endif
