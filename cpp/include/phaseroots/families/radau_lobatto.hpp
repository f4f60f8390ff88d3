// Gauss-Radau and Gauss-Lobatto rules for the Jacobi weight function.
#pragma once

#include <cstdint>

#include "phaseroots/families/gauss_rule.hpp"

namespace phaseroots {

/// The end of its interval at which a Radau rule has a node.
enum class FixedEnd : std::uint8_t { left, right };

/// The n-point rule for the weight function (hi - x)^a (x - lo)^b with a node fixed at lo, or at hi.
class GaussRadau : public GaussRule {
 public:
  explicit GaussRadau(Index n, double a = 0, double b = 0, Interval interval = {-1, 1},
                      FixedEnd fixed = FixedEnd::left);
};

/// The n-point rule for the weight function (hi - x)^a (x - lo)^b with nodes fixed at lo and hi.
class GaussLobatto : public GaussRule {
 public:
  explicit GaussLobatto(Index n, double a = 0, double b = 0, Interval interval = {-1, 1});
};

}  // namespace phaseroots

#if !defined(PHASEROOTS_COMPILED)
#include "phaseroots/detail/hide_macros.hpp"
#include "phaseroots/detail/families/radau_lobatto.ipp"
#include "phaseroots/detail/restore_macros.hpp"
#endif
